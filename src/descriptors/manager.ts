import { PropbindError } from "../errors/index.js";
import { alternatives, describeValue, nearMisses } from "../errors/wording.js";
import type { Extension, Mapper } from "../factory/index.js";
import { TypeRegistry } from "../factory/index.js";
import type { Mapping, ObjectDefinition } from "../factory/internal.js";
import { provenanceOf, topItem } from "../factory/internal.js";
import { isPlainObject } from "../iterators/members.js";
import { inMemory, joinPath, type Resources } from "../xmlio/resources.js";
import { type Declared, readDeclared } from "./declared.js";
import type { ObjectDescriptor } from "./descriptor.js";
import { Resolver } from "./resolver.js";
import { TypeGraph, type TypeReference } from "./type-graph.js";

export interface ManagerOptions {
  /** `demo.Drawing` is described by `demo/DrawingProp.xml`. */
  resources?: Resources;
  types?: TypeRegistry;
  /** Lets the types of these mappers be asked for by name or by class. */
  mappers?: readonly Mapper[];
}

export interface DescriptorOptions {
  /** Throws where there is no descriptor, instead of giving null. */
  throwError?: boolean;
  /** Leaves the custom descriptors out. */
  excludeCustom?: boolean;
}

const SUFFIX = "Prop.xml";
const THROW_ERROR = 1;
const EXCLUDE_CUSTOM = 2;

function optionsOf(flags: DescriptorOptions | number): DescriptorOptions {
  if (typeof flags === "object" && flags !== null) return flags;
  if (flags !== (flags & (THROW_ERROR | EXCLUDE_CUSTOM)))
    throw new PropbindError(
      "invalid-argument",
      `Expected options, or the flags ODM_THROW_ERROR and ODM_EXCLUDE_CUSTOM, but found ${describeValue(flags)}.`,
    );
  return { throwError: (flags & THROW_ERROR) !== 0, excludeCustom: (flags & EXCLUDE_CUSTOM) !== 0 };
}

/** The type that a value names or has, with the extensions of the mapper that has read it. Undefined if it has none. */
function typeOf(value: TypeReference | object): { type?: TypeReference; extensions?: readonly Extension[] } {
  if (typeof value === "string" || typeof value === "function") return { type: value as TypeReference };
  if (typeof value !== "object" || value === null)
    throw new PropbindError("invalid-argument", `Expected a type or an object, but found ${describeValue(value)}.`);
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
  private options: Required<ManagerOptions> = { resources: inMemory({}), types: new TypeRegistry(), mappers: [] };
  private customPath: string | null = null;
  private custom = new Map<string, Declared>();
  private readonly regular = new Map<string, Declared | undefined>();
  /** By the extensions in force: one with the custom descriptors, and one without. */
  private readonly resolvers = new Map<unknown, [Resolver, Resolver]>();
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
  }: ManagerOptions): void {
    this.options = { resources, types, mappers };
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
    const { throwError = false, excludeCustom = false } = optionsOf(options);
    const { type, extensions } = typeOf(typeOrObject);
    const resolver = this.resolver(extensions, excludeCustom);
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

  /** The names of the sets in the custom folder. */
  getCustomDescriptorSets(): string[] {
    const names = this.customPath === null ? [] : (this.options.resources.list(this.customPath) ?? []);
    return names.filter((name) => name.endsWith("/")).map((name) => name.slice(0, -1));
  }

  /** Replaces the custom descriptors by those of the custom folder and of one set in it. Null leaves only the regular ones. */
  loadCustomDescriptorSet(name: string | null): void {
    const { customPath } = this;
    if (name === null || name === undefined) this.custom = new Map();
    else if (customPath === null)
      throw new PropbindError("invalid-argument", "Call setCustomDescriptorResourcePath before loading a set.");
    else {
      const [sets, file] = [this.getCustomDescriptorSets(), joinPath(customPath, name)];
      if (!sets.includes(name))
        throw new PropbindError(
          "file-error",
          `There is no custom descriptor set "${name}".${alternatives(name, sets)}`,
          { file },
        );
      this.custom = new Map([...this.readFolder(customPath), ...this.readFolder(file)]);
    }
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
  resolver(extensions?: readonly Extension[], excludeCustom = false): Resolver {
    const { types, mappers } = this.options;
    if (this.typesRevision !== types.revision) this.resolvers.clear();
    this.typesRevision = types.revision;
    if (!this.resolvers.has(extensions)) {
      const graph = new TypeGraph(types, mappers, extensions);
      const regular = (name: string): Declared | undefined => this.readRegular(name);
      this.resolvers.set(extensions, [
        new Resolver(graph, { regular, custom: (name) => this.custom.get(name) }),
        new Resolver(graph, { regular, custom: () => undefined }),
      ]);
    }
    return (this.resolvers.get(extensions) as Resolver[])[Number(excludeCustom)];
  }

  private readRegular(name: string): Declared | undefined {
    if (!this.regular.has(name)) {
      const input = this.options.resources.read(fileOf(name));
      this.regular.set(name, input === undefined ? undefined : readDeclared(name, fileOf(name), input));
    }
    return this.regular.get(name);
  }

  private readFolder(folder: string): [string, Declared][] {
    const { resources } = this.options;
    const names = resources.list(folder);
    if (!names)
      throw new PropbindError("file-error", "There is no such folder of custom descriptors.", { file: folder });
    return names
      .filter((name) => name.endsWith(SUFFIX) && !name.startsWith("."))
      .map((name) => {
        const [type, file] = [name.slice(0, -SUFFIX.length), joinPath(folder, name)];
        return [type, readDeclared(type, file, resources.read(file) ?? "")];
      });
  }
}

function fileOf(type: string): string {
  return type.replaceAll(".", "/") + SUFFIX;
}
