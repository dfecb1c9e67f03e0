import type { ErrorCode } from "../../errors/codes.js";
import { appended } from "../../xmlio/appended.js";
import type { Name, StartTag } from "../../xmlio/events.js";
import type { XmlElement } from "../../xmlio/tree.js";
import { Content, Formatting, type LayoutEntry, type Leftover, type Refusal } from "../plan/formatting.js";
import { elidedOf, type PathSegment, pathOf } from "../plan/path.js";
import type { Bag, FieldPlan, Plan, Slot } from "../plan/plan.js";
import type { Fault } from "../plan/rules.js";
import type { Context } from "./context.js";
import type { KeyScope, Scopes } from "./links.js";
import type { Role } from "./origins.js";

/** An open element. There is one frame for each depth, which all elements at that depth use in turn, on both paths. */
export class Frame implements PathSegment, Scopes {
  private child: Frame | undefined;
  slot!: Slot;
  field!: FieldPlan;
  plan!: Plan;
  name!: Name;
  uri = "";
  start = 0;
  ordinal = 0;
  /** What the fields are read into. An element that is only a text gets one just if it turns out to hold more. */
  bag: Bag | undefined;
  /** The instance of the user's class, once it is built. */
  instance: Bag | undefined;
  /** The lookups of descendants that are set once the instance is built. */
  waiting: ((instance: Bag) => void)[] | undefined;
  text = "";
  /** The bits of the watched fields that it has had, and of those among them that have a default. */
  seen = 0;
  explicit = 0;
  formatting: Formatting | undefined;
  nil = false;
  /** Why its last text gave no value. Undefined if the codec has taken it for absence, as `x.emptyAs` does. */
  fault: Fault | undefined;
  /** Its children so far. While they are in the mapping's order and all have values, the bag tells them, and this is unset. */
  layout: LayoutEntry[] | undefined;
  /** Whether the element has unknown children, or has its children in another order than the mapping. */
  irregular = false;
  rank = 0;
  /** How many of its items went to a stream, and not into their list. */
  diverted = 0;
  scope: KeyScope | undefined;
  inner: KeyScope | undefined;

  constructor(
    readonly context: Context,
    readonly parent: Frame | undefined,
  ) {}

  /** The frame for its children. */
  below(): Frame {
    this.child ??= new Frame(this.context, this);
    return this.child;
  }

  reset(name: Name, uri: string, start: number, slot: Slot, plan: Plan, scope: KeyScope | undefined): void {
    this.name = name;
    this.uri = uri;
    this.start = start;
    this.slot = slot;
    this.field = slot.field;
    this.plan = plan;
    this.scope = scope;
    this.bag = this.instance = this.waiting = this.formatting = this.layout = this.inner = this.fault = undefined;
    this.text = "";
    this.seen = this.explicit = this.rank = this.diverted = 0;
    this.nil = this.irregular = false;
  }

  get index(): number | string | undefined {
    const { field, parent } = this;
    if (!parent || !field.repeated) return undefined;
    const key = field.definition.entry && this.bag?.[field.definition.entry.key];
    return key === undefined ? (field.get(parent.bag as Bag) as unknown[]).length + parent.diverted : String(key);
  }

  get elided(): string | undefined {
    return elidedOf(this.slot, this.plan);
  }

  /** Reports an error of the element, or of one of its properties. */
  report(code: ErrorCode, message: string, property?: string): void {
    this.context.report(code, "error", message, this.start, pathOf(this, property));
  }

  /** How often a field has occurred so far. One whose text did not convert counts too. */
  countOf(field: FieldPlan): number {
    if (!field.repeated && (this.seen & field.bit) !== 0) return 1;
    const value = this.bag && field.get(this.bag);
    return field.repeated ? (value as unknown[]).length + this.diverted : Number(value !== undefined);
  }

  /** Notes that the element has a value for a field, which is then written back even if it is the default. */
  noteValue(field: FieldPlan): void {
    this.seen |= field.bit;
    if (!field.hasDefault) return;
    this.explicit |= field.bit;
    if (field.bit !== 0) return;
    const formatting = this.ensureFormatting();
    formatting.explicitProperties = (formatting.explicitProperties ?? new Set<string>()).add(field.property);
  }

  ensureFormatting(): Formatting {
    this.bag ??= {};
    this.formatting ??= new Formatting();
    return this.formatting;
  }

  ensureContent(): Content {
    const formatting = this.ensureFormatting();
    formatting.content ??= new Content(this.context.origins !== undefined);
    return formatting.content;
  }

  /** Notes why something of a field gave no value. */
  refuse(refusal: Refusal): void {
    const content = this.ensureContent();
    content.refusals = appended(content.refusals ?? [], refusal);
    this.seen |= refusal.field.bit;
  }

  /** Starts to record the order of the children, once that is not the mapping's order or one of them gives no value. */
  becomeIrregular(): LayoutEntry[] {
    this.irregular = true;
    this.layout ??= this.plan.children.flatMap((field) => {
      const value = this.bag && field.get(this.bag);
      const count = field.repeated ? (value as unknown[]).length : Number(value !== undefined);
      return new Array<LayoutEntry>(count).fill(field);
    });
    return this.layout;
  }

  /** Notes where a child divides the element's own text, as in `<v>1<odd/>2</v>`. */
  noteChildInText(): void {
    this.layout ??= [];
    if (this.text !== "") this.layout.push(this.text.length);
  }

  forgetChildren(): void {
    if (this.layout) this.layout = [];
    const content = this.formatting?.content;
    if (content) content.children = content.refusals = undefined;
  }

  /** Adds a child that gave no value. */
  keep(leftover: Leftover): void {
    this.becomeIrregular().push(leftover);
    const content = this.ensureContent();
    content.children = appended(content.children ?? [], leftover);
  }
}

/** What the handlers of elements ask of the reader. */
export interface Reading {
  readonly context: Context;
  /** The innermost open element that has a type. */
  readonly top: Frame | undefined;
  /** Hands the value of an element to its parent. */
  deliver(frame: Frame, value: unknown): void;
  /** Reads an element as an untyped tree, whose inner elements get `role`. `receive` gets it once it is complete. */
  capture(tag: StartTag, role: Role, receive: (element: XmlElement) => void): XmlElement;
}
