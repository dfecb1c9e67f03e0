import { FORBIDDEN_CHAR } from "../../xmlio/chars.js";
import { checkWritable, commentMarkup, instructionMarkup } from "../../xmlio/write/escape.js";
import type { XmlSink } from "../../xmlio/write/sink.js";
import { XmlName } from "../../xmlio/write/xml-name.js";
import type { FieldPlan } from "../plan/field-plan.js";
import { type Item, pathOf } from "../plan/item.js";
import type { Plan } from "../plan/plan.js";
import { type Origins, TREE_GROUP } from "../read/origins.js";
import type { Notes } from "../write/emitter.js";
import type { SourceElement } from "./source.js";

export interface DraftAttribute {
  name: XmlName;
  value: string | XmlName;
  field: FieldPlan | undefined;
  implied: boolean;
  leftover: boolean;
}

export interface Binding {
  prefix: string;
  uri: string;
  /** Whether the element declares it, or only relies on it. */
  declared: boolean;
}

const NONE: never[] = [];
const REMARK = new XmlName("remark");

/** An element as the model would have it now. */
export class Draft {
  readonly group: string;
  /** Undefined for a plain tree. */
  readonly plan: Plan | undefined;
  /** Whether it is an object of the model, and not a simple value. */
  readonly isObject: boolean;
  attributes: DraftAttribute[] = NONE;
  children: Draft[] = NONE;
  /** The text before it in its parent, and the text before its own end tag. */
  before = "";
  tail = "";
  /** Its whole text, if that is a qualified name. */
  qualifiedText: XmlName | undefined;
  textField: FieldPlan | undefined;
  /** A comment or an instruction that the user has put in a tree. */
  markup: string | undefined;
  /** The element of the opened text that it stands for. */
  source: SourceElement | undefined;

  // Where it is being put.
  depth = 0;
  /** Whether it is other than in its old place, under its old bindings. */
  displaced = false;
  /** The offset at which a new element is inserted. */
  at = 0;
  /** The line break and indentation before its tags, or undefined where white space must not be added. */
  indent: string | undefined;
  /** The element whose quotes and prefix a new one copies. */
  neighbour: SourceElement | undefined;

  constructor(
    readonly name: XmlName,
    readonly inline: boolean,
    /** Undefined below the top of a plain tree. */
    private readonly item: Item | undefined,
    readonly leftover: boolean,
    readonly bindings: Binding[],
  ) {
    this.group = item?.field.property ?? TREE_GROUP;
    this.plan = item?.plan.tree ? undefined : item?.plan;
    this.isObject = !item || item.object === item.value;
  }

  /** The path of what could not be written: an attribute that XML cannot hold, or else its text. */
  path(): string {
    const culprit = this.attributes.find(({ value }) => typeof value === "string" && FORBIDDEN_CHAR.test(value));
    return pathOf(this.item, (culprit?.field ?? this.textField)?.property);
  }

  /** All its own text. */
  text(): string {
    let text = "";
    for (const child of this.children) text += child.before;
    return text + this.tail;
  }
}

/** Gathers the emitter's output into drafts, and links each to the element that its object was read from. */
export class DraftBuilder implements XmlSink, Notes {
  root!: Draft;
  /** By ordinal: whether a draft stands for the element. */
  readonly claimed: Uint8Array;
  private readonly stack: Draft[] = [];
  private top!: Draft;
  private bindings: Binding[] = NONE;
  private item: Item | undefined;
  private field: FieldPlan | undefined;
  private implied = false;
  private inLeftover = false;

  constructor(
    private readonly origins: Origins,
    private readonly elements: SourceElement[],
  ) {
    this.claimed = new Uint8Array(elements.length);
  }

  element(item: Item): void {
    this.item = item;
  }

  value(field: FieldPlan, implied: boolean): void {
    if (field.kind === "text") this.top.textField = field;
    else this.field = field;
    this.implied = implied;
  }

  leftover(on: boolean): void {
    this.inLeftover = on;
  }

  declare(prefix: string, uri: string): void {
    this.bind({ prefix, uri, declared: true });
  }

  need(prefix: string, uri: string): void {
    this.bind({ prefix, uri, declared: false });
  }

  open(name: XmlName, inline: boolean, owner?: object): void {
    const draft = new Draft(name, inline, this.item, this.inLeftover, this.bindings);
    const ordinal = owner && this.origins.ordinalOf(owner);
    if (ordinal !== undefined) {
      draft.source = this.elements[ordinal];
      this.claimed[ordinal] = 1;
    }
    this.item = undefined;
    this.bindings = NONE;
    if (this.stack.length === 0) this.root = draft;
    else this.add(draft);
    this.stack.push(draft);
    this.top = draft;
  }

  attribute(name: XmlName, value: string | XmlName): void {
    if (typeof value !== "string" && !(value instanceof XmlName)) checkWritable(value);
    const attribute = { name, value, field: this.field, implied: this.implied, leftover: this.inLeftover };
    if (this.top.attributes === NONE) this.top.attributes = [attribute];
    else this.top.attributes.push(attribute);
    this.field = undefined;
    this.implied = false;
  }

  text(value: string | XmlName): void {
    if (value instanceof XmlName) this.top.qualifiedText = value;
    else this.top.tail += typeof value === "string" ? value : checkWritable(value);
  }

  comment(text: string): void {
    this.remark(commentMarkup(text));
  }

  instruction(target: string, data: string): void {
    this.remark(instructionMarkup(target, data));
  }

  close(): void {
    this.stack.pop();
    this.top = this.stack[this.stack.length - 1];
  }

  private bind(binding: Binding): void {
    if (this.bindings === NONE) this.bindings = [];
    this.bindings.push(binding);
  }

  private remark(markup: string): void {
    const draft = new Draft(REMARK, false, undefined, this.inLeftover, NONE);
    draft.markup = markup;
    this.add(draft);
  }

  private add(draft: Draft): void {
    const { top } = this;
    draft.before = top.tail;
    top.tail = "";
    if (top.children === NONE) top.children = [draft];
    else top.children.push(draft);
  }
}
