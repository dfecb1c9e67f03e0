// The fast path of writing. It gives the text that `write/emitter.ts` would for an object that it supports, and tells whether an
// object is one before any codec runs.

import { GREATER, QUOTE } from "../../xmlio/ascii.js";
import { EMPTY_END, LineBreaks } from "../../xmlio/write/name-markup.js";
import type { Piece, TextBuffer } from "../../xmlio/write/text-buffer.js";
import { TreeWriter } from "../../xmlio/write/tree-writer.js";
import type { XmlWriter } from "../../xmlio/write/writer.js";
import type { Codec } from "../codecs/codec.js";
import { type Formatting, formattingOf } from "../plan/formatting.js";
import { Item } from "../plan/item.js";
import type { Mapping } from "../plan/mapping.js";
import { placedAt } from "../plan/path.js";
import type { Bag, FieldPlan, Plan, ReferencePlan } from "../plan/plan.js";
import { allowsCount, countOf, isImplied } from "../plan/rules.js";
import type { Elements } from "../write/elements.js";
import { keyOf } from "../write/references.js";
import { DEEPEST } from "./generation.js";
import { type FieldWriter, Format, gather, type Order } from "./object-shape.js";
import { OtherAttributes } from "./other-attributes.js";
import { TagNames } from "./tag-names.js";
import { type Children, type Tags, tagsOf } from "./write-tables.js";

function isLeftOut({ hasDefault, field }: FieldWriter, value: unknown, formatting: Formatting | undefined): boolean {
  return hasDefault && isImplied(field, value, formatting);
}

/** The element that is being written at one depth. */
class Level {
  // These give the element's value and its place. An `Item` is made of them only for an error or the general path.
  value: unknown;
  field!: FieldPlan;
  /** The place of the value in its list, or -1. */
  index = -1;
  item: Item | undefined;
  /** The values of its object's properties. */
  readonly properties: unknown[] = [""];

  constructor(
    readonly above: Level | undefined,
    readonly depth: number,
    readonly lineBreak: Piece,
  ) {}
}

function indexOf({ index }: Level): number | undefined {
  return index < 0 ? undefined : index;
}

export class WriteLoop {
  private readonly out: TextBuffer;
  private readonly maxDepth: number;
  private readonly breaks: LineBreaks;
  private readonly names: TagNames;
  private readonly trees: TreeWriter;
  private readonly others: OtherAttributes;
  private readonly levels: Level[] = [];
  /** The level at which the general emitter has last called it. */
  private base: Level | undefined;

  constructor(
    mapping: Mapping,
    private readonly writer: XmlWriter,
    private readonly elements: Elements,
    /** Writes an item through the general emitter. */
    private readonly emit: (item: Item) => void,
    maxDepth: number,
  ) {
    // A simple child is written along with its parent, one level further down.
    this.maxDepth = Math.min(maxDepth - 1, DEEPEST);
    this.out = writer.out;
    this.breaks = new LineBreaks(writer);
    this.names = new TagNames(mapping, writer.prefixes, elements);
    this.trees = new TreeWriter(writer, this.breaks, this.maxDepth);
    this.others = new OtherAttributes(mapping, writer);
  }

  /** Writes an item for the general emitter, and tells whether it could. */
  element(item: Item): boolean {
    return this.at(item, (level) => {
      this.writer.beforeChildren();
      return this.object(tagsOf(item.slot, item.variant ?? item.slot), item.object, level);
    });
  }

  /** Writes the children of an item whose start tag the general emitter has written, and tells whether it could. */
  children(item: Item): boolean {
    return this.at(item, (level) => {
      const { properties } = level;
      const order = gather(item.plan, item.object, properties);
      if (order?.lacksDefault) return false;
      for (let writer = order?.children; writer !== undefined; writer = writer.next) {
        const children = writer.children as Children;
        const value = properties[writer.index];
        if (isLeftOut(writer, value, item.formatting)) continue;
        const isEmpty = children.repeated && Array.isArray(value) && value.length === 0;
        // The start tag stays open until an element is sure to follow, so that it can end with "/>".
        if (!isEmpty && supportsValue(children, value, item.formatting?.parts)) this.writer.beforeChildren();
        this.field(children, value, item.formatting?.parts, this.levelAt(level.depth + 1));
      }
      return order !== undefined;
    });
  }

  private at(item: Item, write: (level: Level) => boolean): boolean {
    if (item.depth >= this.maxDepth) return false;
    const outer = this.base;
    this.base = this.levelAt(item.depth);
    this.base.item = item;
    try {
      return write(this.base);
    } finally {
      this.base = outer;
    }
  }

  private levelAt(depth: number): Level {
    const { levels } = this;
    while (levels.length <= depth) levels.push(new Level(levels.at(-1), levels.length, this.breaks.at(levels.length)));
    return levels[depth];
  }

  /** Writes the value of a field. `parts` are those of the object that has it. */
  private field(children: Children, value: unknown, parts: Formatting["parts"], level: Level): void {
    level.field = children.field;
    if (!supportsValue(children, value, parts)) this.generalField(children.field, value, level);
    else if (!children.repeated) this.child(children, value, -1, level);
    else for (let i = 0; i < (value as unknown[]).length; i++) this.child(children, (value as unknown[])[i], i, level);
  }

  private child(children: Children, value: unknown, index: number, level: Level): void {
    const { kind } = children;
    level.value = value;
    level.index = index;
    if (kind === "object") {
      const tags = typeof value === "object" && value !== null ? children.tagsFor(value as Bag) : undefined;
      if (tags && this.object(tags, value as Bag, level)) return;
    } else if (kind === "tree" ? this.trees.write(value, level.depth) : this.simple(children, value, level)) return;
    this.general([this.itemAt(level)], level);
  }

  private simple({ only, leaf }: Children, value: unknown, level: Level): boolean {
    const name = value === undefined || value === null ? undefined : this.names.nameOf(only as Tags);
    if (name === undefined) return false;
    const { out } = this;
    const { reference, codec } = leaf as FieldPlan;
    try {
      const text = reference ? keyOf(reference, value) : (codec as Codec).format(value);
      out.piece(level.lineBreak);
      out.piece(name.start);
      if (text !== "") {
        out.char(GREATER);
        out.text(text);
      }
      out.piece(text === "" ? EMPTY_END : name.end);
      return true;
    } catch (error) {
      const parent = this.itemAt(level.above as Level);
      throw placedAt(error, { parent, field: level.field, index: indexOf(level), elided: undefined });
    }
  }

  /** Writes all values of a field through the general emitter. */
  private generalField(field: FieldPlan, value: unknown, level: Level): void {
    const items: Item[] = [];
    this.itemAt(level.above as Level).itemsOf(field, value, items);
    this.general(items, level);
  }

  private general(items: readonly Item[], { depth }: Level): void {
    this.writer.within(depth, () => {
      for (const item of items) this.emit(item);
    });
  }

  /** Writes an element, from the line break before it. To bail out, it writes nothing and gives false. */
  private object(tags: Tags, object: Bag, level: Level): boolean {
    const name = level.depth >= this.maxDepth || Array.isArray(object) ? undefined : this.names.nameOf(tags);
    if (name === undefined) return false;
    const formatting = formattingOf(object);
    if (formatting !== undefined && !this.supportsFormatting(formatting)) return false;
    const values = level.properties;
    const order = gather(tags.plan, object, values);
    if (order === undefined || !this.supports(order, values)) return false;
    const hasOthers = order.others >= 0 || formatting?.content !== undefined;
    if (hasOthers && !this.others.take(tags, formatting, order.others < 0 ? undefined : values[order.others]))
      return false;

    const { out } = this;
    out.piece(level.lineBreak);
    out.piece(name.start);
    if (tags.selector !== undefined) out.piece(tags.selector);
    if (order.attributes !== undefined) this.attributes(order.attributes, formatting, level);
    if (hasOthers) this.writeOthers(tags.plan, level);
    out.char(GREATER);
    const start = out.length;
    const { text } = order;
    if (text !== undefined) this.text(text, formatting, level);
    for (let writer = order.children; writer !== undefined; writer = writer.next)
      if (!isLeftOut(writer, values[writer.index], formatting))
        this.field(writer.children as Children, values[writer.index], formatting?.parts, this.levelAt(level.depth + 1));
    const isEmpty = out.length === start;
    if (isEmpty) out.length--;
    else if (text === undefined) out.piece(level.lineBreak);
    out.piece(isEmpty ? EMPTY_END : name.end);
    return true;
  }

  /** Whether formatting holds at most attributes, whose prefixes need no declaration. */
  private supportsFormatting({ content, layout, declarations, prefixes, referenceTexts }: Formatting): boolean {
    if (layout || declarations || referenceTexts || !this.writer.prefixes.bindsAll(prefixes)) return false;
    return !content || !(content.children || content.text !== undefined || content.refusals);
  }

  private supports({ bailsOut, qualified, counted }: Order, values: unknown[]): boolean {
    for (let list = counted; list !== undefined; list = list.next)
      if (!allowsCount(list.field, countOf(list.field, values[list.index]))) return false;
    for (let i = 0; qualified !== undefined && i < qualified.length; i++)
      if (this.names.leadOf(qualified[i]) === undefined) return false;
    return !bailsOut;
  }

  private attributes(first: FieldWriter, formatting: Formatting | undefined, level: Level): void {
    const { out } = this;
    let writer: FieldWriter | undefined = first;
    try {
      for (; writer !== undefined; writer = writer.next) {
        const value = level.properties[writer.index];
        if (isLeftOut(writer, value, formatting)) continue;
        const { format, lead } = writer;
        const isPositive = format === Format.double && typeof value === "number" && value > 0;
        if (isPositive && lead && value < Number.POSITIVE_INFINITY) {
          out.piece(lead);
          out.number(value);
          out.char(QUOTE);
          continue;
        }
        const text = this.textOf(writer, value, level);
        if (text === undefined) continue;
        if (lead) out.piece(lead);
        else out.markup(this.names.leadOf(writer.field) as string);
        out.attributeValue(text);
      }
    } catch (error) {
      throw placedAt(error, this.itemAt(level), writer?.field);
    }
  }

  private writeOthers({ anyAttributes }: Plan, level: Level): void {
    try {
      this.others.write();
    } catch (error) {
      throw placedAt(error, this.itemAt(level), anyAttributes);
    }
  }

  private text(writer: FieldWriter, formatting: Formatting | undefined, level: Level): void {
    const value = level.properties[writer.index];
    try {
      if (!isLeftOut(writer, value, formatting)) this.out.text(this.textOf(writer, value, level) ?? "");
    } catch (error) {
      throw placedAt(error, this.itemAt(level), writer.field);
    }
  }

  /** The text of a value, or undefined for a null that stands for absence. */
  private textOf({ format, field, codec }: FieldWriter, value: unknown, level: Level): string | undefined {
    if (format === Format.string && typeof value === "string") return value;
    if (format === Format.general || value === null)
      return this.elements.serialize(this.itemAt(level), field, value) as string | undefined;
    return codec ? codec.format(value) : keyOf(field.reference as ReferencePlan, value);
  }

  private itemAt(level: Level): Item {
    const { item: known, value, field } = level;
    const index = indexOf(level);
    if (level === this.base) return known as Item;
    const parent = this.itemAt(level.above as Level);
    if (known?.parent === parent && known.value === value && known.field === field && known.index === index)
      return known;
    level.item = new Item(parent, field, index, value);
    return level.item;
  }
}

/** Whether the fast path can take a field's items one by one. */
function supportsValue({ kind, repeated, field }: Children, value: unknown, parts: Formatting["parts"]): boolean {
  return kind !== "general" && (repeated ? Array.isArray(value) : value !== null) && !parts?.has(field.property);
}
