// The start tags of one type, as a tree of the attribute names in their order. Documents repeat few of those orders.
// Each that is met gets a generated constructor.

import { XSI_URI } from "../../xmlio/namespaces.js";
import type { ScannedName } from "../../xmlio/scan/names.js";
import { double } from "../codecs/numbers.js";
import { boolean, id, string } from "../codecs/text.js";
import { attributeField, type FieldPlan, type Member, type Plan, type Slot } from "../plan/plan.js";
import { allowsCount } from "../plan/rules.js";
import type { Context } from "../read/context.js";
import { isKeptSilently, takesOtherAttribute } from "../read/values.js";
import type { Constructors, Finish, Make } from "./constructors.js";
import { fieldNeeds, VALUES } from "./features.js";

/** What becomes of an attribute's value. `raw` goes into the object as it is, and `codec` is converted first. */
export const Action = {
  raw: 0,
  double: 1,
  boolean: 2,
  id: 3,
  codec: 4,
  reference: 5,
  /** It goes into the record of `x.anyAttributes`. */
  other: 6,
  /** It is unknown and no problem, as `xsi:schemaLocation` is. */
  kept: 7,
  selector: 8,
  bailOut: 9,
} as const;

/** Sets of attributes are small integers. */
const MOST_ATTRIBUTES = 30;
/** A document cannot make a type generate more code than this. Further orders go to the general reader. */
const MOST_SHAPES = 300;

/** A start tag up to one of its attributes. `<a x="1" y="2">` passes three shapes: those of `a`, `a x` and `a x y`. */
export class TagShape {
  /** The shape that followed last time, which is the first guess for the next tag. */
  next: TagShape | undefined;
  /** The state of the prefixes in which `uri` was last that of the name. */
  epoch = 0;
  /** The generated functions for a tag that ends here. They are made when the first such tag is met. */
  make: Make | undefined;
  finish: Finish | undefined;
  /** Whether an element with this tag and no content has all that its type needs. */
  readonly isWhole: boolean;
  /** The shapes up to each of its attributes, this one last. */
  readonly path: TagShape[];
  /** Those of them whose attribute needs more than a store: a reference, or one that is kept. Undefined for none. */
  readonly special: TagShape[] | undefined;
  readonly plan: Plan;
  readonly seen: number;
  readonly explicit: number;
  readonly hasOthers: boolean;
  private readonly followers: TagShape[] = [];

  constructor(
    readonly slot: Slot,
    readonly member: Member,
    parent?: TagShape,
    public name?: ScannedName,
    readonly uri = "",
    readonly action: number = Action.raw,
    readonly field?: FieldPlan,
    /** The place of its value among those of the tag. */
    readonly index: number = parent ? parent.index + 1 : -1,
    private readonly count: { shapes: number } = parent?.count ?? { shapes: 0 },
  ) {
    this.plan = member.plan;
    this.path = parent ? [...parent.path, this] : [];
    this.special =
      action === Action.reference || action === Action.kept ? [...(parent?.special ?? []), this] : parent?.special;
    this.seen = (parent?.seen ?? 0) | (field?.bit ?? 0);
    this.explicit = (parent?.explicit ?? 0) | (field?.hasDefault ? field.bit : 0);
    this.hasOthers = action === Action.other || parent?.hasOthers === true;
    this.isWhole = isWhole(this.plan, this.seen);
  }

  /** The shape with one more attribute, unless the type has too many. */
  followedBy(name: ScannedName, uri: string, context: Context): TagShape | undefined {
    const { followers } = this;
    let shape: TagShape | undefined;
    for (let i = 0; i < followers.length && shape === undefined; i++)
      if (followers[i].name?.qualified === name.qualified && followers[i].uri === uri) shape = followers[i];
    // Asking for the mapping's version of a namespace notes its prefix, which the general reader does only for these names.
    const own = uri !== "" && this.dependsOnNamespace(name) ? context.canonical(uri, name.prefix) : uri;
    if (shape) shape.name = name;
    else if (this.count.shapes < MOST_SHAPES) shape = this.add(name, uri, own);
    this.next = shape;
    return shape;
  }

  private dependsOnNamespace({ local }: ScannedName): boolean {
    const selector = this.slot.plan.variants?.attribute;
    return this.member.plan.attributeByName.has(local) || local === selector?.local || local === "nil";
  }

  private add(name: ScannedName, uri: string, canonical: string): TagShape {
    const selector = this.slot.plan.variants?.attribute;
    const isSelector = name.local === selector?.local && canonical === selector.uri;
    const field = isSelector ? undefined : attributeField(this.member.plan, name.local, canonical);
    const action = this.actionFor(name, canonical, field, isSelector);
    const shape = new TagShape(this.slot, this.member, this, name, uri, action, field);
    this.followers.push(shape);
    this.count.shapes++;
    return shape;
  }

  generate(constructors: Constructors): Make {
    const attributes = this.path.map(({ action, field, name }) => (action === Action.other ? name?.qualified : field));
    [this.make, this.finish] = constructors.functionsFor(this.slot, this.member, attributes, this.seen);
    return this.make;
  }

  private actionFor(name: ScannedName, uri: string, field: FieldPlan | undefined, isSelector: boolean): number {
    const { anyAttributes } = this.member.plan;
    const isRepeat = this.path.some((earlier) => earlier.name?.local === name.local);
    if (isRepeat || name.declares !== undefined || this.index + 1 === MOST_ATTRIBUTES) return Action.bailOut;
    if (isSelector) return this.member === this.slot.plan.variants?.fallback ? Action.bailOut : Action.selector;
    if (name.local === "nil" && uri === XSI_URI) return Action.bailOut;
    if (!field) {
      if (anyAttributes && takesOtherAttribute(anyAttributes, uri))
        return name.qualified === "__proto__" || fieldNeeds(anyAttributes, "read") & VALUES
          ? Action.bailOut
          : Action.other;
      return isKeptSilently(uri) && this.member.type.kind === "object" ? Action.kept : Action.bailOut;
    }
    if (fieldNeeds(field, "read") & VALUES) return Action.bailOut;
    if (field.reference) return Action.reference;
    if (field.codec === string) return Action.raw;
    if (field.codec === boolean) return Action.boolean;
    return field.codec === double ? Action.double : field.codec === id ? Action.id : Action.codec;
  }
}

function isWhole({ watched, text, key }: Plan, seen: number): boolean {
  return !text && !key?.hasDefault && watched.every((field) => allowsCount(field, Number((seen & field.bit) !== 0)));
}
