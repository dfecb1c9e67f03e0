import type { XmlName } from "../../xmlio/write/xml-name.js";
import { any } from "../builder/types.js";
import type { Choice, Codec, ElementType, FieldDefinition } from "../model.js";
import { mappingError } from "./inheritance.js";
import type { Mapping } from "./mapping.js";
import type { Plan } from "./plan.js";
import { ReferencePlan } from "./reference-plan.js";

/** An object as the reader and the writer see it. */
export type Bag = Record<string, unknown>;

/** One of the types that a name or an attribute value selects. */
export class Member {
  private compiled: Plan | undefined;

  constructor(
    private readonly mapping: Mapping,
    readonly type: ElementType,
    /** The member's key in its choice or variants, and "" for a type that stands alone. */
    readonly label: string,
    /** What `$element` or `$type` is set to. A class that only one member has needs no tag. */
    readonly tag: string | undefined,
    /** Undefined for a wildcard, and for a variant that plain text selects. */
    readonly name: XmlName | undefined,
  ) {}

  get plan(): Plan {
    this.compiled ??= this.mapping.planOf(this.type);
    return this.compiled;
  }
}

/** One element name that a field takes. */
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

/** A compiled field. */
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
  /** Its place among the plan's child fields. */
  rank = 0;
  /** Its bit in the sets of fields that were seen and that were spelled out, or 0 if it has none. */
  bit = 0;
  /** The next attribute of the plan with the same local name. */
  next: FieldPlan | undefined;
  /** Whether every object inherits a property of this name. */
  private readonly shadows: boolean;

  constructor(
    mapping: Mapping,
    readonly property: string,
    readonly definition: FieldDefinition,
  ) {
    const { kind, type, name } = definition;
    this.kind = kind;
    this.repeated = kind === "list" || kind === "mixed" || kind === "map";
    this.shadows = property in Object.prototype;
    if (kind === "attribute" || kind === "text") {
      if (kind === "attribute") this.name = mapping.nameOf(name ?? property, true);
      if (type?.kind === "codec") this.codec = type;
      else if (type?.kind === "reference") this.reference = new ReferencePlan(mapping, type);
      else mappingError(`The ${kind} "${property}" needs a codec or a reference as its type.`);
    } else if (kind === "mixed") {
      if (type) this.addChoice(mapping, type as Choice);
      if (!this.slotByLabel.has("*")) this.addSlot(mapping, "*", any, undefined, false);
    } else if (type?.kind === "choice") this.addChoice(mapping, type as Choice);
    else if (kind === "element" || this.repeated) {
      this.addSlot(mapping, name ?? (type?.kind === "any" ? "*" : property), type as ElementType, undefined, false);
    }
  }

  get(object: Bag): unknown {
    return this.shadows && !Object.hasOwn(object, this.property) ? undefined : object[this.property];
  }

  /** The value of a key field as text. */
  textOf(object: Bag): string | undefined {
    const value = this.get(object);
    if (value === undefined || value === null) return undefined;
    return typeof value === "string" ? value : (this.codec ?? (this.slots[0].type as Codec)).format(value);
  }

  private addChoice(mapping: Mapping, choice: Choice): void {
    for (const [label, type, tag] of tagsOf(choice.members())) {
      if (type?.kind === "choice")
        mappingError(`The member "${label}" is itself a choice. Spread its members() instead.`);
      this.addSlot(mapping, label, type, choice.untagged ? undefined : tag, choice.nullable?.includes(label) ?? false);
    }
  }

  private addSlot(
    mapping: Mapping,
    label: string,
    type: ElementType,
    tag: string | undefined,
    nullable: boolean,
  ): void {
    const name = label === "*" || label === "##other" ? undefined : mapping.nameOf(label, false);
    if (!name && type?.kind !== "any") mappingError(`The wildcard of "${this.property}" must have the type x.any.`);
    const slot = new Slot(mapping, type, label, tag, name);
    slot.field = this;
    slot.nullable = nullable || this.definition.nullable === true;
    slot.uri = mapping.canonical(name?.uri ?? "");
    this.slots.push(slot);
    this.slotByLabel.set(label, slot);
  }
}
