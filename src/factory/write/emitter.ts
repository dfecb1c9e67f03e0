import { locateError, PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { type Limits, limitOf, pastLimit } from "../../xmlio/limits.js";
import { XSI_URI } from "../../xmlio/namespaces.js";
import { isElement, type XmlElement, type XmlNode } from "../../xmlio/tree.js";
import {
  attributeName,
  hasText,
  sendAttributes,
  sendBindings,
  sendNodes,
  type XmlSink,
} from "../../xmlio/write/sink.js";
import { XmlName } from "../../xmlio/write/xml-name.js";
import { invalid } from "../codecs/codec.js";
import { type QName, qname } from "../codecs/qname.js";
import { type Aliases, extrasOf, snapshotOf } from "../extras.js";
import type { Codec, Manual } from "../model.js";
import type { FieldPlan } from "../plan/field-plan.js";
import { type Item, pathOf } from "../plan/item.js";
import type { Mapping } from "../plan/mapping.js";
import { describeField } from "../read/complete.js";
import { type Child, contentOf, isImplied, Leftover } from "./content.js";
import { References } from "./references.js";

/** What saving needs to know beyond the XML. Each note is about the sink's next call. */
export interface Notes {
  element(item: Item): void;
  /** An `implied` value is a default that a new element leaves out. */
  value(field: FieldPlan, implied: boolean): void;
  /** Brackets what was read and gave no value. */
  leftover(on: boolean): void;
}

const NIL = new XmlName("xsi:nil", XSI_URI);
const CLOSE = Symbol("close");
const isInline = (element: XmlElement): boolean => extrasOf(element)?.inline === true;

/** Walks a model and sends it to a sink as XML. It keeps its own stack, so depth is bounded only by the limit. */
export class Emitter {
  private readonly stack: (Child | typeof CLOSE)[];
  private readonly references: References;
  private readonly aliases: Aliases | undefined;
  private readonly aliased = new Map<XmlName, XmlName>();
  private readonly maxDepth: number;
  /** What is being written, for the path of an error. */
  private item: Item;
  private field: FieldPlan | undefined;

  /** With `notes`, the model is being saved: it may be incomplete, and only what was edited counts as changed. */
  constructor(
    private readonly mapping: Mapping,
    root: Item,
    private readonly sink: XmlSink,
    private readonly limits: Limits,
    private readonly notes?: Notes,
    aliases = root.extras?.aliases,
  ) {
    this.stack = [root];
    this.item = root;
    this.references = new References(root);
    this.maxDepth = limitOf(limits, "maxDepth");
    const differs =
      aliases &&
      [...aliases].some(
        ([canonical, { uri, prefix }]) => uri !== canonical || prefix !== (mapping.prefixOf(canonical) ?? prefix),
      );
    this.aliases = differs ? aliases : undefined;
  }

  /** Writes to the end, or up to an item that `pausesAt` picks, which is then returned and not written. */
  run(pausesAt?: (item: Item) => boolean, floor = 0): Item | undefined {
    const { stack, sink } = this;
    try {
      while (stack.length > floor) {
        const next = stack.pop() as Child | typeof CLOSE;
        if (next === CLOSE) sink.close();
        else if (typeof next === "string") sink.text(next);
        else if (next instanceof Leftover) this.leftover(() => sendNodes(sink, [next.node], () => true));
        else if (pausesAt?.(next)) return next;
        else this.element(next);
      }
      return undefined;
    } catch (error) {
      const known =
        error instanceof PropbindError ? error : new PropbindError("invalid-value", reasonOf(error), { cause: error });
      throw locateError(known, { path: pathOf(this.item, this.field?.property) });
    }
  }

  /** Writes one more item where `run` has paused. */
  insert(item: Item): void {
    this.run(undefined, this.stack.push(item) - 1);
  }

  private element(item: Item): void {
    const { sink, stack } = this;
    const { plan, extras } = item;
    this.item = item;
    this.field = undefined;
    if (item.depth >= this.maxDepth) this.tooDeep(item);
    if (plan.type.kind === "any") {
      this.notes?.element(item);
      sendNodes(
        sink,
        [isElement(item.value) ? item.value : invalid(item.value, "an element, as { name, attributes, children }")],
        isInline,
      );
      return;
    }
    const manual = plan.type.kind === "manual" && !item.nil ? this.manual(item, plan.type) : undefined;
    const text = plan.text && this.textOf(item, plan.text);
    const content =
      plan.children.length > 0 || extras?.layout
        ? contentOf(item, typeof text === "string" ? text : undefined, this.notes !== undefined)
        : undefined;
    const others = plan.anyAttributes?.get(item.object) as Record<string, string> | undefined;
    if (!this.notes && plan.watched.length > 0 && !item.nil) this.checkRequired(item);

    this.field = undefined;
    if (extras) sendBindings(sink, extras);
    if (others) sendBindings(sink, { attributes: others });
    if (manual) sendBindings(sink, manual);
    this.notes?.element(item);
    const inline =
      plan.mixed !== undefined || (manual ? hasText(manual.children ?? []) : content?.some(isText) === true);
    sink.open(this.versioned(item.slot.name as XmlName), inline, item.owner);
    this.attributes(item);
    if (others) this.otherAttributes(item, others);
    if (manual) sendAttributes(sink, manual);

    this.field = plan.text;
    if (plan.text) this.notes?.value(plan.text, false);
    if (text !== undefined && (!content || typeof text !== "string")) sink.text(text);
    if (manual) sendNodes(sink, manual.children ?? [], isInline);
    if (!content || content.length === 0) sink.close();
    else {
      stack.push(CLOSE);
      for (let i = content.length; i-- > 0; ) stack.push(content[i]);
    }
  }

  private attributes(item: Item): void {
    const { sink, notes } = this;
    const { plan, variant, extras } = item;
    if (variant && variant.label !== "") {
      sink.attribute(
        item.slot.plan.variants?.attribute as XmlName,
        variant.name ? this.versioned(variant.name) : variant.label,
      );
    }
    for (const field of plan.attributes) {
      const value = item.get(field, notes !== undefined);
      if (value === undefined || value === null) continue;
      const implied = field.bit !== 0 && isImplied(item, field, value);
      if (implied && !notes) continue;
      this.field = field;
      notes?.value(field, implied);
      const name = field.name as XmlName;
      sink.attribute(name.uri === "" ? name : this.versioned(name), this.format(item, field, value));
    }
    this.field = undefined;
    if (item.nil) sink.attribute(NIL, "true");
    if (extras?.attributes) this.leftover(() => this.keptAttributes(item));
  }

  private keptAttributes(item: Item): void {
    const { attributes = {}, prefixes } = item.extras ?? {};
    for (const qualified in attributes) {
      const name = attributeName(qualified, prefixes);
      if (!name || (item.nil && name.local === "nil" && name.uri === XSI_URI)) continue;
      const uri = name.uri && this.mapping.canonical(name.uri);
      let field = item.plan.attributeByName.get(name.local);
      while (field && field.name?.uri !== uri) field = field.next;
      if (field?.get(item.object) === undefined) this.sink.attribute(name, attributes[qualified]);
    }
  }

  private otherAttributes(item: Item, attributes: Record<string, string>): void {
    this.field = item.plan.anyAttributes;
    sendAttributes(this.sink, { attributes, prefixes: item.extras?.prefixes }, this.mapping.prefixes);
  }

  private textOf(item: Item, field: FieldPlan): string | XmlName | undefined {
    this.field = field;
    const value = item.get(field, this.notes !== undefined);
    if (value === undefined || value === null) return item.extras?.textRejected ? item.extras.text : undefined;
    return field.bit !== 0 && isImplied(item, field, value) ? undefined : this.format(item, field, value);
  }

  private format(item: Item, field: FieldPlan, value: unknown): string | XmlName {
    if (field.reference) return this.references.text(field.reference, value, item, field);
    const text = (field.codec as Codec).format(value);
    return field.codec === qname ? new XmlName(text, (value as QName).namespace) : text;
  }

  /** What a manual handler writes. If that is what it would have written on opening, the element stays as it is. */
  private manual(item: Item, { handlers }: Manual): { attributes?: Record<string, string>; children?: XmlNode[] } {
    const written = handlers.write(item.object.value);
    const read = item.extras?.manual;
    return read && read.snapshot === snapshotOf(written) ? read.element : written;
  }

  private checkRequired(item: Item): void {
    for (const field of item.plan.watched) {
      const { required, default: fallback } = field.definition;
      if (
        !required ||
        fallback !== undefined ||
        field.repeated ||
        field.kind === "lookup" ||
        field.get(item.object) !== undefined
      )
        continue;
      // What was read is written back, even if it was wrong.
      if (item.extras?.hasContent || item.extras?.missing?.includes(field.property)) continue;
      this.field = field;
      throw new PropbindError("missing-value", `<${item.slot.label}> needs ${describeField(field)}.`);
    }
  }

  /** A name in the version of its namespace, and with the prefix, that the model was read with. */
  private versioned(name: XmlName): XmlName {
    if (!this.aliases) return name;
    let result = this.aliased.get(name);
    if (!result) {
      const alias = this.aliases.get(name.uri as string);
      result = alias ? name.in(alias.prefix, alias.uri) : name;
      this.aliased.set(name, result);
    }
    return result;
  }

  private leftover(send: () => void): void {
    this.notes?.leftover(true);
    send();
    this.notes?.leftover(false);
  }

  private tooDeep(item: Item): never {
    const ancestors: Item[] = [];
    for (let at: Item | undefined = item; at; at = at.parent) if (at.object === at.value) ancestors.push(at);
    const seen = new Set<unknown>();
    const repeat = ancestors.findLast(({ value }) => seen.size === seen.add(value).size);
    if (repeat)
      throw new PropbindError("cycle", "This object holds itself. Map one of the links with x.ref or x.lookup.", {
        path: pathOf(repeat),
      });
    throw new PropbindError("limit-exceeded", pastLimit("The nesting of objects", this.limits, "maxDepth"));
  }
}

function isText(child: Child): boolean {
  return typeof child === "string" || (child instanceof Leftover && typeof child.node === "string");
}
