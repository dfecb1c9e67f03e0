import type { Command } from "commander";
import { DescriptorManager } from "../descriptors/index.js";
import { canonicalLocale } from "../descriptors/locales.js";
import type { ManagerOptions } from "../descriptors/manager.js";
import type { SheetOptions } from "../descriptors/sheet/options.js";
import { printable } from "../errors/code-frame.js";
import { PropbindError } from "../errors/index.js";
import { listOf } from "../errors/wording.js";
import { type Document, layered, type Mapper, TypeRegistry } from "../factory/index.js";
import { definitionsOf } from "../factory/internal.js";
import { isPlainObject } from "../iterators/members.js";
import { directory, localFiles } from "../node/directory.js";
import { shippedResources } from "../node/shipped.js";
import { isUntyped } from "../plain/mapper.js";
import { PROCESS_FORMATS } from "../process/open-document.js";
import type { Run } from "./io.js";
import { loadModule } from "./load-module.js";
import { isMapper, loadMapper } from "./open-file.js";
import type { LocationFlags } from "./schemas.js";

export interface DescriptorFlags extends LocationFlags {
  mapping?: string;
  resources?: string;
  types?: string;
  set?: string;
  locale?: string;
}

export function withDescriptorOptions(command: Command): Command {
  return command
    .option("--resources <folder>", "your Prop.xml files; custom sets are in its folder custom")
    .option("--set <name>", "use this custom descriptor set")
    .option("--locale <locale>", "the language of labels and help, such as de-CH")
    .option(
      "--types <module>",
      "a module that exports a TypeRegistry, as types or by default; it may export descriptors, and the sheet's editors, validators, choices, listeners and messages",
    );
}

/** The module may have loaded another copy of propbind, so `instanceof` cannot tell. */
function isRegistry(value: unknown): value is TypeRegistry {
  return typeof (value as TypeRegistry | undefined)?.register === "function";
}

/** The user's descriptors in front of the shipped ones. */
export async function loadDescriptors(
  flags: DescriptorFlags,
  fallback?: string,
): Promise<SheetOptions & { descriptors: DescriptorManager }> {
  const { resources: folder = fallback } = flags;
  if (folder !== undefined && !localFiles.list(folder))
    throw new PropbindError("file-error", "There is no such folder.", { file: folder });
  const loaded = flags.types === undefined ? {} : await loadModule(flags.types);
  // A CommonJS module has all its exports as its default. One that also serves --mapping has a mapper there.
  const module = isPlainObject(loaded.default) && !isMapper(loaded.default) ? loaded.default : loaded;
  const { editors, validators, choices, listeners, messages } = module as SheetOptions;
  const defined = module.descriptors as ManagerOptions["descriptors"];
  const exportsOthers = [defined, editors, validators, choices, listeners, messages].some(Boolean);
  const needsNone = flags.types === undefined || (exportsOthers && (!module.default || isMapper(module.default)));
  const types = [module.default, module.types].find(isRegistry) ?? (needsNone ? new TypeRegistry() : undefined);
  if (!types)
    throw new PropbindError("invalid-argument", 'The module must export a TypeRegistry, as "types" or by default.', {
      file: flags.types,
    });
  const own: Mapper[] = flags.mapping === undefined ? [] : [await loadMapper(flags.mapping, flags)];
  const resources = folder === undefined ? shippedResources() : layered(directory(folder), shippedResources());
  const descriptors = new DescriptorManager({
    resources,
    types,
    descriptors: defined,
    mappers: [...own, ...PROCESS_FORMATS.map(({ mapper }) => mapper)],
  });
  descriptors.setCustomDescriptorResourcePath("custom");
  if (flags.set !== undefined) descriptors.loadCustomDescriptorSet(flags.set);
  return { descriptors, editors, validators, choices, listeners, messages, locale: flags.locale };
}

/** Says so if the descriptors that the user has named describe nothing in a document, since they would do nothing. */
export function warnIfUnused(
  run: Run,
  { mapper }: Document,
  descriptors: DescriptorManager,
  flags: DescriptorFlags,
): void {
  const { resources, types } = flags;
  if (resources === undefined) return;
  const own = directory(resources);
  const resolver = descriptors.resolver(mapper.mapping.options.extensions, canonicalLocale(flags.locale));
  const definitions = [...definitionsOf(mapper.mapping)];
  const nodes = definitions.flatMap((type) => resolver.graph.nodeOf(type) ?? []);
  const sources = nodes.flatMap((node) => {
    const descriptor = resolver.find(node);
    return [descriptor, ...(descriptor?.properties ?? [])].flatMap((each) => Object.values(each?.sources ?? {}));
  });
  const isUsed = [...new Set(sources)].some((file) => file !== undefined && own.read(file) !== undefined);
  if (isUsed || descriptors.setsFor(definitions).some((set) => own.list(`custom/${set}`))) return;
  const names = nodes.flatMap(({ name }) => name ?? []);
  let reason = `Its types are ${listOf(names)}.`;
  if (isUntyped(mapper)) reason = "It has no types. Give it some with --mapping.";
  else if (names.length < nodes.length && types === undefined)
    reason = "Not all its types have names. Name them in the mapping, or register their classes with --types.";
  run.stderr.write(`${printable(`No Prop.xml in ${resources} describes anything in this file. ${reason}`)}\n`);
}
