import { PropbindError } from "../errors/index.js";
import { invalidArgument } from "../errors/invalid-argument.js";
import { alternatives, nearMisses } from "../errors/wording.js";
import { type Extension, type Mapper, TypeRegistry } from "../factory/index.js";
import { type Mapping, type ObjectDefinition, provenanceOf, topItem } from "../factory/internal.js";
import { isPlainObject } from "../iterators/members.js";
import { inMemory, joinPath, type Resources } from "../xmlio/resources.js";
import { type Declared, readDeclared } from "./declared.js";
import type { DefinedDescriptor } from "./define.js";
import type { ObjectDescriptor } from "./descriptor.js";
import { canonicalLocale, parsePropFileName } from "./locales.js";
import { type Level, Resolver } from "./resolver.js";
import { TypeGraph, type TypeReference } from "./type-graph.js";

/** The options of a `DescriptorManager`. */
export interface ManagerOptions {
  /** `demo.Drawing` is described by `demo/DrawingProp.xml`. */
  resources?: Resources;
  types?: TypeRegistry;
  /** Lets the types of these mappers be asked for by name or by class. */
  mappers?: readonly Mapper[];
  /** Descriptors in code, from `defineDescriptor`. Each takes the place of the file for the same type, set and locale. */
  descriptors?: readonly DefinedDescriptor[];
}

/** The options of `getDescriptor`. */
export interface DescriptorOptions {
  /** Throws where there is no descriptor, instead of giving null. */
  throwError?: boolean;
  /** Leaves the custom descriptors out. */
  excludeCustom?: boolean;
  /** The language of its texts, such as "de-CH". It falls back to "de", and then to the file's own. */
  locale?: string;
}

/** A server may be asked for any locale, so only this many keep their resolved descriptors. */
const MOST_LOCALES = 100;
const THROW_ERROR = 1;
const EXCLUDE_CUSTOM = 2;

function optionsOf(flags: DescriptorOptions | number): DescriptorOptions {
  if (typeof flags === "object" && flags !== null) return flags;
  if (flags !== (flags & (THROW_ERROR | EXCLUDE_CUSTOM)))
    invalidArgument(flags, "options, or the flags ODM_THROW_ERROR and ODM_EXCLUDE_CUSTOM");
  return { throwError: (flags & THROW_ERROR) !== 0, excludeCustom: (flags & EXCLUDE_CUSTOM) !== 0 };
}

/** The type that a value names or has, with the extensions of the mapper that has read it. Undefined if it has none. */
function typeOf(value: TypeReference | object): { type?: TypeReference; extensions?: readonly Extension[] } {
  if (typeof value === "string" || typeof value === "function") return { type: value as TypeReference };
  if (typeof value !== "object" || value === null) invalidArgument(value, "a type or an object");
  const field = provenanceOf(value);
  const type = field ? topItem(field, value).plan.type : (value as Partial<ObjectDefinition>);
  if (type.kind === "object" && typeof type.fields === "function")
    return { type: type as ObjectDefinition, extensions: (field?.mapping as Mapping | undefined)?.options.extensions };
  return isPlainObject(value) ? {} : { type: Object.getPrototypeOf(value).constructor };
}

/** Finds, completes and caches descriptors. Managers share nothing with each other. */
export class DescriptorManager {
  /** OpenBP's flags for `getDescriptor`, which can be joined with `|`. */
  static readonly ODM_THROW_ERROR = THROW_ERROR;
  static readonly ODM_EXCLUDE_CUSTOM = EXCLUDE_CUSTOM;
  private static shared: DescriptorManager | undefined;
  private options: Required<ManagerOptions> = {
    resources: inMemory({}),
    types: new TypeRegistry(),
    mappers: [],
    descriptors: [],
  };
  private customPath: string | null = null;
  private customSet: string | null = null;
  /** Both are by the path of a type's regular file, such as `demo/ServerProp_de.xml`. */
  private custom = new Map<string, Declared>();
  private readonly regular = new Map<string, Declared | undefined>();
  /** By the extensions in force, and by locale: one with the custom descriptors, and one without. */
  private readonly resolvers = new Map<unknown, Map<string, [Resolver, Resolver]>>();
  private typesRevision = 0;
  private readonly listeners = new Set<() => void>();

  constructor(options: ManagerOptions = {}) {
    this.configure(options);
  }

  /** One manager for the whole program. Give it its resources with `configure`. */
  static getInstance(): DescriptorManager {
    DescriptorManager.shared ??= new DescriptorManager();
    return DescriptorManager.shared;
  }

  configure({
    resources = this.options.resources,
    types = this.options.types,
    mappers = this.options.mappers,
    descriptors = this.options.descriptors,
  }: ManagerOptions): void {
    if (!descriptors.every((each) => each?.declared))
      throw new PropbindError("invalid-argument", "Make each of the descriptors with defineDescriptor.");
    this.options = { resources, types, mappers, descriptors };
    this.clearCache();
  }

  /**
   * The descriptor of a type, or of the type of an object: an instance of a class, or a plain object that a mapper has read.
   * An invalid file throws, whatever the options.
   */
  getDescriptor(
    typeOrObject: TypeReference | object,
    options: DescriptorOptions | number = {},
  ): ObjectDescriptor | null {
    const { throwError = false, excludeCustom = false, locale } = optionsOf(options);
    const { type, extensions } = typeOf(typeOrObject);
    const resolver = this.resolver(extensions, canonicalLocale(locale), excludeCustom);
    const node = type === undefined ? undefined : resolver.graph.nodeOf(type);
    const descriptor = node ? resolver.find(node) : null;
    if (descriptor || !throwError) return descriptor;
    if (type === undefined)
      throw new PropbindError("unknown-type", "This plain object has no type, since no mapper has read it.");
    if (node?.name === undefined)
      throw new PropbindError(
        "unknown-type",
        `The class ${(type as { name: string }).name} is not in the type registry.`,
      );
    const hint = nearMisses(
      node.name,
      resolver.graph.names().filter((name) => name !== node.name),
    );
    throw new PropbindError(
      "unknown-type",
      `${node.name} has no descriptor: there is no ${fileOf(node.name)}, and none for its bases.${hint}`,
    );
  }

  /** Forgets the regular files, and all that was resolved. The custom descriptors stay loaded. */
  clearCache(): void {
    this.regular.clear();
    this.resolvers.clear();
    for (const listener of this.listeners) listener();
  }

  getCustomDescriptorResourcePath(): string | null {
    return this.customPath;
  }

  /** The folder whose subfolders are the custom sets. */
  setCustomDescriptorResourcePath(path: string | null): void {
    this.customPath = path;
  }

  /** The names of the sets in the custom folder, and of those in code. */
  getCustomDescriptorSets(): string[] {
    return [...new Set([...this.setsInFolder(), ...this.options.descriptors.flatMap(({ set }) => set ?? [])])];
  }

  /** Replaces the custom descriptors by those of the custom folder and of one set in it. Null leaves only the regular ones. */
  loadCustomDescriptorSet(name: string | null): void {
    this.custom = name === null || name === undefined ? new Map() : this.readSet(name);
    this.customSet = name ?? null;
    this.clearCache();
  }

  /** Adds the files directly in a folder to the custom descriptors. Each is named like `demo.DrawingProp.xml`. */
  loadCustomDescriptors(folder: string): void {
    this.custom = new Map([...this.custom, ...this.readFolder(folder)]);
    this.clearCache();
  }

  /** @internal */
  get types(): TypeRegistry {
    return this.options.types;
  }

  /** @internal Calls `listener` when descriptors may have changed. */
  watch(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** @internal */
  resolver(extensions?: readonly Extension[], locale = "", excludeCustom = false): Resolver {
    const { types } = this.options;
    if (this.typesRevision !== types.revision) this.resolvers.clear();
    this.typesRevision = types.revision;
    const byLocale = this.resolvers.get(extensions) ?? new Map<string, [Resolver, Resolver]>();
    if (!byLocale.has(locale)) {
      if (byLocale.size >= MOST_LOCALES) for (const cache of [byLocale, this.regular]) cache.clear();
      this.resolvers.set(extensions, byLocale.set(locale, this.newResolvers(extensions, locale)));
    }
    return (byLocale.get(locale) as Resolver[])[Number(excludeCustom)];
  }

  /** @internal The custom sets that describe one of these types, or a base of one. */
  setsFor(types: Iterable<TypeReference>): string[] {
    const { graph } = this.resolver();
    const nodes = new Set([...types].flatMap((type) => graph.nodeOf(type) ?? []));
    for (const node of nodes) for (const base of graph.basesOf(node)) nodes.add(base);
    return this.getCustomDescriptorSets().filter((set) => {
      const names = this.options.resources.list(joinPath(this.customPath ?? "", set)) ?? [];
      const described = [
        ...names.flatMap((name) => parsePropFileName(name)?.type ?? []),
        ...this.options.descriptors.filter((each) => each.set === set).map(({ type }) => type),
      ];
      return described.some((type) => [...nodes].some((node) => graph.isNamedBy(node, type)));
    });
  }

  private newResolvers(extensions: readonly Extension[] | undefined, locale: string): [Resolver, Resolver] {
    const { types, mappers, descriptors } = this.options;
    const graph = new TypeGraph(types, mappers, extensions, new Set(descriptors.map(({ type }) => type)));
    const level =
      (set: string | undefined | null, fromFile: (type: string, locale: string) => Declared | undefined): Level =>
      (node, locale) =>
        descriptors.findLast((each) => each.set === set && each.locale === locale && graph.isNamedBy(node, each.type))
          ?.declared ?? (node.name === undefined ? undefined : fromFile(node.name, locale));
    const regular = level(undefined, (type, locale) => this.readRegular(type, locale));
    const custom = level(this.customSet, (type, locale) => this.custom.get(fileOf(type, locale)));
    return [
      new Resolver(graph, { regular, custom }, locale),
      new Resolver(graph, { regular, custom: () => undefined }, locale),
    ];
  }

  /** A region may be written as Java does, `_de_CH`, or as the web does, `_de-CH`. */
  private readRegular(type: string, locale: string): Declared | undefined {
    const key = fileOf(type, locale);
    if (!this.regular.has(key)) {
      const [found] = [...new Set([key, fileOf(type, locale.replaceAll("_", "-"))])].flatMap((file) => {
        const input = this.options.resources.read(file);
        return input === undefined ? [] : readDeclared(type, file, input);
      });
      this.regular.set(key, found);
    }
    return this.regular.get(key);
  }

  private setsInFolder(): string[] {
    const names = this.customPath === null ? [] : (this.options.resources.list(this.customPath) ?? []);
    return names.filter((name) => name.endsWith("/")).map((name) => name.slice(0, -1));
  }

  /** The files of the custom folder, and over them those of one set in it. */
  private readSet(name: string): Map<string, Declared> {
    const { customPath } = this;
    const sets = this.getCustomDescriptorSets();
    if (customPath === null && sets.length === 0)
      throw new PropbindError("invalid-argument", "Call setCustomDescriptorResourcePath before loading a set.");
    const file = joinPath(customPath ?? "", name);
    if (!sets.includes(name))
      throw new PropbindError("file-error", `There is no custom descriptor set "${name}".${alternatives(name, sets)}`, {
        file,
      });
    if (customPath === null || !this.options.resources.list(customPath)) return new Map();
    const folders = this.setsInFolder().includes(name) ? [customPath, file] : [customPath];
    return new Map(folders.flatMap((folder) => this.readFolder(folder)));
  }

  private readFolder(folder: string): [string, Declared][] {
    const { resources } = this.options;
    const names = resources.list(folder);
    if (!names)
      throw new PropbindError("file-error", "There is no such folder of custom descriptors.", { file: folder });
    return names.flatMap((name): [string, Declared][] => {
      const { type, locale } = parsePropFileName(name) ?? {};
      if (type === undefined || name.startsWith(".")) return [];
      const file = joinPath(folder, name);
      return [[fileOf(type, locale), readDeclared(type, file, resources.read(file) ?? "")]];
    });
  }
}

function fileOf(type: string, locale = ""): string {
  return `${type.replaceAll(".", "/")}Prop${locale && `_${locale}`}.xml`;
}
