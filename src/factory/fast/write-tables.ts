import type { Pieces } from "../../xmlio/write/name-markup.js";
import type { Piece } from "../../xmlio/write/text-buffer.js";
import type { Bag, FieldPlan, Member, Plan, Slot } from "../plan/plan.js";
import { fieldNeeds } from "./features.js";

/** The prefix that the elements of one of a mapping's namespaces get. */
export class NamespacePrefix {
  /** The state of the writer's prefixes that `prefix` holds for. */
  version = -1;
  /** The prefix, or undefined where the namespace would have to be declared. */
  prefix: string | undefined;
}

const UNKNOWN_PREFIX = new NamespacePrefix();

/** The tags of one element name and type. `TagNames` keeps them right for the place that is being written. */
export class Tags {
  readonly plan: Plan;
  namespace = UNKNOWN_PREFIX;
  /** The prefix that `name` has. */
  prefix = "";
  name: Pieces | undefined;
  /** The attribute that tells the variant, and the state of the writer's prefixes that it holds for. */
  selector: Piece | undefined;
  selectorVersion = -1;

  constructor(
    readonly slot: Slot,
    readonly member: Member,
  ) {
    this.plan = member.plan;
  }
}

const tagsBySlot = new WeakMap<Slot, Map<Member, Tags>>();

export function tagsOf(slot: Slot, member: Member): Tags {
  const all = tagsBySlot.get(slot) ?? new Map<Member, Tags>();
  if (!all.has(member)) tagsBySlot.set(slot, all.set(member, new Tags(slot, member)));
  return all.get(member) as Tags;
}

/** The tags of a slot's plain objects, by their `$type`. */
class Types {
  /** The tags for an object that has no `$type`. */
  readonly untyped: Tags | undefined;
  readonly typed: Map<unknown, Tags> | undefined;

  constructor(slot: Slot) {
    const { variants, type } = slot.plan;
    if (type.kind === "object") this.untyped = tagsOf(slot, slot);
    if (!variants) return;
    const isPlain = (member: Member): boolean => member.type.kind === "object" && !member.type.class;
    const { members, fallback } = variants;
    this.typed = new Map(members.filter(isPlain).map((member) => [member.label, tagsOf(slot, member)]));
    if (fallback && isPlain(fallback) && members.every(isPlain)) this.untyped = tagsOf(slot, fallback);
  }
}

/** Whether a value's text depends on nothing but the value. */
export function standsAlone(field: FieldPlan): boolean {
  const { reference } = field;
  return reference ? !reference.paths && !reference.many : fieldNeeds(field, "write") === 0;
}

/** How the values of one field are written. */
export class Children {
  readonly kind: "object" | "tree" | "simple" | "general";
  /** The tags of all values, unless these choose among several names or types. */
  readonly only: Tags | undefined;
  /** The tags for each `$element` that has been met. */
  private readonly types = new Map<unknown, Types>();
  private lastLabel: unknown;
  private last: Types | undefined;
  /** The text of a simple element. */
  readonly leaf: FieldPlan | undefined;
  readonly repeated: boolean;

  constructor(readonly field: FieldPlan) {
    const [slot, other] = field.slots;
    this.repeated = field.repeated;
    const type = slot.type?.kind;
    const isSimple = (type === "codec" || type === "reference") && slot.tag === undefined;
    if (fieldNeeds(field, "write") !== 0) this.kind = "general";
    else if (other || type === "variants" || type === "object") this.kind = "object";
    else if (type === "any") this.kind = "tree";
    else this.kind = isSimple && standsAlone(slot.plan.text as FieldPlan) ? "simple" : "general";
    this.only = other || type === "variants" ? undefined : tagsOf(slot, slot);
    this.leaf = this.kind === "simple" ? slot.plan.text : undefined;
  }

  /** The tags of a value, if its `$element` and `$type` say that it is an object of one type. */
  tagsFor(value: Bag): Tags | undefined {
    if (this.only !== undefined) return this.only;
    const { slots } = this.field;
    const label = slots.length === 1 ? slots[0].label : value.$element;
    if (label !== this.lastLabel) {
      this.lastLabel = label;
      this.last = this.types.get(label) ?? this.learn(label);
    }
    const { last } = this;
    const type = last?.typed && value.$type;
    return type === undefined ? last?.untyped : last?.typed?.get(type);
  }

  private learn(label: unknown): Types | undefined {
    const slot = this.field.slotByLabel.get(label as string);
    return slot && this.types.set(label, new Types(slot)).get(label);
  }
}
