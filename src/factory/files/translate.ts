import { reasonOf } from "../../errors/propbind-error.js";
import { alternatives, nearMisses } from "../../errors/wording.js";
import { getOwn } from "../../xmlio/own-property.js";
import { Field } from "../builder/field.js";
import { defineObject } from "../builder/object-type.js";
import * as x from "../builder/x.js";
import {
  type Choice,
  type Codec,
  type CodecDefinition,
  type ElementType,
  type FieldDefinition,
  type ManualHandlers,
  type NullElement,
  type ObjectDefinition,
  typed,
  type Wrapper,
} from "../model.js";
import { fieldsOf } from "../plan/inheritance.js";
import type { TypeRegistry } from "../registry.js";
import type { Catalog } from "./catalog.js";
import type { ConstructorDeclaration, Declared, Property } from "./grammar.js";
import { LIST_TYPES, SHORT_HANDLERS, SIMPLE_TYPES } from "./handlers.js";

/** An attribute handler is a codec. A manual handler is its function, or an object with `read`, `write` or both. */
export type Handler =
  | CodecDefinition<unknown>
  | Partial<ManualHandlers<unknown>>
  | ManualHandlers<never>["write"]
  | ManualHandlers<unknown>["read"];

const ANY_OBJECT = "java.lang.Object";

/** Turns the definitions of mapping files into the model that the builder makes. */
export class Translator {
  private readonly objects = new Map<string, ObjectDefinition>();
  private readonly others = new Map<string, ElementType>();

  constructor(
    private readonly catalog: Catalog,
    private readonly types: TypeRegistry,
    private readonly handlers: Readonly<Record<string, Handler>>,
  ) {}

  /** Finds every fault that does not depend on which root is asked for. */
  check(): void {
    const { objects, manuals, multiplexes, roots } = this.catalog;
    for (const name of manuals.keys()) this.typeOf(name);
    for (const { types } of multiplexes.values()) for (const entry of types) this.concreteType(entry.class, entry);
    for (const root of roots) this.typeOf(root.class, root);
    for (const [name, declaration] of objects) {
      const fields = fieldsOf(this.objectType(name));
      const [first, second] = declaration.members.filter((member) => member.$element === "constructor");
      if (second) this.catalog.fail(`The class ${name} has a second constructor. Only one can be defined.`, second);
      for (const parameter of first?.parameters ?? []) {
        if (fields.has(parameter.property)) continue;
        this.catalog.fail(
          `The constructor parameter "${parameter.property}" is no property of ${name}.${alternatives(parameter.property, fields.keys())}`,
          parameter,
        );
      }
    }
  }

  /** What an element holds whose declared class is `name`. */
  typeOf(name: string, use?: object): ElementType {
    const multiplex = this.catalog.multiplexes.get(name);
    if (!multiplex || this.catalog.manuals.has(name)) return this.concreteType(name, use);
    return this.memo(`multiplex ${name}`, () => {
      const members = () =>
        Object.fromEntries(multiplex.types.map((entry) => [entry.name, this.concreteType(entry.class, entry)]));
      return x.variants(
        multiplex.typeAttribute,
        members,
        this.catalog.objects.has(name) ? () => this.objectType(name) : undefined,
      );
    });
  }

  private concreteType(name: string, use?: object): ElementType {
    const { catalog, types } = this;
    const manual = catalog.manuals.get(name);
    if (manual) return this.memo(name, () => this.manualType(manual));
    if (catalog.objects.has(name) || types.lineage(name).some((base) => catalog.objects.has(base)))
      return this.objectType(name);
    const listType = LIST_TYPES.get(name);
    if (listType) return this.memo(name, () => this.listType(listType, use));
    const found = SIMPLE_TYPES.get(name) ?? types.definitionOf(name);
    return (
      found ??
      catalog.fail(
        `The class "${name}" has no definition.${nearMisses(name, catalog.objects.keys())}`,
        use,
        "unknown-type",
      )
    );
  }

  private memo(key: string, make: () => ElementType): ElementType {
    if (!this.others.has(key)) this.others.set(key, make());
    return this.others.get(key) as ElementType;
  }

  private manualType(declaration: Declared<"manual">): ElementType {
    const half = <K extends "read" | "write">(name: string, key: K): ManualHandlers<unknown>[K] => {
      const handler = getOwn(this.handlers, name) as Partial<ManualHandlers<unknown>> | undefined;
      const found = typeof handler === "function" ? handler : handler?.[key]?.bind(handler);
      return (
        (found as ManualHandlers<unknown>[K]) ??
        this.catalog.fail(`The ${key} handler "${name}" is unknown. Pass it in the option handlers.`, declaration)
      );
    };
    return x.manual({
      read: half(declaration.readHandler, "read"),
      write: half(declaration.writeHandler, "write"),
      class: this.types.classOf(declaration.class),
    });
  }

  private listType(type: string, use?: object): Wrapper {
    const members = () => {
      if (!this.catalog.multiplexes.has(ANY_OBJECT))
        this.catalog.fail(`A list needs a <mapping base-class="${ANY_OBJECT}"> for its items.`, use);
      return { object: this.typeOf(ANY_OBJECT), null: typed<NullElement>({ kind: "null" }) };
    };
    const fields = {
      type: x.attribute(x.enum([...new Set(LIST_TYPES.values())])),
      value: x.list(typed<Choice>({ kind: "choice", members, untagged: true })),
    };
    return typed<Wrapper>({ kind: "wrapper", fields: () => fields, initial: { type } });
  }

  /** The nearest superclass that has definitions. With nothing else to go by, a multiplex tells it. */
  private baseOf(name: string): string | undefined {
    const { objects, multiplexes } = this.catalog;
    const declaration = objects.get(name);
    const stated = declaration?.extends;
    if (stated !== undefined)
      return objects.has(stated)
        ? stated
        : this.catalog.fail(`The class "${stated}" has no definition.`, declaration, "unknown-type");
    const seen = new Set<string>();
    for (let at = this.types.superOf(name); at !== undefined && !seen.has(at); at = this.types.superOf(at)) {
      if (objects.has(at)) return at;
      seen.add(at);
    }
    if (this.types.classOf(name)) return undefined;
    const lists = ({ baseClass, types }: Declared<"mapping">): boolean =>
      baseClass !== name && objects.has(baseClass) && types.some((entry) => entry.class === name);
    return [...multiplexes.values()].find(lists)?.baseClass;
  }

  private objectType(name: string, subclasses: string[] = []): ObjectDefinition {
    const known = this.objects.get(name);
    if (known) return known;
    const declaration = this.catalog.objects.get(name);
    if (subclasses.includes(name))
      this.catalog.fail(`The superclasses form a cycle: ${[...subclasses, name].join(" → ")}.`, declaration, "cycle");
    const base = this.baseOf(name);
    const members = declaration?.members ?? [];
    const parameters = members.find((member) => member.$element === "constructor")?.parameters ?? [];
    let fields: ReturnType<ObjectDefinition["fields"]> | undefined;
    const translate = () =>
      Object.fromEntries(
        members.flatMap((member): [string, Field | null][] => {
          if (member.$element === "constructor") return [];
          if (member.name === "__proto__") this.catalog.fail('"__proto__" cannot be a property.', member);
          if (member.$element === "ignore") return [[member.name, null]];
          return [
            [
              member.name,
              member.$element === "lookup" ? x.lookup(member.lookup) : this.field(name, member, parameters),
            ],
          ];
        }),
      );
    const ctor = this.types.classOf(name);
    const type = defineObject({
      name,
      base: base === undefined ? undefined : this.objectType(base, [...subclasses, name]),
      class: ctor,
      args: ctor && parameters.map(({ property }) => property),
      register: declaration?.registerName,
      fields() {
        fields ??= translate();
        return fields;
      },
    });
    this.objects.set(name, type);
    return type;
  }

  private field(owner: string, property: Property, parameters: ConstructorDeclaration["parameters"]): Field {
    const { name, required } = property;
    const isElement = property.$element === "element-property";
    const declared =
      (isElement ? property.class : undefined) ??
      this.types.propertyType(owner, name) ??
      parameters.find((each) => each.property === name)?.class;
    const simple =
      this.simpleType(property) ?? (isElement ? undefined : (SIMPLE_TYPES.get(declared ?? "") ?? x.string));
    const type = simple ?? (declared === undefined ? this.untyped(owner, property) : this.typeOf(declared, property));
    const key = property.$element !== "text-property" && property.key ? { space: {}, unique: true } : undefined;
    const common = { type, required, key, default: this.defaultOf(property, type) };
    let definition: FieldDefinition = { ...common, kind: "text" };
    if (property.$element === "attribute-property")
      definition = { ...common, kind: "attribute", name: property.attribute };
    if (isElement) {
      const { element, repeated, wrapper, nullable } = property;
      definition = {
        ...common,
        kind: repeated || wrapper !== undefined ? "list" : "element",
        name: element,
        wrapper,
        nullable,
      };
    }
    return new Field(definition);
  }

  /** Stands in for a type that nothing gives. It is a fault only if a document has such an element. */
  private untyped(owner: string, property: Property): Wrapper {
    const reason = `The type of ${owner}.${property.name} is not known. Add class="..." to it, or register ${owner} with its properties.`;
    return typed<Wrapper>({ kind: "wrapper", fields: () => this.catalog.fail(reason, property) });
  }

  private simpleType(property: Property): ElementType | undefined {
    const { handler, values, reference } = property;
    if (values) return x.enum(values);
    if (reference !== undefined) {
      if (!this.catalog.objects.has(reference))
        this.catalog.fail(`The class "${reference}" has no definition.`, property, "unknown-type");
      return x.ref(() => this.objectType(reference));
    }
    if (handler === undefined) return undefined;
    const own = getOwn(this.handlers, handler);
    if (own && "parse" in own)
      return "kind" in own
        ? (own as Codec)
        : x.codec({ name: handler, parse: (text) => own.parse(text), format: (value) => own.format(value) });
    const hint = alternatives(handler, [...Object.keys(this.handlers), ...SHORT_HANDLERS.keys()]);
    return SIMPLE_TYPES.get(handler) ?? this.catalog.fail(`The handler "${handler}" is unknown.${hint}`, property);
  }

  private defaultOf(property: Property, type: ElementType): unknown {
    if (property.default === undefined) return undefined;
    try {
      if (type.kind !== "codec") throw new Error("Only a simple value can have one.");
      return type.parse(property.default);
    } catch (error) {
      return this.catalog.fail(`The default of "${property.name}" is wrong. ${reasonOf(error)}`, property);
    }
  }
}
