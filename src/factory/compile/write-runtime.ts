// The short way of writing. It gives the text that `write/emitter.ts` would for a usual object, and tells whether an
// object is one before any codec runs.

import { GREATER, QUOTE } from "../../xmlio/ascii.js";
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
import { gather, type Order, type Present, type Step, Way } from "./object-shape.js";
import { OtherAttributes } from "./other-attributes.js";
import { EMPTY_END, TreeText } from "./tree-text.js";
import { type Children, type Spelling, type Tags, tagsOf } from "./write-tables.js";

/** The short way calls itself for each level. Below this depth the plain emitter takes over, with its own stack. */
const DEEPEST = 200;
const MOST_SPELLINGS = 6;

function isImplied({ mayBeImplied, field }: Step, value: unknown, explicit: number): boolean {
  return mayBeImplied && (explicit & field.bit) === 0 && isDefault(field, value);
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
    const tags = tagsOf(item.slot, item.variant ?? item.slot);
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

  /** Writes the value of a field. `parts` are those of the object that has it. */
  private field(children: Children, value: unknown, parts: Form["parts"], depth: number): void {
    const { field } = children;
    const isUsual = field.repeated ? Array.isArray(value) : value !== null;
    if (children.kind === "plain" || !isUsual || parts?.has(field.property)) this.plainField(field, value, depth);
    else if (!field.repeated) this.child(children, value, undefined, depth);
    else for (let i = 0; i < (value as unknown[]).length; i++) this.child(children, (value as unknown[])[i], i, depth);
  }

  private child(children: Children, value: unknown, index: number | undefined, depth: number): void {
    const { field, kind } = children;
    if (kind === "object" && typeof value === "object" && value !== null) {
      this.values[depth] = value;
      this.fields[depth] = field;
      this.indexes[depth] = index;
      const tags = children.tagsFor(value as Bag);
      if (tags && this.object(tags, value, depth)) return;
    } else if (
      kind === "tree" ? this.trees.write(value, depth) : kind === "simple" && this.simple(children, value, index, depth)
    )
      return;
    this.plainChild(field, value, index, depth);
  }

  private simple(
    { field, only: tags, leaf }: Children,
    value: unknown,
    index: number | undefined,
    depth: number,
  ): boolean {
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
    if (form !== undefined && !this.isUsualForm(form)) return false;
    const { properties } = this;
    while (properties.length <= depth) properties.push([""]);
    const values = properties[depth];
    const order = gather(tags.member.plan, object as Bag, values);
    if (order === undefined || !this.isUsual(order)) return false;
    const hasOthers = order.others >= 0 || form?.content !== undefined;
    if (hasOthers && !this.others.take(tags, form, order.others < 0 ? undefined : values[order.others])) return false;

    const { out } = this;
    const spelling = tags.current;
    const explicit = form ? form.explicit : ((found as number | undefined) ?? 0);
    out.piece(spelling.starts[depth]);
    this.attributes(order.attributes, values, explicit, depth);
    if (hasOthers) this.writeOthers(tags.member.plan, depth);
    const { text, children } = order;
    if (text === undefined && children.length === 0) {
      out.piece(EMPTY_END);
      return true;
    }
    out.char(GREATER);
    const start = out.length;
    if (text && !isImplied(text.step, values[text.index], explicit)) this.text(text.step, values[text.index], depth);
    for (let i = 0; i < children.length; i++) {
      const { step, index } = children[i];
      if (!isImplied(step, values[index], explicit))
        this.field(step.children as Children, values[index], form?.parts, depth + 1);
    }
    const isEmpty = out.length === start;
    if (isEmpty) out.length--;
    out.piece(isEmpty ? EMPTY_END : text ? spelling.end : spelling.ends[depth]);
    return true;
  }

  /** Whether a form holds at most attributes, whose prefixes need no declaration. */
  private isUsualForm({ content, layout, declarations, prefixes, spellings }: Form): boolean {
    if (layout || declarations || spellings || !this.writer.prefixes.bindsAll(prefixes)) return false;
    return !content || !(content.children || content.text !== undefined || content.refusals);
  }

  private isUsual({ isUnusual, qualified }: Order): boolean {
    for (let i = 0; i < qualified.length; i++) if (this.leadOf(qualified[i]) === undefined) return false;
    return !isUnusual;
  }

  private attributes(attributes: readonly Present[], values: unknown[], explicit: number, depth: number): void {
    const { out } = this;
    let i = 0;
    try {
      for (; i < attributes.length; i++) {
        const { step, index } = attributes[i];
        const value = values[index];
        if (isImplied(step, value, explicit)) continue;
        const { way, lead } = step;
        if (way === Way.double && lead && typeof value === "number" && value > 0 && value < Number.POSITIVE_INFINITY) {
          out.piece(lead);
          out.number(value);
          out.char(QUOTE);
          continue;
        }
        const text = way === Way.string && typeof value === "string" ? value : this.textOf(step, value, depth);
        if (text === undefined) continue;
        if (lead) out.piece(lead);
        else out.markup(this.leadOf(step.field) as string);
        out.attributeValue(text);
      }
    } catch (error) {
      throw placedAt(error, this.itemAt(depth), attributes[i].step.field);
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
    if (way === Way.general || value === null)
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
