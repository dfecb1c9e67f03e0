// The fast path of reading. It does what the general reader does for an element that it supports, and else bails out. One loop serves
// every type, so it is optimized early and once. What differs between types is in tables and generated constructors.

import { appended } from "../../xmlio/appended.js";
import { isBlank } from "../../xmlio/chars.js";
import type { Name, StartTag } from "../../xmlio/events.js";
import type { ScannedName } from "../../xmlio/scan/names.js";
import { type Puller, Stop } from "../../xmlio/scan/puller.js";
import type { XmlElement } from "../../xmlio/tree.js";
import { string } from "../codecs/text.js";
import { attachFormatting, Content, Formatting, type LayoutEntry } from "../plan/formatting.js";
import type { Bag, FieldPlan, Member, Plan, ReferencePlan, Slot, VariantsPlan } from "../plan/plan.js";
import { allowsCount } from "../plan/rules.js";
import { entersScope } from "../plan/scopes.js";
import { variantOf } from "../read/choose.js";
import type { Context } from "../read/context.js";
import type { Frame } from "../read/frame.js";
import { type KeyScope, Link, Target } from "../read/links.js";
import { addPart, countParts } from "../read/objects.js";
import type { Origins, Role } from "../read/origins.js";
import { isAbsentText, isMoreThanKey, keepAttribute, newRecord, noteReferenceText } from "../read/values.js";
import type { Finish } from "./constructors.js";
import { DEEPEST } from "./generation.js";
import { pullTree, TreeSpans } from "./pull-tree.js";
import type { Child, Open, ReadTables, TypeTable } from "./read-tables.js";
import { TagReader } from "./tag-reader.js";
import type { TagShape } from "./tag-shape.js";

/** Stands for an empty list, which `appended` never changes. */
const NO_ITEMS: unknown[] = [];

let epochs = 0;

function roleOf(slot: Slot, plan: Plan): Role {
  return plan.transparent && slot.tag === undefined ? "part" : "object";
}

export class ReadLoop {
  /** The elements that were open when it stopped, the innermost first. */
  readonly paused: Open[] = [];
  private readonly origins: Origins | undefined;
  private readonly maxDepth: number;
  /** The scope that keys are registered and looked up in. */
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
    private readonly streams: boolean,
  ) {
    this.origins = context.origins;
    this.tag = new TagReader(puller, context);
    this.maxDepth = Math.min(puller.maxDepth, DEEPEST);
  }

  /** Reads the next children of an element that the general reader has opened. */
  resume(frame: Frame): void {
    const { openNames } = this.puller;
    const { slot, seen, explicit, formatting, rank } = frame;
    const [name, bag] = [openNames[openNames.length - 1], frame.bag as Bag];
    const open: Open = {
      name,
      start: 0,
      slot,
      member: slot,
      ordinal: 0,
      bag,
      seen,
      explicit,
      formatting,
      rank,
      text: "",
      closed: false,
    };
    this.keyScope = frame.scope;
    this.children(open, frame.plan, this.tableOf(frame.plan), openNames.length, frame);
    frame.seen = open.seen;
    frame.explicit = open.explicit;
    frame.formatting = open.formatting;
    frame.rank = open.rank;
  }

  /** Reads one element. Returns undefined to bail out to the general reader. */
  private element(name: ScannedName, first: TagShape, depth: number): Bag | undefined {
    const { puller, origins } = this;
    const start = puller.token;
    const shape = this.tag.read(first, this.epoch);
    if (shape === undefined) return undefined;
    const { slot, member, seen, explicit, plan } = shape;
    const Make = shape.Make ?? shape.generate(this.tables.constructors);
    let formatting = shape.hasOthers ? new Formatting() : undefined;
    const bag = new Make(this.tag.values, formatting && newRecord(formatting, puller.scope));
    if (shape.special !== undefined) formatting = this.addSpecial(shape.special, bag, formatting);
    const ordinal = origins ? origins.open(puller.base + start, roleOf(slot, plan), slot, member, bag) : 0;
    const closed = puller.stop === Stop.elementEnd;
    if (closed && shape.isWhole && this.registered(plan, bag)) {
      shape.finish?.(bag, undefined, seen);
      this.close(bag, slot, formatting, explicit);
      return bag;
    }
    const open: Open = {
      name,
      start,
      slot,
      member,
      ordinal,
      bag,
      seen,
      explicit,
      formatting,
      rank: 0,
      text: "",
      closed,
    };
    return this.content(open, plan, shape.finish, depth) ? bag : undefined;
  }

  /** Reads an element from the end of its start tag, and tells whether it could. */
  private content(open: Open, plan: Plan, finish: Finish | undefined, depth: number): boolean {
    const table = (plan.readTable as TypeTable | undefined) ?? this.tableOf(plan);
    if (!open.closed && table.text !== undefined) {
      const text = this.puller.text(open.name);
      open.closed = text !== undefined;
      open.text = text ?? "";
    } else if (!open.closed) this.children(open, plan, table, depth, undefined);
    if (open.closed && this.end(open, plan, table, finish)) return true;
    this.paused.push(open);
    return false;
  }

  /** Notes a tag's references and keeps its unknown attributes. It gives the formatting, which either may have started. */
  private addSpecial(steps: readonly TagShape[], holder: Bag, started: Formatting | undefined): Formatting | undefined {
    const { context, tag } = this;
    const { scope } = this.puller;
    let formatting = started;
    for (let i = 0; i < steps.length; i++) {
      const { field, index, name } = steps[i];
      const text = tag.values[index] as string;
      if (field) {
        const reference = field.reference as ReferencePlan;
        const start = tag.starts[index];
        context.links.refer(new Link(holder, field, reference, text, this.keyScope, start));
        if (isMoreThanKey(field, text, scope))
          formatting = noteReferenceText(formatting ?? new Formatting(), field, text, scope);
      } else if (context.keeps) {
        formatting ??= new Formatting();
        formatting.content ??= new Content(this.origins !== undefined);
        keepAttribute(formatting, formatting.content, name as Name, text, scope);
      }
    }
    return formatting;
  }

  /** Reads children up to the end tag, or up to the first that it does not support. `frame` is given if the element has one. */
  private children(open: Open, plan: Plan, table: TypeTable, depth: number, frame: Frame | undefined): void {
    const { puller } = this;
    const { bag } = open;
    const layout: LayoutEntry[] | undefined = frame?.layout;
    // The property whose list is being filled. The list goes into the object when the next field starts.
    let filling: string | undefined;
    let list: unknown[] = NO_ITEMS;
    for (;;) {
      const name = puller.child(open.name);
      if (name === undefined) {
        open.closed = puller.stop === Stop.elementEnd;
        break;
      }
      const id = name.epoch === this.epoch ? name.id : this.identify(name);
      const child =
        (id < table.children.length ? table.children[id] : undefined) ?? this.wildcardFor(name, open.name, plan, table);
      if (child === undefined || depth >= this.maxDepth) break;
      const { field, property, repeated, rank } = child;
      const mayBeTaken = !repeated && (rank === open.rank || layout !== undefined);
      if (rank < open.rank || (mayBeTaken && bag[property] !== undefined)) break;
      if (repeated && property !== filling) {
        if (filling !== undefined) bag[filling] = list;
        filling = property;
        list = frame === undefined ? NO_ITEMS : (bag[property] as unknown[]);
      }
      if (frame?.inner) {
        if (child.kind === "variant") break;
        this.keyScope = entersScope(child.slot.plan) ? frame.inner : frame.scope;
      }
      const value = this.child(name, child, open, repeated ? list.length : -1, depth + 1);
      if (value === undefined) break;
      open.rank = rank;
      layout?.push(field);
      if (repeated) {
        list = appended(list, value);
        // References in the object's own list may be resolved at any time, so a copy must replace it at once.
        if (frame !== undefined) bag[property] = list;
      } else {
        bag[property] = value;
        open.seen |= child.bit;
        open.explicit |= child.explicit;
      }
    }
    if (filling !== undefined && list !== NO_ITEMS) bag[filling] = list;
  }

  private wildcardFor(name: Name, parent: Name, plan: Plan, { wildcard }: TypeTable): Child | undefined {
    if (!wildcard || plan.slotByName.has(name.local)) return undefined;
    const { scope } = this.puller;
    const uri = scope.lookup(name.prefix);
    return wildcard.slot.label === "*" || (uri !== "" && uri !== scope.lookup(parent.prefix)) ? wildcard : undefined;
  }

  private child(name: ScannedName, child: Child, parent: Open, index: number, depth: number): unknown {
    const { kind, slot } = child;
    if (kind === "object") return this.object(name, child, slot, depth);
    if (kind === "reference") return this.reference(name, parent.bag, slot, index);
    if (kind === "variant") return this.variant(name, child, depth);
    if (kind === "value") return this.value(name, slot);
    if (kind === "tree") return this.tree(name, slot, depth);
    const wrapper = kind === "wrapper" ? this.object(name, child, slot, depth) : undefined;
    if (wrapper === undefined) return undefined;
    parent.formatting ??= new Formatting();
    addPart(parent.formatting, child.field, 0, wrapper);
    return wrapper.value;
  }

  /** `member` is the slot itself, or the fallback of its variants. */
  private object(name: ScannedName, child: Child, member: Member, depth: number): Bag | undefined {
    if (child.shape === undefined) child.shape = child.shapeOf(member);
    return child.shape === null ? undefined : this.element(name, child.shape, depth);
  }

  /** Reads an element whose type an attribute chooses, as in `<shape xsi:type="Circle">`. */
  private variant(name: ScannedName, child: Child, depth: number): Bag | undefined {
    const { puller } = this;
    const variants = child.slot.plan.variants as VariantsPlan;
    const { at } = puller;
    if (variants.qualified && variants.fallback) {
      // Most have no xsi:type. At one that has, reading it as the fallback stops before it has done anything.
      this.tag.metSelector = false;
      const object = this.object(name, child, variants.fallback, depth);
      if (object !== undefined || this.paused.length > 0 || !(this.tag.metSelector || child.shape === null))
        return object;
      puller.restartTag(name, at);
    }
    const member = this.selected(name, variants);
    const shape = member && child.shapeOf(member);
    puller.restartTag(name, at);
    return shape ? this.element(name, shape, depth) : undefined;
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
    if (puller.stop === Stop.bailOut) return undefined;
    const tag = { name, uri: puller.scope.lookup(name.prefix), scope: puller.scope } as unknown as StartTag;
    const member = value === undefined ? variants.fallback : variantOf(this.context, variants, tag, value);
    return typeof member === "object" ? member : undefined;
  }

  private tree(name: ScannedName, slot: Slot, depth: number): XmlElement | undefined {
    const { puller, origins } = this;
    const { token } = puller;
    const tree = pullTree(puller, name, this.maxDepth - depth + 1, origins && this.treeSpans);
    puller.token = token;
    if (origins) this.treeSpans.moveTo(origins, tree && slot, puller.base);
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
    if (text === undefined || this.streams || isMoreThanKey(leaf, text, puller.scope)) return undefined;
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
  private end(open: Open, plan: Plan, table: TypeTable, finish: Finish | undefined): boolean {
    const { bag } = open;
    const { required, counted, key: keyField, text: textField } = table;
    if ((open.seen & required) !== required) return false;
    for (let i = 0; counted !== undefined && i < counted.length; i++)
      if (!allowsCount(counted[i], (bag[counted[i].property] as unknown[]).length)) return false;
    if (keyField?.hasDefault && bag[keyField.property] === undefined) return false;
    const hasText = textField !== undefined && !isAbsentText(textField, open.text, isBlank(open.text));
    if (textField && !hasText && textField.min > 0) return false;
    // A codec must not have run if the key turns out to be taken.
    const converts = hasText && textField.codec !== string;
    if (converts && keyField && !this.hasFreeKey(plan, bag)) return false;
    const text = converts ? this.tag.convert(textField, open.text) : hasText ? open.text : undefined;
    if ((converts && text === undefined) || (keyField && !this.registered(plan, bag))) return false;
    finish?.(bag, text, open.seen | (hasText ? textField.bit : 0));
    this.close(bag, open.slot, open.formatting, open.explicit | (hasText ? table.explicitText : 0));
    return true;
  }

  private close(bag: Bag, { field }: Slot, formatting: Formatting | undefined, explicit: number): void {
    if (formatting?.parts) countParts(formatting, bag);
    attachFormatting(bag, field, formatting, explicit, true);
    this.origins?.outline.close(this.puller.base + this.puller.at);
  }

  /** Whether `registered` is going to give true. */
  private hasFreeKey({ key: field, keyRule }: Plan, object: Bag): boolean {
    const key = field && object[field.property];
    if (typeof key !== "string" || !keyRule) return key === undefined;
    return !keyRule.unique || !this.context.links.tableFor(keyRule.space, this.keyScope).get(key);
  }

  /** Registers an object's key, if it has one. It gives false for a key that is taken or no string. */
  private registered(plan: Plan, object: Bag): boolean {
    const { key: field, keyRule } = plan;
    const key = field && object[field.property];
    if (typeof key !== "string" || !keyRule) return key === undefined;
    const target = new Target(key, object, plan);
    return this.context.links.register(keyRule.space, target, this.keyScope) || !keyRule.unique;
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
