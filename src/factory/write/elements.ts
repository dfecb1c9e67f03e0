import { fingerprintOf } from "../../iterators/fingerprint.js";
import { declaredPrefix, type PrefixScope, XSI_URI } from "../../xmlio/namespaces.js";
import type { XmlElement } from "../../xmlio/tree.js";
import { noteValuePrefix } from "../../xmlio/tree-builder.js";
import {
  attributeName,
  hasText,
  sendAttributes,
  sendBindings,
  sendNodes,
  type XmlSink,
} from "../../xmlio/write/sink.js";
import { XmlName } from "../../xmlio/write/xml-name.js";
import type { Codec } from "../codecs/codec.js";
import { isQName, type QName } from "../codecs/qname.js";
import type { Manual } from "../mapping/model.js";
import { type Aliases, BoundRecord, type Formatting, Leftover } from "../plan/formatting.js";
import type { Item } from "../plan/item.js";
import type { Mapping } from "../plan/mapping.js";
import { placedAt, placing } from "../plan/path.js";
import { attributeField, type Bag, type FieldPlan } from "../plan/plan.js";
import { isImplied, writtenValue } from "../plan/rules.js";
import type { Child } from "./content.js";
import type { References } from "./references.js";

export const NIL = new XmlName("xsi:nil", XSI_URI);

/** An element without its name, as a manual handler writes it. */
export type Written = Partial<Pick<XmlElement, "attributes" | "children" | "prefixes">>;

/** What a manual handler writes. If that is what it would have written on opening, it is the element that was read. */
export function writtenByHand({ plan, object, formatting }: Item): Written {
  const written = (plan.type as Manual).handlers.write(object.value);
  return formatting?.manual && formatting.manual.fingerprint === fingerprintOf(written)
    ? formatting.manual.element
    : written;
}

/** Sends what was read and gave no value, as it was. */
export function sendLeftover(sink: XmlSink, { node }: Leftover): void {
  sendNodes(sink, [node], () => true);
}

/** The prefixes that the names and values in a record of `x.anyAttributes` use, as they were bound when it was read. */
function prefixesIn(others: Bag, formatting: Formatting | undefined): Record<string, string> | undefined {
  const bindings = BoundRecord.bindingsOf(others) ?? formatting?.bindings;
  const used: Pick<XmlElement, "prefixes"> = {};
  for (const [name, value] of bindings ? Object.entries(others) : [])
    for (const text of [name, value])
      if (typeof text === "string") noteValuePrefix(used, text, bindings as PrefixScope);
  for (const name in others) {
    const prefix = declaredPrefix(name);
    if (prefix) used.prefixes = { ...used.prefixes, [prefix]: others[name] as string };
  }
  return used.prefixes;
}

function prefixesOfValue(item: Item, field: FieldPlan): Record<string, string> | undefined {
  const value = field.get(item.object);
  return value === undefined || value === null ? undefined : placing(item, field, () => field.codec?.prefixes?.(value));
}

function isText(child: unknown): boolean {
  return typeof child === "string" || (child instanceof Leftover && typeof child.node === "string");
}

/** Serializes the names and values of one element at a time. Both `write` and a save get them from here. */
export class Elements {
  private readonly aliases: Aliases | undefined;
  private readonly aliased = new Map<XmlName, XmlName>();

  constructor(
    private readonly mapping: Mapping,
    readonly references: References,
    aliases: Aliases | undefined,
  ) {
    const differs = ([canonical, { uri, prefix }]: [string, { uri: string; prefix: string }]): boolean =>
      uri !== canonical || prefix !== (mapping.prefixOf(canonical) ?? prefix);
    this.aliases = aliases && [...aliases].some(differs) ? aliases : undefined;
  }

  /** Sends the start tag of an item that is no untyped tree. */
  open(sink: XmlSink, item: Item, content: readonly Child<unknown>[], written: Written | undefined): void {
    const { plan, formatting, variant } = item;
    const others = plan.anyAttributes?.get(item.object) as Record<string, string> | undefined;
    if (formatting) sendBindings(sink, { attributes: formatting.declarations, prefixes: formatting.prefixes });
    // The declarations that a record brings along are needed only where they are not in force.
    const declared = plan.anyAttributes?.definition.declares ? undefined : others;
    if (others) sendBindings(sink, { attributes: declared, prefixes: prefixesIn(others, formatting) });
    for (const field of plan.prefixed) sendBindings(sink, { prefixes: prefixesOfValue(item, field) });
    if (written) sendBindings(sink, written);
    const inline = plan.mixed !== undefined || (written ? hasText(written.children ?? []) : content.some(isText));
    sink.open(this.versioned(item.slot.name as XmlName), inline);
    const selector = variant && this.selectorOf(item);
    if (selector !== undefined) sink.attribute(item.slot.plan.variants?.attribute as XmlName, selector);
    this.sendFields(sink, item);
    if (item.nil) sink.attribute(NIL, "true");
    if (formatting?.content?.attributes) this.sendKept(sink, item, formatting.content.attributes);
    if (others) this.sendOthers(sink, item, others);
    if (written) sendAttributes(sink, written);
  }

  /** The value of the attribute that tells an item's variant. */
  selectorOf({ variant }: Item): string | XmlName | undefined {
    if (!variant || variant.label === "") return undefined;
    return variant.name ? this.versioned(variant.name) : variant.label;
  }

  /** The text of an item that has a text field. */
  textOf(item: Item, field: FieldPlan): string | XmlName | undefined {
    const value = writtenValue(field, item.object);
    const text = isImplied(field, value, item.formatting) ? undefined : this.serialize(item, field, value);
    return value === undefined ? item.formatting?.content?.text : text;
  }

  /** The text of a value, or undefined if it is absent. `formatting` has the file's own text of references. */
  serialize(item: Item, field: FieldPlan, value: unknown, formatting = item.formatting): string | XmlName | undefined {
    if (value === undefined || (value === null && (item.nil || !field.nullHasText()))) return undefined;
    try {
      if (field.reference)
        return this.references.text(field.reference, value, item, formatting?.referenceTexts?.get(field.property));
      const text = (field.codec as Codec).format(value);
      return isQName(field.codec) ? new XmlName(text, (value as QName).namespace) : text;
    } catch (error) {
      throw placedAt(error, item, field);
    }
  }

  /** A name in the version of its namespace, and with the prefix, that the model was read with. */
  versioned(name: XmlName): XmlName {
    if (!this.aliases) return name;
    let result = this.aliased.get(name);
    if (!result) {
      const alias = this.aliases.get(name.uri as string);
      result = alias ? name.in(alias.prefix, alias.uri) : name;
      this.aliased.set(name, result);
    }
    return result;
  }

  nameOf({ name }: FieldPlan): XmlName {
    return name?.uri === "" ? name : this.versioned(name as XmlName);
  }

  /** The meaning of the prefixes in a record of `x.anyAttributes`: as they were read, or else as the mapping has them. */
  prefixesOf(others: Bag, formatting: Formatting | undefined): Record<string, string> {
    return Object.assign(Object.create(null), this.mapping.prefixes, prefixesIn(others, formatting));
  }

  private sendFields(sink: XmlSink, item: Item): void {
    for (const field of item.plan.attributes) {
      const value = writtenValue(field, item.object);
      if (value === undefined || isImplied(field, value, item.formatting)) continue;
      const text = this.serialize(item, field, value);
      if (text !== undefined) placing(item, field, () => sink.attribute(this.nameOf(field), text));
    }
  }

  /** Unknown attributes, and those that did not convert and have got no value since. */
  private sendKept(sink: XmlSink, item: Item, attributes: Record<string, string>): void {
    for (const qualified in attributes) {
      const name = attributeName(qualified, item.formatting?.prefixes) as XmlName;
      if (item.nil && name.local === NIL.local && name.uri === NIL.uri) continue;
      const field = attributeField(item.plan, name.local, name.uri && this.mapping.canonical(name.uri));
      if (field?.get(item.object) === undefined) sink.attribute(name, attributes[qualified]);
    }
  }

  private sendOthers(sink: XmlSink, item: Item, attributes: Record<string, string>): void {
    const send = (): void =>
      sendAttributes(sink, { attributes, prefixes: this.prefixesOf(attributes, item.formatting) });
    placing(item, item.plan.anyAttributes, send);
  }
}
