// The start tags of one type, as a tree of the attribute names in their order. Documents repeat few of those orders.
// Each that is met gets a generated constructor, whose stores always see one hidden class, and so are the fastest there are.

import { XSI_URI } from "../../xmlio/namespaces.js";
import type { ScannedName } from "../../xmlio/scan/names.js";
import { double } from "../codecs/numbers.js";
import { id, string } from "../codecs/text.js";
import { defaultOf } from "../plan/inheritance.js";
import { attributeField, type Bag, type FieldPlan, type Member, type Plan, type Slot } from "../plan/plan.js";
import { takesOtherAttribute } from "../read/values.js";
import { literal, Program } from "./generation.js";

/** What becomes of an attribute's value. `raw` goes into the object as it is, and `codec` is converted first. */
export const Take = { raw: 0, double: 1, id: 2, codec: 3, reference: 4, other: 5, selector: 6, unusual: 7 } as const;

/** Sets of attributes are small integers. */
const MOST_ATTRIBUTES = 30;
/** A document cannot make a type generate more code than this. Further orders go to the plain reader. */
const MOST_SHAPES = 300;
/** How many properties that come after the start tag get room inside the object. */
const MOST_LATER = 12;

export interface Generated {
  /** Makes the object from the attributes' values. `record` is that of `x.anyAttributes`, if the tag has any for it. */
  Make: new (
    values: readonly unknown[],
    record: Record<string, string> | undefined,
  ) => Bag;
  /** Adds the text, unless that is undefined, and the defaults of the fields that are not in `seen`. */
  finish: ((object: Bag, text: unknown, seen: number) => void) | undefined;
}

/** A start tag up to one of its attributes. */
export class TagShape {
  /** What followed last time. */
  next: TagShape | undefined;
  /** The state of the prefixes in which `uri` was last that of the name. */
  epoch = 0;
  generated: Generated | undefined;
  /** The steps from the element's name to this one. */
  readonly path: TagShape[];
  readonly references: TagShape[];
  readonly seen: number;
  readonly explicit: number;
  readonly hasOthers: boolean;
  private readonly followers = new Map<string, TagShape>();

  constructor(
    readonly slot: Slot,
    readonly member: Member,
    parent?: TagShape,
    readonly name?: ScannedName,
    readonly uri = "",
    readonly take: number = Take.raw,
    readonly field?: FieldPlan,
    /** The place of its value among those of the tag. */
    readonly index: number = parent ? parent.index + 1 : -1,
    private readonly count: { shapes: number } = parent?.count ?? { shapes: 0 },
  ) {
    const hasDefault = field?.definition.default !== undefined && take !== Take.reference;
    this.path = parent ? [...parent.path, this] : [];
    this.references = this.path.filter((step) => step.take === Take.reference);
    this.seen = (parent?.seen ?? 0) | (field?.bit ?? 0);
    this.explicit = (parent?.explicit ?? 0) | (hasDefault ? field.bit : 0);
    this.hasOthers = take === Take.other || parent?.hasOthers === true;
  }

  /** The shape with one more attribute. `canonical` gives the mapping's version of its namespace. */
  followedBy(name: ScannedName, uri: string, canonical: () => string): TagShape | undefined {
    const { plan } = this.member;
    const selector = this.slot.plan.variants?.attribute;
    // The plain reader notes the prefix of a namespace only for these.
    const matters = plan.attributeByName.has(name.local) || name.local === selector?.local || name.local === "nil";
    const own = matters && uri !== "" ? canonical() : uri;
    const key = uri === "" ? name.qualified : `${name.qualified} ${uri}`;
    let shape = this.followers.get(key);
    if (!shape && this.count.shapes < MOST_SHAPES) {
      const field = attributeField(plan, name.local, own);
      const isSelector = name.local === selector?.local && own === selector.uri;
      shape = new TagShape(
        this.slot,
        this.member,
        this,
        name,
        uri,
        this.takeOf(name, own, field, isSelector),
        isSelector ? undefined : field,
      );
      this.followers.set(key, shape);
      this.count.shapes++;
    }
    this.next = shape;
    return shape;
  }

  generate(): Generated {
    const { slot, member, path } = this;
    const { plan } = member;
    const program = new Program();
    const stores = path.map(({ take, field, name, index }, position) => {
      if (take !== Take.other) return field ? `this${at(field)} = values[${index}];` : "";
      const isFirst = !path[position - 1]?.hasOthers;
      const start = isFirst ? `this${at(plan.anyAttributes as FieldPlan)} = record;` : "";
      return `${start} record[${program.constant(name?.qualified)}] = values[${index}];`;
    });
    // V8 counts a constructor's assignments, run or not, to decide how many properties get room inside the object.
    const later = Math.min(plan.fields.size - plan.collections.length, MOST_LATER);
    const Make = program.build<Generated["Make"]>(`function Plain(values, record) {
      ${slot.tag === undefined ? "" : `this.$element = ${literal(slot.tag)};`}
      ${member === slot || member.tag === undefined ? "" : `this.$type = ${literal(member.tag)};`}
      ${stores.join("")}
      ${plan.collections.map((field) => `this${at(field)} = [];`).join("")}
      if (false) { ${Array.from({ length: later + stores.length }, (_, index) => `this.p${index} = 0;`).join("")} }
    }`);
    Make.prototype = Object.prototype;
    this.generated = { Make, finish: this.finisher(plan) };
    return this.generated;
  }

  private finisher({ text, watched }: Plan): Generated["finish"] {
    const program = new Program();
    const defaults = watched.filter(
      ({ definition, repeated, bit }) => !repeated && definition.default !== undefined && !(this.seen & bit),
    );
    const stores = defaults.map((field) => {
      const value =
        field.absent === undefined
          ? `${program.constant(defaultOf)}(${program.constant(field.definition)})`
          : program.constant(field.absent);
      return `if ((seen & ${field.bit}) === 0) object${at(field)} = ${value};`;
    });
    if (text) stores.unshift(`if (text !== undefined) object${at(text)} = text;`);
    return stores.length > 0 ? program.build(`function finish(object, text, seen) { ${stores.join("")} }`) : undefined;
  }

  private takeOf(name: ScannedName, uri: string, field: FieldPlan | undefined, isSelector: boolean): number {
    const { anyAttributes } = this.member.plan;
    const isRepeat = this.path.some((step) => step.name?.local === name.local);
    if (isRepeat || name.declares !== undefined || this.index + 1 === MOST_ATTRIBUTES) return Take.unusual;
    if (isSelector) return this.member === this.slot.plan.variants?.fallback ? Take.unusual : Take.selector;
    if (name.local === "nil" && uri === XSI_URI) return Take.unusual;
    if (!field)
      return anyAttributes && takesOtherAttribute(anyAttributes, uri) && name.qualified !== "__proto__"
        ? Take.other
        : Take.unusual;
    if (field.reference) return Take.reference;
    if (field.codec === string) return Take.raw;
    return field.codec === double ? Take.double : field.codec === id ? Take.id : Take.codec;
  }
}

function at({ property }: FieldPlan): string {
  return `[${literal(property)}]`;
}
