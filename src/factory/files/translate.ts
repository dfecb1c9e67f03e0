import { reasonOf } from "../../errors/propbind-error.js";
import { alternatives, nearMisses } from "../../errors/wording.js";
import { getOwn } from "../../xmlio/own-property.js";
import type { Codec, CodecDefinition } from "../codecs/codec.js";
import { Field } from "../mapping/builder/field.js";
import { defineObject, type Fields } from "../mapping/builder/object-type.js";
import * as x from "../mapping/builder/x.js";
import { fieldsOf } from "../mapping/inheritance.js";
import type { ElementType, FieldDefinition, ManualHandlers, ObjectDefinition } from "../mapping/model.js";
import type { TypeRegistry } from "../mapping/registry.js";
import { BUILT_IN_MULTIPLEXES, builtInTypes, MARKED_STROKE } from "./built-in-types.js";
import type { Catalog } from "./catalog.js";
import type { ConstructorDeclaration, Declared, Property } from "./grammar.js";
import { SHORT_HANDLERS, SIMPLE_TYPES } from "./handlers.js";
import { LIST_TYPES, listType, objectRef, unmappedType } from "./special-types.js";

/** An attribute handler is a codec. A manual handler is its function, or an object with `read`, `write` or both. */
export type Handler =
  | CodecDefinition<unknown>
  | Partial<ManualHandlers<unknown>>
  | ManualHandlers<never>["write"]
  | ManualHandlers<unknown>["read"];

const ANY_OBJECT = "java.lang.Object";

function parametersOf(members: Declared<"object">["members"]): ConstructorDeclaration["parameters"] {
  return members.find((member) => member.$element === "constructor")?.parameters ?? [];
}

/** Turns the definitions of mapping files into the model that the builder makes. */
export class Translator {
  private readonly objects = new Map<string, ObjectDefinition>();
  private readonly others = new Map<string, ElementType>();
  private readonly builtIns = builtInTypes((name) => this.typeOf(name));

  constructor(
    private readonly catalog: Catalog,
    private readonly types: TypeRegistry,
    private readonly handlers: Readonly<Record<string, Handler>>,
    private readonly supplied: Readonly<Record<string, object>>,
  ) {}

  /** Finds every fault that does not depend on which root is asked for. */
  check(): void {
    const { objects, manuals, roots } = this.catalog;
    for (const name of manuals.keys()) this.typeOf(name);
    for (const root of roots) this.definedType(root.class, root);
    for (const [name, declaration] of objects) {
      const fields = fieldsOf(this.objectType(name));
      const [first, second] = declaration.members.filter((member) => member.$element === "constructor");
      if (second) this.catalog.fail(`The class ${name} has a second constructor. Only one can be defined.`, second);
      for (const parameter of first?.parameters ?? []) {
        if (fields.has(parameter.property)) continue;
        const hint = alternatives(parameter.property, fields.keys());
        this.catalog.fail(
          `The constructor parameter "${parameter.property}" is no property of ${name}.${hint}`,
          parameter,
        );
      }
    }
  }

  /** The same as `typeOf`, for a class that the user has named in order to have it mapped. */
  definedType(name: string, use?: object): ElementType {
    return this.findType(name) ?? this.catalog.fail(this.noDefinition(name), use, "unknown-type");
  }

  /** What an element holds whose declared class is `name`. */
  private typeOf(name: string): ElementType {
    return this.findType(name) ?? this.unmapped(name);
  }

  private noDefinition(name: string): string {
    return `The class "${name}" has no definition.${nearMisses(name, this.catalog.objects.keys())}`;
  }

  private unmapped(name: string): ElementType {
    return unmappedType("unknown-type", () => this.noDefinition(name));
  }

  private findType(name: string): ElementType | undefined {
    const { multiplexes, manuals, objects } = this.catalog;
    const own = multiplexes.get(name);
    const builtIn = objects.has(name) ? undefined : BUILT_IN_MULTIPLEXES.get(name);
    const classes = own ? Object.fromEntries(own.types.map((entry) => [entry.name, entry.class])) : builtIn;
    if (!classes || manuals.has(name)) return this.concreteType(name);
    const attribute = own?.typeAttribute ?? "type";
    const hasFallback = objects.has(name) || this.builtIns.has(name);
    const fallback = hasFallback ? () => this.concreteType(name, attribute) as ObjectDefinition : undefined;
    return this.memo(`multiplex ${name}`, () =>
      x.variants(attribute, () => this.variantsOf(name, classes, attribute), fallback),
    );
  }

  /** The members of a multiplex. A list in a list is `<object type="vector">`, whatever the multiplex calls its class. */
  private variantsOf(base: string, classes: Record<string, string>, attribute: string): Record<string, ElementType> {
    const lists = base === ANY_OBJECT && attribute === "type" ? [...LIST_TYPES] : [];
    const implied = lists.filter(([, type]) => !Object.hasOwn(classes, type)).map(([name, type]) => [type, name]);
    // A new array is written as the first list here.
    const rank = ([, name]: string[]): number => Number(LIST_TYPES.has(name) && LIST_TYPES.get(name) !== "array-list");
    const entries = [...Object.entries(classes), ...implied].sort((a, b) => rank(a) - rank(b));
    return Object.fromEntries(
      entries.map(([label, name]) => [label, this.concreteType(name, attribute) ?? this.unmapped(name)]),
    );
  }

  /** The type of this very class. `selector` is the attribute of the multiplex that has chosen it. */
  private concreteType(name: string, selector?: string): ElementType | undefined {
    const { catalog, types } = this;
    const manual = catalog.manuals.get(name);
    if (manual) return this.memo(name, () => this.manualType(manual));
    const nearest = types.lineage(name).find((each) => catalog.objects.has(each) || this.builtIns.has(each));
    if (nearest !== undefined && catalog.objects.has(nearest)) return this.objectType(name);
    if (nearest === "java.awt.BasicStroke" && selector !== "type") return MARKED_STROKE;
    if (nearest !== undefined) return this.builtIns.get(nearest);
    if (!LIST_TYPES.has(name)) return SIMPLE_TYPES.get(name) ?? types.entryOf(name).definition;
    const noItems = (): string => `A list needs a <mapping base-class="${ANY_OBJECT}"> for its items.`;
    const items = (): ElementType => this.findType(ANY_OBJECT) ?? unmappedType("invalid-mapping", noItems);
    return this.memo(`${name} ${selector}`, () => listType(name, selector, items));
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

  /** The properties that a constructor gets: its superclass's first, except those that the class names again or ignores. */
  private argumentsOf(name: string | undefined): string[] {
    if (name === undefined) return [];
    const members = this.catalog.objects.get(name)?.members ?? [];
    const own = parametersOf(members).map(({ property }) => property);
    const ignored = members.flatMap((member) => (member.$element === "ignore" ? member.name : []));
    return [...this.argumentsOf(this.baseOf(name)).filter((each) => ![...own, ...ignored].includes(each)), ...own];
  }

  private objectType(name: string, subclasses: string[] = []): ObjectDefinition {
    const known = this.objects.get(name);
    if (known) return known;
    const declaration = this.catalog.objects.get(name);
    if (subclasses.includes(name))
      this.catalog.fail(`The superclasses form a cycle: ${[...subclasses, name].join(" → ")}.`, declaration, "cycle");
    const base = this.baseOf(name);
    const members = declaration?.members ?? [];
    let fields: Fields | undefined;
    const ctor = this.types.classOf(name);
    const type = defineObject({
      name,
      base: base === undefined ? undefined : this.objectType(base, [...subclasses, name]),
      class: ctor,
      args: ctor && this.argumentsOf(name),
      register: declaration?.registerName,
      fields: () => {
        fields ??= this.fieldsOf(name, members);
        return fields;
      },
    });
    this.objects.set(name, type);
    return type;
  }

  private fieldsOf(owner: string, members: Declared<"object">["members"]): Fields {
    const fields: Record<string, Field | null> = {};
    for (const member of members) {
      if (member.$element === "constructor") continue;
      if (member.name === "__proto__") this.catalog.fail('"__proto__" cannot be a property.', member);
      if (member.$element === "ignore") fields[member.name] = null;
      else if (member.$element === "lookup") fields[member.name] = x.lookup(member.lookup);
      else fields[member.name] = this.field(owner, member, parametersOf(members));
    }
    return fields;
  }

  private field(owner: string, property: Property, parameters: ConstructorDeclaration["parameters"]): Field {
    const { name, required } = property;
    const isElement = property.$element === "element-property";
    const declared = this.types.propertyType(owner, name) ?? parameters.find((each) => each.property === name)?.class;
    const simple =
      this.simpleType(property) ?? (isElement ? undefined : (SIMPLE_TYPES.get(declared ?? "") ?? x.string));
    const stated = isElement && property.class !== undefined ? property.class : undefined;
    const type =
      simple ??
      (stated === undefined ? undefined : this.definedType(stated, property)) ??
      (declared === undefined ? this.untyped(owner, property) : this.typeOf(declared));
    const key = property.$element !== "text-property" && property.key ? { space: {}, unique: true } : undefined;
    const common = { type, required, key, default: this.defaultOf(property, type) };
    let definition: FieldDefinition = { ...common, kind: "text" };
    if (property.$element === "attribute-property")
      definition = { ...common, kind: "attribute", name: property.attribute };
    if (isElement) {
      const { element, repeated, wrapper, nullable } = property;
      definition = { ...common, kind: "list", name: element, wrapper, nullable };
      if (!repeated && wrapper === undefined)
        definition = { ...definition, kind: "element", standIn: objectRef(name, this.supplied) };
    }
    try {
      return new Field(definition);
    } catch (error) {
      return this.catalog.fail(reasonOf(error), property);
    }
  }

  /** Stands in for a type that nothing gives. It is a fault only if a document has such an element. */
  private untyped(owner: string, property: Property): ElementType {
    const reason = `The type of ${owner}.${property.name} is not known. Add class="..." to it, or register ${owner} with its properties.`;
    return unmappedType("invalid-mapping", () => reason);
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
