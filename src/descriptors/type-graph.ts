import type { Extension, Mapper, TypeRegistry } from "../factory/index.js";
import type { Constructor, FieldDefinition, ObjectDefinition } from "../factory/internal.js";
import { definitionsOf, fieldsOf } from "../factory/internal.js";

/** A type's name, its class, or a type of the builder. */
export type TypeReference = string | Constructor | ObjectDefinition;

/** A type, by whatever it is known. One type has one node. */
export interface TypeNode {
  readonly name: string | undefined;
  readonly definition: ObjectDefinition | undefined;
  /** For a class that is known only by a descriptor in code. */
  readonly class?: Constructor;
}

/** Joins what the registry and the mappings know of types. */
export class TypeGraph {
  private readonly nodes = new Map<TypeReference, TypeNode>();
  private readonly fieldCache = new Map<TypeNode, Map<string, FieldDefinition>>();
  private readonly mapped = new Map<Mapper, Map<unknown, ObjectDefinition>>();

  constructor(
    private readonly types: TypeRegistry,
    private readonly mappers: readonly Mapper[],
    private readonly extensions: readonly Extension[] | undefined,
    /** The types that have a descriptor in code. A class among them needs no registering. */
    private readonly defined: ReadonlySet<TypeReference>,
  ) {}

  nodeOf(type: TypeReference): TypeNode | undefined {
    const { types } = this;
    if (typeof type === "function") {
      for (let at = type; at; at = Object.getPrototypeOf(at)) {
        const known = types.nameOf(at) ?? this.mappedAs(at);
        if (known !== undefined) return this.nodeOf(known);
        if (this.defined.has(at)) return this.once(at, { name: undefined, definition: undefined, class: at });
      }
      return undefined;
    }
    const definition =
      typeof type === "string"
        ? (types.entryOf(type).definition ?? this.mappedAs(type) ?? this.mappedAs(types.classOf(type)))
        : type;
    const name = typeof type === "string" ? type : (types.nameOf(type) ?? type.name ?? types.nameOf(type.class));
    return this.once(definition ?? (name as string), { name, definition });
  }

  /** Whether a reference is one of the ways to name a node. */
  isNamedBy(node: TypeNode, type: TypeReference): boolean {
    return type === node.definition?.class || this.nodeOf(type) === node;
  }

  superOf({ name, definition, class: own }: TypeNode): TypeNode | undefined {
    if (own) return this.nodeOf(Object.getPrototypeOf(own));
    const named = name === undefined ? undefined : this.types.superOf(name);
    const base = definition?.base && this.nodeOf(definition.base);
    return named === undefined || named === base?.name ? base : this.nodeOf(named);
  }

  interfacesOf({ name }: TypeNode): TypeNode[] {
    const names = name === undefined ? undefined : this.types.entryOf(name).implements;
    return names?.map((each) => this.nodeOf(each) as TypeNode) ?? [];
  }

  /** The superclass, and then the interfaces. */
  basesOf(node: TypeNode): TypeNode[] {
    return [this.superOf(node) ?? [], this.interfacesOf(node)].flat();
  }

  /** The mapped properties of a type. Lookups are no data of its own, and are left out. */
  fieldsOf(node: TypeNode | undefined): Map<string, FieldDefinition> {
    if (!node?.definition) return new Map();
    if (!this.fieldCache.has(node))
      this.fieldCache.set(
        node,
        new Map([...fieldsOf(node.definition, this.extensions)].filter(([, { kind }]) => kind !== "lookup")),
      );
    return this.fieldCache.get(node) as Map<string, FieldDefinition>;
  }

  /** The names that a condition can read in an object of a type. Undefined for a type with no mapping, which may have any. */
  propertiesOf(node: TypeNode | undefined): string[] | undefined {
    return node?.definition && [...fieldsOf(node.definition, this.extensions).keys()];
  }

  names(): string[] {
    return [
      ...this.types.names(),
      ...this.mappers.flatMap((mapper) => [...this.indexOf(mapper).keys()].filter((key) => typeof key === "string")),
    ];
  }

  private once(key: TypeReference, node: TypeNode): TypeNode {
    if (!this.nodes.has(key)) this.nodes.set(key, node);
    return this.nodes.get(key) as TypeNode;
  }

  private mappedAs(key: unknown): ObjectDefinition | undefined {
    for (const mapper of key === undefined ? [] : this.mappers) {
      const found = this.indexOf(mapper).get(key);
      if (found) return found;
    }
    return undefined;
  }

  private indexOf(mapper: Mapper): Map<unknown, ObjectDefinition> {
    if (!this.mapped.has(mapper)) {
      const entries = [...definitionsOf(mapper.mapping)].flatMap((definition) =>
        [definition.name, definition.class].map((key) => [key, definition] as const),
      );
      this.mapped.set(mapper, new Map(entries));
    }
    return this.mapped.get(mapper) as Map<unknown, ObjectDefinition>;
  }
}
