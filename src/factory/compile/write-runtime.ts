// The short way of writing. It gives the text that `write/emitter.ts` would for a usual object, and tells whether an
// object is one before any codec runs.

import { internalize } from "../../xmlio/scan/names.js";
import { escapeAttribute } from "../../xmlio/write/escape.js";
import { Piece, type TextBuffer } from "../../xmlio/write/text-buffer.js";
import type { XmlWriter } from "../../xmlio/write/writer.js";
import type { XmlName } from "../../xmlio/write/xml-name.js";
import { type Form, formOrBitsOf } from "../extras.js";
import type { Codec } from "../model.js";
import { Item, placedAt } from "../plan/item.js";
import type { Mapping } from "../plan/mapping.js";
import type { Bag, FieldPlan, Plan } from "../plan/plan.js";
import { isDefault } from "../write/content.js";
import type { Elements } from "../write/elements.js";
import { keyOf } from "../write/references.js";
import { ObjectShape, type Order, type Step } from "./object-shape.js";
import { OtherAttributes } from "./other-attributes.js";
import { EMPTY_END, GREATER, TreeText } from "./tree-text.js";
import type { Children, Spelling, Tags, Writers } from "./write-tables.js";

/** The short way calls itself for each level. Below this depth the plain emitter takes over, with its own stack. */
const DEEPEST = 200;
const MOST_SPELLINGS = 6;
const QUOTE = 0x22;

function isImplied({ mayBeImplied, field }: Step, value: unknown, explicit: number): boolean {
  return (
    mayBeImplied &&
    (explicit & field.bit) === 0 &&
    (field.absent === undefined ? isDefault(field, value) : Object.is(value, field.absent))
  );
}

function plainCopy({ fields }: Plan, object: Bag): Bag {
  const copy: Bag = {};
  for (const { property, kind } of fields.values()) if (kind !== "lookup") copy[property] = object[property];
  return copy;
}

export class WriteRuntime {
  private readonly out: TextBuffer;
  private readonly maxDepth: number;
  private readonly style: string;
  private readonly trees: TreeText;
  private readonly others: OtherAttributes;
  // By depth: the value that is being written, and its place. An Item is made of these only where one is needed.
  private readonly values: unknown[] = [];
  private readonly fields: FieldPlan[] = [];
  private readonly indexes: (number | undefined)[] = [];
  /** By depth: the values of the object that is being written. */
  private readonly properties: unknown[][] = [];
  private readonly items: (Item | undefined)[] = [];
  /** The depth at which the plain emitter has last called it. */
  private base = 0;
  /** By the mapping's prefix. */
  private readonly prefixes = new Map<string, { version: number; uri?: string; prefix?: string }>();

  constructor(
    mapping: Mapping,
    private readonly writers: Writers,
    private readonly writer: XmlWriter,
    private readonly elements: Elements,
    /** Writes an item through the plain emitter. */
    private readonly emit: (item: Item) => void,
    maxDepth: number,
  ) {
    // A simple child is written along with its parent, one level further down.
    this.maxDepth = Math.min(maxDepth - 1, DEEPEST);
    this.out = writer.out;
    this.style = writer.lineBreak(1);
    this.trees = new TreeText(writer, this.maxDepth);
    this.others = new OtherAttributes(mapping, writer);
  }

  /** The way in from the plain emitter. It tells whether the item is written. */
  enter(item: Item): boolean {
    const tags = this.writers.tagsOf(item.slot, item.variant ?? item.slot);
    this.writer.beforeChildren();
    const outer = this.base;
    this.base = item.depth;
    this.items[item.depth] = item;
    try {
      return this.object(tags, item.value, item.depth);
    } finally {
      this.base = outer;
    }
  }

  /** Writes the value of a field that holds one element. `parts` are those of the object that has the field. */
  private single(children: Children, value: unknown, parts: Form["parts"], depth: number): void {
    const { field } = children;
    if (children.kind === "plain" || value === null || parts?.has(field.property)) this.plainField(field, value, depth);
    else this.child(children, value, undefined, depth);
  }

  private list(children: Children, values: unknown, parts: Form["parts"], depth: number): void {
    const { field } = children;
    if (children.kind === "plain" || !Array.isArray(values) || parts?.has(field.property))
      this.plainField(field, values, depth);
    else for (let index = 0; index < values.length; index++) this.child(children, values[index], index, depth);
  }

  private child(children: Children, value: unknown, index: number | undefined, depth: number): void {
    const { field, kind } = children;
    if (kind === "object" && typeof value === "object" && value !== null) {
      this.values[depth] = value;
      this.fields[depth] = field;
      this.indexes[depth] = index;
      const tags = children.tags ?? this.writers.tagsFor(field, value as Bag);
      if (tags && this.object(tags, value, depth)) return;
    } else if (
      kind === "tree" ? this.trees.write(value, depth) : kind === "simple" && this.simple(children, value, index, depth)
    )
      return;
    this.plainChild(field, value, index, depth);
  }

  private simple({ field, tags, leaf }: Children, value: unknown, index: number | undefined, depth: number): boolean {
    if (value === undefined || value === null || !this.prepare(tags as Tags, depth)) return false;
    const { out } = this;
    const { reference, codec } = leaf as FieldPlan;
    const { starts, end } = (tags as Tags).current;
    try {
      const text = reference ? keyOf(reference, value) : (codec as Codec).format(value);
      out.piece(starts[depth]);
      if (text !== "") {
        out.char(GREATER);
        out.text(text);
      }
      out.piece(text === "" ? EMPTY_END : end);
      return true;
    } catch (error) {
      throw placedAt(error, { parent: this.itemAt(depth - 1), field, index, elided: undefined });
    }
  }

  private plainChild(field: FieldPlan, value: unknown, index: number | undefined, depth: number): void {
    const item = new Item(this.itemAt(depth - 1), field, index, value);
    this.writer.within(depth, () => this.emit(item));
  }

  /** Writes all values of a field through the plain emitter. */
  private plainField(field: FieldPlan, value: unknown, depth: number): void {
    const items: Item[] = [];
    this.itemAt(depth - 1).itemsOf(field, value, items);
    this.writer.within(depth, () => {
      for (const item of items) this.emit(item);
    });
  }

  /** Makes `tags` right for this place, and tells whether that needs no declaration. */
  private prepare(tags: Tags, depth: number): boolean {
    if (tags.version !== this.writer.prefixes.version && !this.spell(tags)) return false;
    if (tags.current.starts.length <= depth) this.indent(tags.current, depth);
    return true;
  }

  /** What comes before the value of an attribute in a namespace, or undefined if that needs a declaration. */
  private leadOf(field: FieldPlan): string | undefined {
    const name = this.elements.nameOf(field);
    const { prefixes } = this.writer;
    return prefixes.knows(name, false) ? ` ${prefixes.attribute(name)}="` : undefined;
  }

  private writeOthers({ anyAttributes }: Plan, depth: number): void {
    try {
      this.others.write();
    } catch (error) {
      throw placedAt(error, this.itemAt(depth), anyAttributes);
    }
  }

  /** Writes an element, from the line break before it. For an unusual object it writes nothing, and gives false. */
  private object(tags: Tags, object: unknown, depth: number): boolean {
    if (depth >= this.maxDepth || Array.isArray(object) || !this.prepare(tags, depth)) return false;
    const found = formOrBitsOf(object as Bag);
    const form = typeof found === "object" ? found : undefined;
    if (form && (form.content || form.layout || form.declarations || form.prefixes || form.spellings)) return false;
    const { plan } = tags.member;
    this.properties[depth] ??= [""];
    const values = this.properties[depth];
    const order = this.gather(plan, object as Bag, values);
    if (!order || !this.isUsual(plan, order, values, form)) return false;

    const { out } = this;
    const spelling = tags.current;
    const explicit = form ? form.explicit : ((found as number | undefined) ?? 0);
    out.piece(spelling.starts[depth]);
    for (const { step, index } of order.attributes)
      if (!isImplied(step, values[index], explicit)) this.attribute(step, values[index], depth);
    if (order.others >= 0) this.writeOthers(plan, depth);
    out.char(GREATER);
    const start = out.length;
    if (order.text && !isImplied(order.text.step, values[order.text.index], explicit))
      this.text(order.text.step, values[order.text.index], depth);
    const isInline = out.length > start;
    for (const { step, index } of order.children) {
      const children = step.children as Children;
      if (step.field.repeated) this.list(children, values[index], form?.parts, depth + 1);
      else if (!isImplied(step, values[index], explicit)) this.single(children, values[index], form?.parts, depth + 1);
    }
    const isEmpty = out.length === start;
    if (isEmpty) out.length--;
    out.piece(isEmpty ? EMPTY_END : isInline ? spelling.end : spelling.ends[depth]);
    return true;
  }

  /** Puts the values that an object has into `values`, and tells which fields they are. Empty lists are left out. */
  private gather(plan: Plan, object: Bag, values: unknown[]): Order | undefined {
    let shape = ObjectShape.of(plan) ?? undefined;
    let count = 0;
    // The properties of an instance may be accessors, which `in` would not find.
    const source = Object.getPrototypeOf(object) === Object.prototype || !shape ? object : plainCopy(plan, object);
    const { collections } = plan;
    let lists = 0;
    for (const key in source) {
      const value = source[key];
      const isList = lists < collections.length && key === collections[lists].property;
      if (isList) lists++;
      if (shape === undefined || value === undefined || (isList && Array.isArray(value) && value.length === 0))
        continue;
      shape = shape.next !== undefined && shape.next.key === key ? shape.next : shape.followedBy(key);
      values[count++] = value;
    }
    return shape?.order;
  }

  private isUsual(plan: Plan, order: Order, values: unknown[], form: Form | undefined): boolean {
    if (order.lacksRequired || (order.text && order.children.length > 0)) return false;
    for (const { step } of order.watched) if (step.isUnusual || this.leadOf(step.field) === undefined) return false;
    return order.others < 0 || this.others.take(plan, values[order.others] as Bag, form);
  }

  private attribute(step: Step, value: unknown, depth: number): void {
    const { out } = this;
    try {
      const isNumber =
        step.way === "double" && typeof value === "number" && value > 0 && value < Number.POSITIVE_INFINITY;
      const text = isNumber ? "" : this.textOf(step, value, depth);
      if (text === undefined) return;
      if (step.lead) out.piece(step.lead);
      else out.markup(this.leadOf(step.field) as string);
      if (!isNumber) out.attributeValue(text);
      else {
        out.number(value);
        out.char(QUOTE);
      }
    } catch (error) {
      throw placedAt(error, this.itemAt(depth), step.field);
    }
  }

  private text(step: Step, value: unknown, depth: number): void {
    try {
      this.out.text(this.textOf(step, value, depth) ?? "");
    } catch (error) {
      throw placedAt(error, this.itemAt(depth), step.field);
    }
  }

  /** Undefined for a null that stands for absence. */
  private textOf({ way, field }: Step, value: unknown, depth: number): string | undefined {
    if (way === "string" && typeof value === "string") return value;
    if (way === "general" || value === null)
      return this.elements.spell(this.itemAt(depth), field, value) as string | undefined;
    return field.reference ? keyOf(field.reference, value) : (field.codec as Codec).format(value);
  }

  private itemAt(depth: number): Item {
    const known = this.items[depth];
    if (depth === this.base) return known as Item;
    const parent = this.itemAt(depth - 1);
    const [value, field, index] = [this.values[depth], this.fields[depth], this.indexes[depth]];
    if (known?.parent === parent && known.value === value && known.field === field && known.index === index)
      return known;
    const item = new Item(parent, field, index, value);
    this.items[depth] = item;
    return item;
  }

  private indent({ starts, ends, qualified, selector }: Spelling, depth: number): void {
    while (starts.length <= depth) {
      const lineBreak = this.writer.lineBreak(starts.length);
      starts.push(new Piece(`${lineBreak}<${qualified}${selector}`));
      ends.push(new Piece(`${lineBreak}</${qualified}>`));
    }
  }

  private spell(tags: Tags): boolean {
    const name = tags.slot.name as XmlName;
    const { style } = this;
    const prefix = this.prefixOf(name);
    const selector = tags.member === tags.slot ? "" : this.selectorOf(tags);
    if (prefix === undefined || selector === undefined) return false;
    tags.version = this.writer.prefixes.version;
    if (prefix === tags.current.prefix && selector === tags.current.selector && style === tags.current.style)
      return true;
    // Documents spell a name in a few ways, and take turns.
    const known = tags.earlier.find(
      (each) => each.prefix === prefix && each.selector === selector && each.style === style,
    );
    const qualified = prefix === "" ? name.local : `${prefix}:${name.local}`;
    tags.current = known ?? {
      prefix,
      selector,
      style,
      qualified,
      starts: [],
      ends: [],
      end: new Piece(`</${qualified}>`),
    };
    if (!known) tags.earlier = [tags.current, ...tags.earlier.slice(0, MOST_SPELLINGS)];
    return true;
  }

  /** The prefix that the names of a namespace get here, or undefined if they need a declaration. */
  private prefixOf(name: XmlName): string | undefined {
    const { prefixes } = this.writer;
    const known = this.prefixes.get(name.prefix);
    if (known?.version === prefixes.version && known.uri === name.uri) return known.prefix;
    const versioned = this.elements.versioned(name);
    const spelled = prefixes.knows(versioned, true) ? prefixes.element(versioned) : undefined;
    const prefix = spelled === undefined ? undefined : internalize(spelled.slice(0, Math.max(spelled.indexOf(":"), 0)));
    this.prefixes.set(name.prefix, { version: prefixes.version, uri: name.uri, prefix });
    return prefix;
  }

  private selectorOf({ slot, member }: Tags): string | undefined {
    const { prefixes } = this.writer;
    const attribute = slot.plan.variants?.attribute;
    if (!attribute || member.label === "") return "";
    const type = member.name && this.elements.versioned(member.name);
    const isMapped =
      member.plan.attributeByName.has(attribute.local) || (attribute.uri === "" && member.plan.anyAttributes);
    if (isMapped || !prefixes.knows(attribute, false) || (type && !prefixes.knows(type, true))) return undefined;
    return ` ${prefixes.attribute(attribute)}="${type ? prefixes.value(type) : escapeAttribute(member.label)}"`;
  }
}
