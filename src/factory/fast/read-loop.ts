// The fast path of reading. It does what the general reader does for an element that it supports, and else bails out. One loop serves
// every type, so it is optimized early and once. What differs between types is in tables and generated constructors.

import { appended } from "../../xmlio/appended.js";
import { isBlank } from "../../xmlio/chars.js";
import type { Name } from "../../xmlio/events.js";
import type { ScannedName } from "../../xmlio/scan/names.js";
import { pullTree, TreeSpans } from "../../xmlio/scan/pull-tree.js";
import { type Puller, Stop } from "../../xmlio/scan/puller.js";
import type { XmlElement } from "../../xmlio/tree.js";
import { string } from "../codecs/text.js";
import { attachFormatting } from "../plan/formatting.js";
import type { Bag, FieldPlan, Member, Plan, ReferencePlan, Slot, VariantsPlan } from "../plan/plan.js";
import { allowsCount } from "../plan/rules.js";
import { variantOf } from "../read/choose.js";
import type { Context } from "../read/context.js";
import type { Frame } from "../read/frame.js";
import { type KeyScope, Link, scopeBelow, Target } from "../read/links.js";
import type { Origins, Role } from "../read/origins.js";
import { isAbsentText, isMoreThanKey, keepAttribute, newRecord, refer } from "../read/values.js";
import type { Finish } from "./constructors.js";
import { DEEPEST } from "./generation.js";
import type { Child, ReadTables, TypeTable } from "./read-tables.js";
import { TagReader } from "./tag-reader.js";
import type { TagShape } from "./tag-shape.js";

/** Stands for an empty list, which `appended` never changes. */
const NO_ITEMS: unknown[] = [];

let epochs = 0;

function roleOf(slot: Slot, plan: Plan): Role {
  return plan.transparent && slot.tag === undefined ? "part" : "object";
}

export class ReadLoop {
  /** The innermost element that it had opened when it bailed out. */
  stoppedIn: Frame | undefined;
  /** Whether it has taken the end tag of that element, which it could not complete. */
  isAtEnd = false;
  private readonly origins: Origins | undefined;
  private readonly maxDepth: number;
  /** The scope of the keys and the references of the element that is being read. */
  private keyScope: KeyScope | undefined;
  /** What is noted on names and shapes about their namespaces holds while this stays the same. */
  private epoch = 0;
  private changes = -1;
  private version = -1;
  private readonly tag: TagReader;
  private readonly treeSpans = new TreeSpans();

  constructor(
    private readonly puller: Puller,
    private readonly context: Context,
    private readonly tables: ReadTables,
  ) {
    this.origins = context.origins;
    this.tag = new TagReader(puller, context);
    this.maxDepth = Math.min(puller.maxDepth, DEEPEST);
  }

  /** Reads the next children of an element that the general reader has opened. */
  resume(frame: Frame): this {
    this.stoppedIn = undefined;
    this.isAtEnd = false;
    this.keyScope = frame.scope;
    this.children(frame, this.tableOf(frame.plan), this.puller.openNames.length, true);
    return this;
  }

  /** Reads one element. Returns undefined to bail out to the general reader. */
  private element(parent: Frame, name: ScannedName, first: TagShape, depth: number): Bag | undefined {
    const { puller, origins } = this;
    const start = puller.base + puller.token;
    const shape = this.tag.read(first, this.epoch);
    if (shape === undefined) return undefined;
    const { slot, plan } = shape;
    const frame = parent.below();
    frame.reset(name, "", start, slot, plan, this.keyScope);
    frame.seen = shape.seen;
    frame.explicit = shape.explicit;
    const make = shape.make ?? shape.generate(this.tables.constructors);
    const bag = make(this.tag.values, shape.hasOthers ? newRecord(frame) : undefined);
    frame.bag = bag;
    if (shape.special !== undefined) this.addSpecial(frame, shape.special);
    if (origins) frame.ordinal = origins.open(start, roleOf(slot, plan), slot, shape.member, bag);
    const isEmpty = puller.stop === Stop.elementEnd;
    if (isEmpty && shape.isWhole && this.registered(frame)) {
      shape.finish?.(bag, undefined, shape.seen);
      this.close(frame, shape.explicit);
      return bag;
    }
    const table = (plan.readTable as TypeTable | undefined) ?? this.tableOf(plan);
    const isAtEnd = isEmpty || (table.text ? this.text(frame) : this.children(frame, table, depth, false));
    if (isAtEnd && this.end(frame, table, shape.finish)) return bag;
    this.stoppedIn ??= frame;
    this.isAtEnd ||= isAtEnd;
    return undefined;
  }

  /** Notes the references among a tag's attributes, and keeps the unknown ones. */
  private addSpecial(frame: Frame, attributes: readonly TagShape[]): void {
    const { values, starts } = this.tag;
    for (let i = 0; i < attributes.length; i++) {
      const { field, index, name } = attributes[i];
      if (field) refer(frame, field, values[index] as string, starts[index]);
      else if (this.context.keeps) keepAttribute(frame, name as Name, values[index] as string);
    }
  }

  /** Reads the text of an element, and tells whether it has taken the end tag too. */
  private text(frame: Frame): boolean {
    const text = this.puller.text(frame.name as ScannedName);
    if (text !== undefined) frame.text = text;
    return text !== undefined;
  }

  /** Reads children up to the first that it does not support, and tells whether it has come to the end tag. */
  private children(frame: Frame, table: TypeTable, depth: number, isResumed: boolean): boolean {
    const { puller } = this;
    const { layout } = frame;
    const bag = frame.bag as Bag;
    // The property whose list is being filled. The list goes into the object when the next field starts.
    let filling: string | undefined;
    let list: unknown[] = NO_ITEMS;
    let name = puller.child(frame.name as ScannedName);
    for (; name !== undefined; name = puller.child(frame.name as ScannedName)) {
      const id = name.epoch === this.epoch ? name.id : this.identify(name);
      const child =
        (id < table.children.length ? table.children[id] : undefined) ?? this.wildcardFor(frame, name, table);
      if (child === undefined || depth >= this.maxDepth) break;
      const { field, property, repeated, rank } = child;
      const mayBeTaken = !repeated && (rank === frame.rank || layout !== undefined);
      if (rank < frame.rank || (mayBeTaken && bag[property] !== undefined)) break;
      if (repeated && property !== filling) {
        if (filling !== undefined) bag[filling] = list;
        filling = property;
        list = isResumed ? (bag[property] as unknown[]) : NO_ITEMS;
      }
      if (frame.inner !== undefined) {
        if (child.kind === "variant") break;
        this.keyScope = scopeBelow(frame, child.slot.plan);
      }
      const value = this.child(frame, name, child, repeated ? list.length : -1, depth + 1);
      if (value === undefined) break;
      frame.rank = rank;
      layout?.push(field);
      if (repeated) {
        list = appended(list, value);
        // References in the object's own list may be resolved at any time, so a copy must replace it at once.
        if (isResumed) bag[property] = list;
      } else {
        bag[property] = value;
        frame.seen |= child.bit;
        frame.explicit |= child.explicit;
      }
    }
    if (filling !== undefined && list !== NO_ITEMS) bag[filling] = list;
    return name === undefined && puller.stop === Stop.elementEnd;
  }

  private wildcardFor(parent: Frame, name: Name, { wildcard }: TypeTable): Child | undefined {
    if (!wildcard || parent.plan.slotByName.has(name.local)) return undefined;
    const { scope } = this.puller;
    const uri = scope.lookup(name.prefix);
    const isForeign = uri !== "" && uri !== scope.lookup(parent.name.prefix);
    return wildcard.slot.label === "*" || isForeign ? wildcard : undefined;
  }

  private child(parent: Frame, name: ScannedName, child: Child, index: number, depth: number): unknown {
    const { kind, slot } = child;
    if (kind === "object") return this.object(parent, name, child, slot, depth);
    if (kind === "reference") return this.reference(name, parent.bag as Bag, slot, index);
    if (kind === "variant") return this.variant(parent, name, child, depth);
    if (kind === "value") return this.value(name, slot);
    if (kind === "tree") return this.tree(name, slot, depth);
    const wrapper = kind === "wrapper" ? this.object(parent, name, child, slot, depth) : undefined;
    if (wrapper !== undefined) parent.ensureFormatting().addPart(child.field, 0, wrapper);
    return wrapper?.value;
  }

  /** `member` is the slot itself, or the fallback of its variants. */
  private object(parent: Frame, name: ScannedName, child: Child, member: Member, depth: number): Bag | undefined {
    if (child.shape === undefined) child.shape = child.shapeOf(member);
    return child.shape === null ? undefined : this.element(parent, name, child.shape, depth);
  }

  /** Reads an element whose type an attribute chooses, as in `<shape xsi:type="Circle">`. */
  private variant(parent: Frame, name: ScannedName, child: Child, depth: number): Bag | undefined {
    const { puller } = this;
    const variants = child.slot.plan.variants as VariantsPlan;
    const { at } = puller;
    if (variants.qualified && variants.fallback) {
      // Most have no xsi:type. At one that has, reading it as the fallback stops before it has done anything.
      this.tag.metSelector = false;
      const object = this.object(parent, name, child, variants.fallback, depth);
      if (object !== undefined || this.stoppedIn || !(this.tag.metSelector || child.shape === null)) return object;
      puller.restartTag(name, at);
    }
    const member = this.selected(name, variants);
    const shape = member && child.shapeOf(member);
    puller.restartTag(name, at);
    return shape ? this.element(parent, name, shape, depth) : undefined;
  }

  /** Looks ahead through the tag for the attribute that chooses. */
  private selected(name: ScannedName, variants: VariantsPlan): Member | undefined {
    const { puller } = this;
    const { local, uri } = variants.attribute;
    let value: string | undefined;
    for (let each = puller.attribute(undefined); each; each = puller.attribute(undefined)) {
      if (each.declares !== undefined) return undefined;
      if (each.local === local && (each.prefix === "" ? "" : this.namespaceOf(each)) === uri)
        value ??= puller.borrowed();
    }
    return puller.stop === Stop.bailOut ? undefined : variantOf(this.context, variants, name, value);
  }

  private tree(name: ScannedName, slot: Slot, depth: number): XmlElement | undefined {
    const { puller, origins } = this;
    const { token } = puller;
    const tree = pullTree(puller, name, this.maxDepth - depth + 1, origins && this.treeSpans);
    puller.token = token;
    if (!origins || !tree) this.treeSpans.flush();
    else
      this.treeSpans.flush((element, offset) => {
        const own = element === tree ? slot : undefined;
        if (element) origins.open(puller.base + offset, "tree", own, own, element);
        else origins.outline.close(puller.base + offset);
      });
    return tree;
  }

  private value(name: ScannedName, slot: Slot): unknown {
    const text = this.onlyText(name);
    const value =
      text === undefined || slot.type === string ? text : this.tag.convert(slot.plan.text as FieldPlan, text);
    if (value !== undefined) this.noteValue(slot, value);
    return value;
  }

  /** The text of an element that is only a reference. Its target takes that text's place at the end. */
  private reference(name: ScannedName, holder: Bag, slot: Slot, index: number): string | undefined {
    const { puller } = this;
    const leaf = slot.plan.text as FieldPlan;
    const text = this.onlyText(name);
    if (text === undefined || this.context.streams || isMoreThanKey(leaf, text, puller.scope)) return undefined;
    const start = puller.base + puller.token;
    const element = this.noteValue(slot, text);
    const reference = leaf.reference as ReferencePlan;
    const { field } = slot;
    this.context.links.refer(new Link(holder, field, reference, text, this.keyScope, start, index, element));
    return text;
  }

  /** Reads an element such as `<size>4</size>`. Returns undefined if it has attributes or children. */
  private onlyText(name: ScannedName): string | undefined {
    const { puller } = this;
    const { token } = puller;
    if (puller.attribute(undefined) !== undefined || puller.stop === Stop.bailOut) return undefined;
    const text = puller.stop === Stop.elementEnd ? "" : puller.text(name);
    puller.token = token;
    return text;
  }

  /** Notes where an element such as `<size>4</size>` is, in a document that is being opened. */
  private noteValue(slot: Slot, value: unknown): number {
    const { puller, origins } = this;
    if (!origins) return 0;
    const element = origins.open(puller.base + puller.token, "value", slot, slot, value);
    origins.outline.close(puller.base + puller.at);
    return element;
  }

  /** Completes an object, and tells whether it could. If not, it has a problem, and is as it was. */
  private end(frame: Frame, table: TypeTable, finish: Finish | undefined): boolean {
    const bag = frame.bag as Bag;
    const { required, counted, key: keyField, text: textField } = table;
    if ((frame.seen & required) !== required) return false;
    for (let i = 0; counted !== undefined && i < counted.length; i++)
      if (!allowsCount(counted[i], (bag[counted[i].property] as unknown[]).length)) return false;
    if (keyField?.hasDefault && bag[keyField.property] === undefined) return false;
    const hasText = textField !== undefined && !isAbsentText(textField, frame.text, isBlank(frame.text));
    if (textField && !hasText && textField.min > 0) return false;
    // A codec must not have run if the key turns out to be taken.
    const converts = hasText && textField.codec !== string;
    if (converts && keyField && !this.hasFreeKey(frame)) return false;
    const text = converts ? this.tag.convert(textField, frame.text) : hasText ? frame.text : undefined;
    if ((converts && text === undefined) || (keyField && !this.registered(frame))) return false;
    finish?.(bag, text, frame.seen | (hasText ? textField.bit : 0));
    this.close(frame, frame.explicit | (hasText ? table.explicitText : 0));
    return true;
  }

  private close({ bag, field, formatting }: Frame, explicit: number): void {
    formatting?.countParts(bag as Bag);
    attachFormatting(bag as Bag, field, formatting, explicit, true);
    this.origins?.outline.close(this.puller.base + this.puller.at);
  }

  /** Whether `registered` is going to give true. */
  private hasFreeKey({ plan, bag, scope }: Frame): boolean {
    const key = plan.key && (bag as Bag)[plan.key.property];
    if (typeof key !== "string" || !plan.keyRule) return key === undefined;
    return !plan.keyRule.unique || !this.context.links.tableFor(plan.keyRule.space, scope).get(key);
  }

  /** Registers an object's key, if it has one. It gives false for a key that is taken or no string. */
  private registered(frame: Frame): boolean {
    const { plan } = frame;
    const bag = frame.bag as Bag;
    const key = plan.key && bag[plan.key.property];
    return typeof key === "string" ? this.context.links.register(new Target(key, bag, plan), frame) : key === undefined;
  }

  /** Prefixes may have been bound, or names numbered, since the last table was asked for. */
  private tableOf(plan: Plan): TypeTable {
    const { puller, tables } = this;
    const table = tables.tableOf(plan);
    if (this.changes !== puller.scope.changes || this.version !== tables.version) {
      this.changes = puller.scope.changes;
      this.version = tables.version;
      this.epoch = ++epochs;
    }
    return table;
  }

  /** The mapping's version of the namespace of a name. */
  private namespaceOf({ prefix }: Name): string | undefined {
    const uri = this.puller.scope.lookup(prefix);
    return uri === undefined ? undefined : this.context.canonical(uri, prefix);
  }

  private identify(name: ScannedName): number {
    const uri = this.namespaceOf(name);
    const { tables } = this;
    // The names of a document are mostly those of the one before it.
    if (name.idOwner !== tables || name.idUri !== uri || name.id === 0) {
      name.id = uri === undefined ? 0 : tables.idOf(uri, name.local);
      name.idOwner = tables;
      name.idUri = uri;
    }
    name.epoch = this.epoch;
    return name.id;
  }
}
