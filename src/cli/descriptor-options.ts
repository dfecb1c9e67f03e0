import type { Command } from "commander";
import { DescriptorManager } from "../descriptors/index.js";
import type { SheetOptions } from "../descriptors/sheet/property-sheet.js";
import { PropbindError } from "../errors/index.js";
import { layered, type Mapper, TypeRegistry } from "../factory/index.js";
import { directory, localFiles } from "../node/directory.js";
import { shippedResources } from "../node/shipped.js";
import { PROCESS_FORMATS } from "../process/open-document.js";
import { loadModule } from "./load-module.js";
import { loadMapper } from "./open-file.js";
import type { LocationFlags } from "./schemas.js";

export interface DescriptorFlags extends LocationFlags {
  mapping?: string;
  resources?: string;
  types?: string;
  set?: string;
}

export function withDescriptorOptions(command: Command): Command {
  return command
    .option("--resources <folder>", "your Prop.xml files; custom sets are in its folder custom")
    .option(
      "--types <module>",
      "a module whose default export is a TypeRegistry; it may export editors and validators too",
    );
}

/** The user's descriptors in front of the shipped ones. */
export async function loadDescriptors(
  flags: DescriptorFlags,
  fallback?: string,
): Promise<SheetOptions & { descriptors: DescriptorManager }> {
  const { resources: folder = fallback } = flags;
  if (folder !== undefined && !localFiles.list(folder))
    throw new PropbindError("file-error", "There is no such folder.", { file: folder });
  const module = flags.types === undefined ? { default: new TypeRegistry() } : await loadModule(flags.types);
  const types = module.default as TypeRegistry;
  if (typeof types?.register !== "function")
    throw new PropbindError("invalid-argument", "The module's default export must be a TypeRegistry.", {
      file: flags.types,
    });
  const own: Mapper[] = flags.mapping === undefined ? [] : [await loadMapper(flags.mapping, flags)];
  const resources = folder === undefined ? shippedResources() : layered(directory(folder), shippedResources());
  const descriptors = new DescriptorManager({
    resources,
    types,
    mappers: [...own, ...PROCESS_FORMATS.map(({ mapper }) => mapper)],
  });
  descriptors.setCustomDescriptorResourcePath("custom");
  if (flags.set !== undefined) descriptors.loadCustomDescriptorSet(flags.set);
  const { editors, validators } = module as SheetOptions;
  return { descriptors, editors, validators };
}
