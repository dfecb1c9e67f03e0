import type { PrefixScope } from "../../xmlio/namespaces.js";
import { getOwn } from "../../xmlio/own-property.js";
import { internalize } from "../../xmlio/scan/names.js";
import { escapeAttribute } from "../../xmlio/write/escape.js";
import { Piece, type TextBuffer } from "../../xmlio/write/text-buffer.js";
import type { XmlWriter } from "../../xmlio/write/writer.js";
import type { XmlName } from "../../xmlio/write/xml-name.js";
import { qname } from "../codecs/qname.js";
import { BoundRecord, type Form } from "../extras.js";
import type { Codec } from "../model.js";
import { Item, placedAt } from "../plan/item.js";
import type { Mapping } from "../plan/mapping.js";
import type { Bag, FieldPlan, Member, Plan, Slot } from "../plan/plan.js";
import type { Elements } from "../write/elements.js";
import { keyOf } from "../write/references.js";
import { EMPTY_END, GREATER, piecesOf, TreeText } from "./tree-text.js";

/** Writes an element, from the line break before it. For an unusual object it writes nothing, and gives false. */
export type WriteElement = (run: WriteRuntime, object: unknown, tags: Tags, depth: number) => boolean;

/** The tags of an element with one prefix and one style of indentation. */
interface Spelling {
  prefix: string | undefined;
  /** The attribute that tells the variant. */
  selector: string;
  /** A line break and one level of indentation. */
  style: string;
  qualified: string;
  /** By depth: the start tag without its bracket, and the end tag, each on a new line. */
  starts: Piece[];
  ends: Piece[];
  end: Piece;
}

const UNSPELLED: Spelling = {
  prefix: undefined,
  selector: "",
  style: "",
  qualified: "",
  starts: [],
  ends: [],
  end: new Piece(""),
};
const MOST_SPELLINGS = 6;

/** The tags of one element name and type. */
export class Tags {
  write: WriteElement | undefined;
  /** The state of the writer's prefixes that `current` holds for. */
  version = -1;
  current = UNSPELLED;
  earlier: Spelling[] = [];

  constructor(
    readonly slot: Slot,
    readonly member: Member,
  ) {}
}

/** Whether a value's text depends on nothing but the value. */
export function standsAlone({ reference, codec }: FieldPlan): boolean {
  return reference ? !reference.paths && !reference.many : codec !== qname && !codec?.cdata;
}

/** How the values of one field are written. */
export class Children {
  readonly kind: "object" | "tree" | "simple" | "plain";
  /** Undefined where the values choose among several names or types. */
  readonly tags: Tags | undefined;
  /** The text of a simple element. */
  readonly leaf: FieldPlan | undefined;

  constructor(readonly field: FieldPlan) {
    const [slot, other] = field.slots;
    const type = slot.type?.kind;
    const isSimple = (type === "codec" || type === "reference") && slot.tag === undefined;
    if (field.kind === "map") this.kind = "plain";
    else if (other || type === "variants" || type === "object") this.kind = "object";
    else if (type === "any") this.kind = "tree";
    else this.kind = isSimple && standsAlone(slot.plan.text as FieldPlan) ? "simple" : "plain";
    this.tags = other || type === "variants" ? undefined : new Tags(slot, slot);
    this.leaf = this.kind === "simple" ? slot.plan.text : undefined;
  }
}

/** What the generated writers of one mapping share. */
export interface Writers {
  writerOf(plan: Plan): WriteElement;
  tagsOf(slot: Slot, member: Member): Tags;
  /** The tags of a value of a field, if its `$element` and `$type` say that it is an object of one type. */
  tagsFor(field: FieldPlan, value: Bag): Tags | undefined;
}

/** How a name in a record of `x.anyAttributes` is written. */
interface OtherName {
  prefix: string;
  local: string;
  lead: Piece;
  /** The last type that has no field of this name. */
  plan: Plan | undefined;
  /** What the prefix was last checked for. */
  version: number;
  bindings: PrefixScope | undefined;
}

/** Generated code calls itself for each level. Below this depth the plain emitter takes over, with its own stack. */
const DEEPEST = 200;
const MOST_OTHERS = 16;

/** What generated writers call for all that does not depend on the type, and the state of one writing. */
export class WriteRuntime {
  readonly out: TextBuffer;
  private readonly maxDepth: number;
  private readonly style: string;
  private readonly trees: TreeText;
  // By depth: the value that generated code is writing, and its place. An Item is made of these only where one is needed.
  private readonly values: unknown[] = [];
  private readonly fields: FieldPlan[] = [];
  private readonly indexes: (number | undefined)[] = [];
  private readonly items: (Item | undefined)[] = [];
  /** The depth at which the plain emitter has last called generated code. */
  private base = 0;
  private readonly otherNames = new Map<string, OtherName | undefined>();
  /** By the mapping's prefix. */
  private readonly prefixes = new Map<string, { version: number; uri?: string; prefix?: string }>();
  private readonly otherNamesHere: OtherName[] = [];
  private readonly otherValues: string[] = [];
  private otherCount = 0;

  constructor(
    private readonly mapping: Mapping,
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
  single(children: Children, value: unknown, parts: Form["parts"], depth: number): void {
    const { field } = children;
    if (children.kind === "plain" || value === null || parts?.has(field.property)) this.plainField(field, value, depth);
    else this.child(children, value, undefined, depth);
  }

  list(children: Children, values: unknown, parts: Form["parts"], depth: number): void {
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
  leadOf(field: FieldPlan): string | undefined {
    const name = this.elements.nameOf(field);
    const { prefixes } = this.writer;
    return prefixes.knows(name, false) ? ` ${prefixes.attribute(name)}="` : undefined;
  }

  /** A value that depends on its place or may be absent after all, such as a path or a null. */
  spellValue(field: FieldPlan, value: unknown, depth: number): string | undefined {
    return this.elements.spell(this.itemAt(depth), field, value) as string | undefined;
  }

  /** Whether all attributes in a record of `x.anyAttributes` are usual. `writeOthers` then writes them. */
  takeOthers(plan: Plan, record: Bag, form: Form | undefined): boolean {
    if (typeof record !== "object" || record === null) return false;
    const { otherNamesHere: names, otherValues: values } = this;
    const bindings = BoundRecord.bindingsOf(record) ?? form?.bindings;
    let count = 0;
    for (const qualified in record) {
      const name = this.otherName(qualified, bindings);
      const value = record[qualified];
      if (!name || typeof value !== "string" || count === MOST_OTHERS) return false;
      if (name.plan !== plan && plan.attributeByName.has(name.local)) return false;
      name.plan = plan;
      for (let i = 0; i < count; i++) if (names[i].local === name.local) return false;
      const colon = value.indexOf(":");
      if (colon > 0 && !this.isBoundAsRead(value.slice(0, colon).trimStart(), bindings)) return false;
      names[count] = name;
      values[count++] = value;
    }
    this.otherCount = count;
    return true;
  }

  writeOthers(): void {
    for (let i = 0; i < this.otherCount; i++) {
      this.out.piece(this.otherNamesHere[i].lead);
      this.out.attributeValue(this.otherValues[i]);
    }
  }

  /** An error with the path of the attribute or text that was being written. */
  placed(error: unknown, depth: number, field: FieldPlan | undefined): unknown {
    return placedAt(error, this.itemAt(depth), field);
  }

  private object(tags: Tags, value: unknown, depth: number): boolean {
    if (depth >= this.maxDepth || Array.isArray(value) || !this.prepare(tags, depth)) return false;
    tags.write ??= this.writers.writerOf(tags.member.plan);
    return tags.write(this, value, tags, depth);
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

  /** Undefined for a name that is no plain attribute, or whose prefix would have to be declared. */
  private otherName(qualified: string, bindings: PrefixScope | undefined): OtherName | undefined {
    let name = this.otherNames.get(qualified);
    if (!name) {
      const pieces = piecesOf(qualified);
      // "type" may be the attribute that tells the variant.
      if (!pieces || pieces.local === "type") return undefined;
      name = { prefix: pieces.prefix, local: pieces.local, lead: pieces.lead, plan: undefined, version: -1, bindings };
      this.otherNames.set(qualified, name);
    }
    const { prefixes } = this.writer;
    if (name.prefix === "" || (name.version === prefixes.version && name.bindings === bindings)) return name;
    const here = prefixes.lookup(name.prefix);
    const meant = bindings?.lookup(name.prefix) ?? getOwn(this.mapping.prefixes, name.prefix) ?? here;
    if (here === undefined || here !== meant) return undefined;
    name.version = prefixes.version;
    name.bindings = bindings;
    return name;
  }

  private isBoundAsRead(prefix: string, bindings: PrefixScope | undefined): boolean {
    const uri = bindings?.lookup(prefix);
    return uri === undefined || uri === this.writer.prefixes.lookup(prefix);
  }
}
