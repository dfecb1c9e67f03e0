// A mapping as tables, for reading and writing. Types hold fields and fields hold types, so their shapes stand together.

import type { XmlName } from "../../xmlio/write/xml-name.js";
import type { Codec } from "../codecs/codec.js";
import { any } from "../mapping/builder/types.js";
import { alternativesOf } from "../mapping/definitions.js";
import { mappingError } from "../mapping/inheritance.js";
import type {
  Choice,
  Constructor,
  ElementType,
  FieldDefinition,
  ObjectCheck,
  ObjectDefinition,
  Reference,
} from "../mapping/model.js";

/** An object of the model, as a record of its properties. */
export type Bag = Record<string, unknown>;

/** What keys that share one set have in common: the name of their space, or the declaration of their field. */
export type Space = string | object;

/** What the parts of a mapping ask of the whole. */
export interface Planner {
  planOf(type: ElementType): Plan;
  nameOf(lexical: string, isAttribute: boolean): XmlName;
  canonical(uri: string): string;
}

/** The tables of one type. */
export interface Plan {
  readonly type: ElementType;
  readonly fields: ReadonlyMap<string, FieldPlan>;
  readonly attributes: readonly FieldPlan[];
  /** The attributes by their local names. Those that share one, as `id` and `v:id` do, are linked through `next`. */
  readonly attributeByName: ReadonlyMap<string, FieldPlan>;
  readonly anyAttributes: FieldPlan | undefined;
  /** The fields that are child elements, in the order in which they are written. */
  readonly children: readonly FieldPlan[];
  readonly slotByName: ReadonlyMap<string, Slot>;
  readonly wildcards: readonly Slot[];
  readonly text: FieldPlan | undefined;
  readonly mixed: FieldPlan | undefined;
  readonly lookups: readonly FieldPlan[];
  readonly collections: readonly FieldPlan[];
  /** The fields whose absence means something: a default, an error, or a count to check. */
  readonly watched: readonly FieldPlan[];
  readonly key: FieldPlan | undefined;
  readonly keyRule: FieldDefinition["key"];
  readonly variants: VariantsPlan | undefined;
  /** Whether the element reads as its property `value` and not as an object, as `<size>4</size>` reads as 4. */
  readonly transparent: boolean;
  /** Whether the element holds nothing but text, as `<size>4</size>` does. */
  readonly simple: boolean;
  /** Whether the element is read as an untyped tree, to stay one (`x.any`) or to go to a handler (`x.manual`). */
  readonly tree: boolean;
  /** Whether the type has a map or a set, which the reader gathers as a list first. */
  readonly hasMaps: boolean;
  /** Whether the type has a reference that is a path through scopes, as in `to="../other/node"`. */
  readonly hasPaths: boolean;
  readonly lineage: readonly ObjectDefinition[];
  readonly class: Constructor | undefined;
  readonly args: readonly string[];
  readonly construct: ((values: Bag) => Bag) | undefined;
  readonly register: string | undefined;
  readonly scope: boolean;
  readonly ordered: boolean;
  readonly spills: boolean;
  /** The attributes and the text whose values hold qualified names among other things. */
  readonly prefixed: readonly FieldPlan[];
  readonly checks: readonly ObjectCheck[];
  readonly name: string | undefined;
  /** The fast path keeps its tables for the type here, once it has met the type. */
  readTable: unknown;
  writeTable: unknown;
  /** Makes its plain objects. */
  readonly Bag: new () => Bag;
}

export interface VariantsPlan {
  readonly attribute: XmlName;
  /** Whether the attribute is `xsi:type`, whose value is a qualified name. */
  readonly qualified: boolean;
  readonly members: Member[];
  readonly byLabel: Map<string, Member>;
  readonly fallback: Member | undefined;
}

/** The tables of a reference. Its targets are planned lazily, since they usually lead back to it. */
export class ReferencePlan {
  readonly paths: boolean;
  readonly separator: string;
  readonly many: boolean;
  private planned: { types: Set<ElementType>; keys: FieldPlan[]; spaces: Space[] } | undefined;
  private readonly accepted = new Set<Plan>();
  private lastAccepted: Plan | undefined;

  constructor(
    private readonly mapping: Planner,
    readonly definition: Reference,
  ) {
    this.paths = definition.paths;
    this.separator = definition.separator ?? "/";
    this.many = definition.many;
  }

  /** The distinct key fields of the types that it can point to. */
  get keys(): readonly FieldPlan[] {
    return (this.planned ?? this.planTargets()).keys;
  }

  get spaces(): readonly Space[] {
    return (this.planned ?? this.planTargets()).spaces;
  }

  accepts(plan: Plan): boolean {
    if (plan !== this.lastAccepted && !this.accepted.has(plan)) {
      if (!plan.lineage.some((type) => (this.planned ?? this.planTargets()).types.has(type))) return false;
      this.accepted.add(plan);
    }
    this.lastAccepted = plan;
    return true;
  }

  private planTargets(): NonNullable<ReferencePlan["planned"]> {
    const alternatives = this.definition.targets().flatMap((target) => alternativesOf(target));
    const types = new Set(alternatives.flatMap(({ type }) => (type.kind === "object" ? [type] : [])));
    const all = [...types].flatMap((type) => this.mapping.planOf(type).key ?? []);
    if (all.length === 0)
      mappingError("A reference points to a type without a key. Mark one of its fields with .key().");
    const keys = [...new Map(all.map((key) => [key.property, key])).values()];
    this.planned = { types, keys, spaces: [...new Set(all.map((key) => key.definition.key?.space as Space))] };
    return this.planned;
  }
}

/** One of the types that a name or an attribute value selects. */
export class Member {
  private planned: Plan | undefined;

  constructor(
    private readonly mapping: Planner,
    readonly type: ElementType,
    /** The member's key in its choice or variants, and "" for a type that stands alone. */
    readonly label: string,
    /** What `$element` or `$type` is set to. A class that only one member has needs no tag. */
    readonly tag: string | undefined,
    /** Undefined for a wildcard, and for a variant that is selected by a text, and not by a name. */
    readonly name: XmlName | undefined,
  ) {}

  get plan(): Plan {
    this.planned ??= this.mapping.planOf(this.type);
    return this.planned;
  }

  /** The plans of the types that its elements can have: those of its variants, or else its own. */
  get plans(): Plan[] {
    const { members, fallback } = this.plan.variants ?? { members: [this] };
    return [...members, ...(fallback ? [fallback] : [])].map(({ plan }) => plan);
  }
}

/** One element name that a field takes. A list of `<circle>` and `<box>` has two slots. */
export class Slot extends Member {
  readonly nullable: boolean;
  /** The canonical namespace. */
  readonly uri: string;
  /** The next slot of the plan with the same local name. */
  next: Slot | undefined;

  constructor(
    readonly field: FieldPlan,
    label: string,
    type: ElementType,
    tag?: string,
    nullable?: boolean,
  ) {
    const { mapping, definition, property } = field;
    const name = label === "*" || label === "##other" ? undefined : mapping.nameOf(label, false);
    if (!name && type?.kind !== "any") mappingError(`The wildcard of "${property}" must have the type x.any.`);
    super(mapping, type, label, tag, name);
    this.nullable = nullable || definition.nullable === true;
    this.uri = mapping.canonical(name?.uri ?? "");
  }
}

/** The class of a type's values, if they are instances. */
export function classOf(type: ElementType): Constructor | undefined {
  return type.kind === "manual" ? type.handlers.class : type.kind === "object" ? type.class : undefined;
}

/** Gives each member of a choice or of variants the value of its `$element` or `$type`, if it needs one. */
export function tagsOf(members: Readonly<Record<string, ElementType>>): [label: string, ElementType, tag?: string][] {
  const classes = Object.values(members).map((type) => (type?.kind === "object" ? type.class : undefined));
  return Object.entries(members).map(([label, type], index) => {
    const own = classes[index];
    const distinct = type?.kind === "any" || (own !== undefined && classes.indexOf(own) === classes.lastIndexOf(own));
    return [label, type, distinct ? undefined : label];
  });
}

/** The tables of one field. */
export class FieldPlan {
  readonly kind: FieldDefinition["kind"];
  /** Whether the value is an array of items. */
  readonly repeated: boolean;
  /** The name of an attribute. The names of a field's elements are those of its slots. */
  readonly name: XmlName | undefined;
  /** An attribute or a text has one of these two. */
  readonly codec: Codec | undefined;
  readonly reference: ReferencePlan | undefined;
  readonly slots: Slot[] = [];
  readonly slotByLabel: ReadonlyMap<string, Slot>;
  /** The slot that takes an element of any other name. */
  otherwise: Slot | undefined;
  /** The slot of the definition's `standIn`. It is not among `slots`. */
  readonly standIn: Slot | undefined;
  /** How often it must and may occur in an element. A required field has a `min` of 1. */
  readonly min: number;
  readonly max: number;
  readonly hasDefault: boolean;
  /** The field's place in the order in which the type's child elements are written. */
  rank = 0;
  /** The field's bit in the reader's sets of fields that an element had. Only the first 30 watched fields have one. */
  bit = 0;
  /** The next attribute of the plan with the same local name. */
  next: FieldPlan | undefined;
  /** Whether every object inherits a property of this name, such as `constructor`. */
  readonly shadows: boolean;
  /** Objects whose only formatting is an explicit default, as in `size="1"`, share it. The key is the bits of those fields. */
  readonly sharedFormatting = new Map<number, object>();
  private parsesNull: boolean | undefined;

  constructor(
    readonly mapping: Planner,
    readonly property: string,
    readonly definition: FieldDefinition,
  ) {
    const { kind, type, name, standIn } = definition;
    this.kind = kind;
    this.repeated = kind === "list" || kind === "mixed" || kind === "map";
    this.min = definition.min ?? Number(definition.required === true);
    this.max = this.repeated ? (definition.max ?? Number.POSITIVE_INFINITY) : 1;
    this.hasDefault = definition.default !== undefined;
    this.shadows = property in Object.prototype;
    if (kind === "attribute" || kind === "text") {
      if (kind === "attribute") this.name = mapping.nameOf(name ?? property, true);
      if (type?.kind === "codec") this.codec = type;
      else if (type?.kind === "reference") this.reference = new ReferencePlan(mapping, type);
      else mappingError(`The ${kind} "${property}" needs a codec or a reference as its type.`);
    } else if (type?.kind === "choice" || (type && kind === "mixed")) this.addChoice(type as Choice);
    else if (kind === "element" || kind === "list" || kind === "map")
      this.slots.push(new Slot(this, name ?? (type?.kind === "any" ? "*" : property), type as ElementType));
    if (kind === "mixed" && !this.slots.some(({ label }) => label === "*")) this.slots.push(new Slot(this, "*", any));
    this.slotByLabel = new Map(this.slots.map((slot) => [slot.label, slot]));
    this.standIn = standIn && new Slot(this, standIn.name, standIn.type);
  }

  get(object: Bag): unknown {
    const value = this.shadows && !Object.hasOwn(object, this.property) ? undefined : object[this.property];
    if (this.repeated && value instanceof Set) return [...value];
    return this.kind === "mixed" && typeof value === "string"
      ? (this.definition.asString?.toNodes(value) ?? value)
      : value;
  }

  /** The value of a key field as text. */
  textOf(object: Bag): string | undefined {
    const value = this.get(object);
    if (value === undefined || value === null) return undefined;
    return typeof value === "string" ? value : (this.codec ?? (this.slots[0].type as Codec)).format(value);
  }

  /** Whether null is one of its codec's values, as where empty text is read as null. Other nulls are `xsi:nil`. */
  nullHasText(): boolean {
    try {
      this.parsesNull ??= this.codec?.parse(this.codec.format(null)) === null;
    } catch {
      this.parsesNull = false;
    }
    return this.parsesNull;
  }

  private addChoice({ untagged, nullable, otherwise, members }: Choice): void {
    for (const [label, type, tag] of tagsOf(members())) {
      if (type?.kind === "choice")
        mappingError(`The member "${label}" is itself a choice. Spread its members() instead.`);
      this.slots.push(new Slot(this, label, type, untagged ? undefined : tag, nullable?.includes(label)));
    }
    this.otherwise = this.slots.find(({ label }) => label === otherwise);
  }
}

/** The field of a type that takes the same attribute, or the same text, as a field of another type does. */
export function counterpartIn(plan: Plan | undefined, { name }: FieldPlan): FieldPlan | undefined {
  return plan && name ? attributeField(plan, name.local, name.uri) : plan?.text;
}

/** The field that takes the attribute with this local name and canonical namespace. */
export function attributeField(plan: Plan, local: string, uri: string | undefined): FieldPlan | undefined {
  let field = plan.attributeByName.get(local);
  while (field && field.name?.uri !== uri) field = field.next;
  return field;
}
