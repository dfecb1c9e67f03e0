import type { FieldPlan, Member, Plan, Slot } from "../plan/plan.js";
import { Constructors } from "./constructors.js";
import { fieldNeeds, HOLDER, typeNeeds, VALUES } from "./features.js";
import { TagShape } from "./tag-shape.js";

/**
 * A name that a type takes as a child, and how such an element is read. Like the other tables it repeats what it needs of
 * the plan, since in a large mapping each further object that is looked at costs a cache miss.
 */
export class Child {
  readonly kind: "object" | "wrapper" | "variant" | "value" | "reference" | "tree" | "general";
  readonly field: FieldPlan;
  readonly property: string;
  readonly repeated: boolean;
  readonly rank: number;
  readonly bit: number;
  /** The field's bit again if it has a default, and else 0. */
  readonly explicit: number;
  /** The start of its tags, once one has been met. Null if only the general reader can open its type. */
  shape: TagShape | null | undefined;
  private readonly variants = new Map<Member, TagShape | null>();

  constructor(readonly slot: Slot) {
    const { field } = slot;
    this.field = field;
    this.property = field.property;
    this.repeated = field.repeated;
    this.rank = field.rank;
    this.bit = field.bit;
    this.explicit = explicitBitOf(field);
    this.kind = kindOf(slot);
  }

  shapeOf(member: Member): TagShape | null {
    let shape = this.variants.get(member);
    if (shape === undefined) {
      const isObject = member === this.slot || member.type.kind === "object";
      shape = isObject && opensWithoutFrame(member.plan) ? new TagShape(this.slot, member) : null;
      this.variants.set(member, shape);
    }
    return shape;
  }
}

function explicitBitOf(field: FieldPlan | undefined): number {
  return field?.hasDefault ? field.bit : 0;
}

function kindOf({ field, type, tag }: Slot): Child["kind"] {
  if (fieldNeeds(field, "read") & VALUES || (field.hasDefault && field.bit === 0)) return "general";
  if (type?.kind === "object") return "object";
  if (type?.kind === "any") return "tree";
  if (type?.kind === "variants") return "variant";
  if (type?.kind === "codec") return tag === undefined ? "value" : "object";
  if (type?.kind === "reference" && tag === undefined) return "reference";
  return type?.kind === "wrapper" && field.kind === "element" && tag === undefined ? "wrapper" : "general";
}

/** Of the other types, the general reader opens and closes each element, and only the children take the fast path. */
function opensWithoutFrame(plan: Plan): boolean {
  const { text, key, watched } = plan;
  const supportsText = !text || (!text.reference && text !== key && !(fieldNeeds(text, "read") & VALUES));
  return !(typeNeeds(plan, "read") & HOLDER) && supportsText && watched.every(({ bit }) => bit !== 0);
}

/** What a type takes as children, and what its end must be checked for. */
export interface TypeTable {
  /** The children that the type takes, by the number that `idOf` gives for a name. */
  readonly children: (Child | undefined)[];
  readonly wildcard: Child | undefined;
  /** The bits of the required fields, but for the text and the lists. */
  readonly required: number;
  /** The lists whose length is checked. Undefined for none. */
  readonly counted: readonly FieldPlan[] | undefined;
  readonly text: FieldPlan | undefined;
  /** The bit of the text, if it has a default. */
  readonly explicitText: number;
  readonly key: FieldPlan | undefined;
}

/** The tables of one mapping's types. */
export class ReadTables {
  /** The number of names that have a number so far. */
  version = 0;
  readonly constructors = new Constructors();
  private readonly ids = new Map<string, number>();

  tableOf(plan: Plan): TypeTable {
    plan.readTable ??= this.makeTable(plan);
    return plan.readTable as TypeTable;
  }

  /** The number of an element name, or 0 if no type has had such a child so far. */
  idOf(uri: string, local: string): number {
    return this.ids.get(`${local} ${uri}`) ?? 0;
  }

  private makeTable(plan: Plan): TypeTable {
    const slots = typeNeeds(plan, "read") & VALUES ? [] : plan.children.flatMap((field) => field.slots);
    const children: (Child | undefined)[] = [];
    for (const slot of slots.filter(({ name }) => name)) {
      const key = `${slot.name?.local} ${slot.uri}`;
      if (!this.ids.has(key)) this.ids.set(key, ++this.version);
      const id = this.ids.get(key) as number;
      while (children.length <= id) children.push(undefined);
      children[id] = new Child(slot);
    }
    const wildcard = slots.find(({ name }) => !name);
    const required = plan.watched.filter((field) => field.min > 0 && !field.repeated && field !== plan.text);
    const counted = plan.watched.filter(({ repeated }) => repeated);
    return {
      children,
      wildcard: wildcard && new Child(wildcard),
      required: required.reduce((bits, { bit }) => bits | bit, 0),
      counted: counted.length > 0 ? counted : undefined,
      text: plan.text,
      explicitText: explicitBitOf(plan.text),
      key: plan.key,
    };
  }
}
