// A mapping as tables, for reading and writing. Types hold fields and fields hold types, so their shapes stand together.

import type { XmlName } from "../../xmlio/write/xml-name.js";
import type { Codec } from "../codecs/codec.js";
import { any } from "../mapping/builder/types.js";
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

/** What the parts of a mapping ask of the whole. */
export interface Planner {
  planOf(type: ElementType): Plan;
  referenceOf(type: Reference): ReferencePlan;
  nameOf(lexical: string, isAttribute: boolean): XmlName;
  canonical(uri: string): string;
}

/** The tables of one type. */
export interface Plan {
  readonly type: ElementType;
  readonly fields: ReadonlyMap<string, FieldPlan>;
  readonly attributes: readonly FieldPlan[];
  /** By local name. Those with the same local name in other namespaces follow through `next`. */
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
  /** Whether it has a map or a set, which is gathered as a list first. */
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
  /** What the fast path knows of it, once it has met it. */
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

export interface ReferencePlan {
  readonly paths: boolean;
  readonly separator: string;
  readonly resolved: boolean;
  readonly many: boolean;
  readonly external: boolean;
  /** The distinct key fields of the types that it can point to. */
  readonly keys: readonly FieldPlan[];
  readonly spaces: readonly (string | object)[];
  accepts(plan: Plan): boolean;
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
    /** Undefined for a wildcard, and for a variant that plain text selects. */
    readonly name: XmlName | undefined,
  ) {}

  get plan(): Plan {
    this.planned ??= this.mapping.planOf(this.type);
    return this.planned;
  }
}

/** One element name that a field takes. A list of `<circle>` and `<box>` has two slots. */
export class Slot extends Member {
  field!: FieldPlan;
  nullable = false;
  /** The canonical namespace. */
  uri = "";
  /** The next slot of the plan with the same local name. */
  next: Slot | undefined;
}

/** Gives each member its tag. */
export function tagsOf(
  members: Readonly<Record<string, ElementType>>,
): [label: string, type: ElementType, tag: string | undefined][] {
  const classOf = (type: ElementType): unknown => (type?.kind === "object" ? type.class : undefined);
  const classes = Object.values(members).map(classOf);
  return Object.entries(members).map(([label, type]) => {
    const own = classOf(type);
    const distinct = type?.kind === "any" || (own !== undefined && classes.indexOf(own) === classes.lastIndexOf(own));
    return [label, type, distinct ? undefined : label];
  });
}

/** The tables of one field. */
export class FieldPlan {
  readonly kind: FieldDefinition["kind"];
  /** Whether the value is an array of items. */
  readonly repeated: boolean;
  /** For an attribute. */
  readonly name: XmlName | undefined;
  /** An attribute or a text has one of these two. */
  readonly codec: Codec | undefined;
  readonly reference: ReferencePlan | undefined;
  readonly slots: Slot[] = [];
  readonly slotByLabel = new Map<string, Slot>();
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
  /** By the bits of their explicit defaults: the `Formatting` of its objects that have no other. */
  readonly sharedFormatting = new Map<number, object>();
  private parsesNull: boolean | undefined;

  constructor(
    readonly mapping: Planner,
    readonly property: string,
    readonly definition: FieldDefinition,
  ) {
    const { kind, type, name } = definition;
    this.kind = kind;
    this.repeated = kind === "list" || kind === "mixed" || kind === "map";
    this.min = definition.min ?? Number(definition.required === true);
    this.max = this.repeated ? (definition.max ?? Number.POSITIVE_INFINITY) : 1;
    this.hasDefault = definition.default !== undefined;
    this.shadows = property in Object.prototype;
    if (kind === "attribute" || kind === "text") {
      if (kind === "attribute") this.name = mapping.nameOf(name ?? property, true);
      if (type?.kind === "codec") this.codec = type;
      else if (type?.kind === "reference") this.reference = mapping.referenceOf(type);
      else mappingError(`The ${kind} "${property}" needs a codec or a reference as its type.`);
    } else if (kind === "mixed") {
      if (type) this.addChoice(mapping, type as Choice);
      if (!this.slotByLabel.has("*")) this.addSlot(mapping, "*", any, undefined, false);
    } else if (type?.kind === "choice") this.addChoice(mapping, type as Choice);
    else if (kind === "element" || this.repeated) {
      this.addSlot(mapping, name ?? (type?.kind === "any" ? "*" : property), type as ElementType, undefined, false);
    }
    const { standIn } = definition;
    this.standIn = standIn && this.newSlot(mapping, standIn.name, standIn.type, undefined, false);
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

  private addChoice(mapping: Planner, choice: Choice): void {
    for (const [label, type, tag] of tagsOf(choice.members())) {
      if (type?.kind === "choice")
        mappingError(`The member "${label}" is itself a choice. Spread its members() instead.`);
      this.addSlot(mapping, label, type, choice.untagged ? undefined : tag, choice.nullable?.includes(label) ?? false);
    }
    if (choice.otherwise !== undefined) this.otherwise = this.slotByLabel.get(choice.otherwise);
  }

  private addSlot(...args: Parameters<FieldPlan["newSlot"]>): void {
    const slot = this.newSlot(...args);
    this.slots.push(slot);
    this.slotByLabel.set(slot.label, slot);
  }

  private newSlot(
    mapping: Planner,
    label: string,
    type: ElementType,
    tag: string | undefined,
    nullable: boolean,
  ): Slot {
    const name = label === "*" || label === "##other" ? undefined : mapping.nameOf(label, false);
    if (!name && type?.kind !== "any") mappingError(`The wildcard of "${this.property}" must have the type x.any.`);
    const slot = new Slot(mapping, type, label, tag, name);
    slot.field = this;
    slot.nullable = nullable || this.definition.nullable === true;
    slot.uri = mapping.canonical(name?.uri ?? "");
    return slot;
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
