import { PropbindError } from "../errors/propbind-error.js";
import { isNcName } from "../xmlio/chars.js";
import type { Resources } from "../xmlio/resources.js";
import type { Mapper } from "./api.js";
import { typed } from "./codecs/typed.js";
import { Catalog } from "./files/catalog.js";
import { MappingFile } from "./files/grammar.js";
import { type Handler, Translator } from "./files/translate.js";
import { createMapper, loadStrictly, mapper } from "./mapper.js";
import type { Choice, Constructor, FieldDefinition } from "./mapping/model.js";
import { TypeRegistry } from "./mapping/registry.js";
import { Mapping } from "./plan/mapping.js";

/** The options of `loadFactory`. */
export interface FactoryOptions {
  resources: Resources;
  /** A class that is not registered here reads as a plain object. */
  types?: TypeRegistry;
  /** Your attribute handlers and manual handlers, by the names that the files use. */
  handlers?: Readonly<Record<string, Handler>>;
  /** The objects that `<objectRef source>` can name in a document. */
  objects?: Readonly<Record<string, object>>;
}

/** What a set of mapping files defines. */
export interface ObjectFactory {
  /** A mapper for documents with this root element and class. */
  mapper<T extends object>(root: string, type: Constructor<T>): Mapper<T>;
  /** With no arguments, the roots are those that the files give. */
  mapper<T = unknown>(root?: string, type?: string): Mapper<T>;
  /** Whether the files describe the class property by property, and not by manual handlers. */
  isGenericHandler(type: Constructor | string): boolean;
}

const mappingFiles = /* @__PURE__ */ mapper("objects", MappingFile);

/** Reads a mapping file in the format of JCommon's object factory, with all that it includes. */
export function loadFactory(
  path: string,
  { resources, types = new TypeRegistry(), handlers = {}, objects = {} }: FactoryOptions,
): ObjectFactory {
  const catalog = new Catalog(resources, path, (input, file) =>
    loadStrictly(mappingFiles, input, { file, unknown: "error" }),
  );
  const translator = new Translator(catalog, types, handlers, objects);
  translator.check();
  const nameOf = (type: Constructor | string): string | undefined =>
    typeof type === "string" ? type : types.nameOf(type);

  /** Without `<root>`, an element is the root of the class that it is named after. */
  const roots = (): [element: string, type: string][] => {
    if (catalog.roots.length > 0) return catalog.roots.map((root) => [root.element, root.class]);
    return [...catalog.objects.keys()].flatMap((name) => {
      const simple = name.replace(/.*[.$]/, "");
      return isNcName(simple)
        ? [simple, simple[0].toLowerCase() + simple.slice(1)].map((element): [string, string] => [element, name])
        : [];
    });
  };

  const rootField = (root: string | undefined, type: Constructor | string | undefined): FieldDefinition => {
    if (type !== undefined) {
      const name = nameOf(type);
      if (name === undefined)
        throw new PropbindError("unknown-type", `The class ${(type as Constructor).name} is not in the type registry.`);
      return { kind: "element", name: root, type: translator.definedType(name) };
    }
    const candidates = roots().filter(([element]) => root === undefined || element === root);
    if (candidates.length === 0)
      catalog.fail(`Nothing gives the root's class. Add <root element="${root ?? "..."}" class="..."/>.`);
    const members = Object.fromEntries(candidates.map(([element, name]) => [element, translator.definedType(name)]));
    if (candidates.length === 1) return { kind: "element", name: candidates[0][0], type: members[candidates[0][0]] };
    return { kind: "element", type: typed<Choice>({ kind: "choice", members: () => members }) };
  };

  const mapperOf = <T>(field: () => FieldDefinition): Mapper<T> =>
    createMapper(() => new Mapping(field(), { namespaces: Object.fromEntries(catalog.namespaces) }));
  const forMessages = (name: string): Mapper => mapperOf(() => rootField("value", name));
  for (const name of [...catalog.objects.keys(), ...catalog.manuals.keys()]) types.offerMapper(name, forMessages(name));

  return {
    mapper<T>(root?: string, type?: Constructor | string): Mapper<T> {
      const field = rootField(root, type);
      return mapperOf(() => field);
    },
    isGenericHandler(type) {
      const name = nameOf(type) ?? "";
      return catalog.objects.has(name) && !catalog.manuals.has(name);
    },
  };
}
