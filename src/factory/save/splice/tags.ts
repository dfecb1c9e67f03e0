import { editValue, readValue } from "../../../xmlio/edit/edit-value.js";
import type { OutlinedText } from "../../../xmlio/edit/outlined-text.js";
import type { SourceAttribute, SourceTag } from "../../../xmlio/edit/source-tag.js";
import { type Shift, type Style, shifted } from "../../../xmlio/edit/style.js";
import { lineStartIn } from "../../../xmlio/indentation.js";
import { declaredPrefix, localOf, prefixOf, XML_URI } from "../../../xmlio/namespaces.js";
import { escapeAttribute, unwritable } from "../../../xmlio/write/escape.js";
import { Prefixes } from "../../../xmlio/write/prefixes.js";
import { preservesSpace } from "../../../xmlio/write/sink.js";
import { XmlName } from "../../../xmlio/write/xml-name.js";
import type { Baseline } from "../baseline.js";
import type { AttributeChange, Diff, NewElement, Value } from "../compare/changes.js";
import { padded } from "./padding.js";

/** Finds what may be a prefix, in a name or in a value. A false alarm only costs a declaration. */
const PREFIX_IN_USE = /(?<=[\s<>="'/])[^\s<>="'/:]{1,64}(?=:)/g;

/** A start tag without its closing bracket. */
export interface TagText {
  name: string;
  text: string;
}

export interface EditedTag extends TagText {
  /** Whether the prefixes in its children may now mean something else. */
  rebinds: boolean;
  /** Whether it has `xml:space="preserve"`. */
  preserves: boolean;
}

/** The attributes that a tag had, as they are edited, and those that it gains. */
type AttributesText = { text: string; added: string; preserves: boolean };

/** The change of each attribute that a tag has, and the attributes that it lacks. */
type LocatedChanges = { edits: Map<SourceAttribute, AttributeChange>; missing: NewElement["attributes"] };

/** Serializes start tags, and keeps track of the prefixes that are bound in the saved text. */
export class Tags {
  readonly prefixes = new Prefixes();
  /** The prefixes that the document declares anywhere. One with several meanings has none here. */
  private declared: Map<string, string | undefined> | undefined;

  constructor(
    private readonly source: OutlinedText,
    private readonly style: Style,
    private readonly baseline: Baseline,
  ) {}

  /** The tag of a new element. Take the declarations that its text needs from `prefixes`. */
  create({ name, bindings, attributes, item }: NewElement, neighbour: number): TagText {
    const { prefixes } = this;
    prefixes.quote = this.style.quoteAt(neighbour);
    for (const { prefix, uri, declared } of bindings) {
      if (declared) prefixes.declare(prefix, uri);
      else prefixes.need(prefix, uri);
    }
    const isTyped = item !== undefined && item.plan.type.kind !== "any";
    const lexical = prefixes.element(isTyped ? this.like(neighbour, name) : this.bound(name));
    const rest = this.serializeAttributes(attributes, " ", new Set());
    return { name: lexical, text: `<${lexical}${prefixes.takeDeclarations()}${rest}` };
  }

  /** The tag of an element of the text, with its changes. A `displaced` one may have other bindings around it now. */
  edit(diff: Diff, tag: SourceTag, displaced: boolean, shift: Shift | undefined): EditedTag {
    const { element, changes, item } = diff;
    const { prefixes, source } = this;
    const redeclared = new Map(
      changes.flatMap((change) => (change.kind === "declaration" ? [[change.prefix, change.uri]] : [])),
    );
    const rename = changes.find((change) => change.kind === "rename")?.name;
    const last = tag.attributes.at(-1);
    prefixes.quote = last ? source.text[last.end - 1] : this.style.quoteAt(element);
    for (const [prefix, uri] of source.outline.declarations.get(element) ?? [])
      if (!redeclared.has(prefix)) prefixes.adopt(prefix, uri);
    for (const [prefix, uri] of redeclared) if (uri !== undefined) prefixes.declare(prefix, uri);
    const own = prefixes.takeDeclarations();
    // A new name may need a binding that the children cannot have. They then declare their own.
    const carriesAll = rename === undefined && redeclared.size === 0;
    if (displaced || !carriesAll) this.carryBindings(element, tag, carriesAll);
    const carried = prefixes.takeDeclarations();
    const isTyped = item?.plan.type.kind !== "any";
    const name = rename ? prefixes.element(isTyped ? this.like(element, rename) : this.bound(rename)) : tag.qualified;
    const forName = prefixes.takeDeclarations();
    const { text, added, preserves } = this.editAttributes(diff, tag, redeclared, shift);
    return {
      name,
      text: `<${name}${text}${own}${carried}${forName}${prefixes.takeDeclarations()}${added}`,
      rebinds: !carriesAll && (displaced || redeclared.size > 0 || forName !== ""),
      preserves,
    };
  }

  /** The text of a value. A qualified name keeps the text `old`, if that still means it. */
  serialize(value: Value, old = ""): string {
    if (!(value instanceof XmlName)) return value;
    const [prefix, local] = [prefixOf(old.trim()), localOf(old.trim())];
    const isSame = value.uri === undefined ? prefix === value.prefix : this.prefixes.lookup(prefix) === value.uri;
    return isSame && local === value.local ? old : this.prefixes.value(value);
  }

  /** Declares the prefixes that an element may use, where they mean something else than in its old place. */
  private carryBindings(element: number, tag: SourceTag, whole: boolean): void {
    const { text, outline } = this.source;
    const used = whole
      ? ["", ...(text.slice(outline.start(element), outline.end(element)).match(PREFIX_IN_USE) ?? [])]
      : (text.slice(tag.nameEnd, tag.attributesEnd).match(PREFIX_IN_USE) ?? []);
    for (const prefix of new Set(used)) {
      const uri = outline.lookup(element, prefix);
      if (uri !== undefined) this.prefixes.need(prefix, uri);
    }
  }

  private editAttributes(diff: Diff, tag: SourceTag, redeclared: Map<string, unknown>, shift?: Shift): AttributesText {
    const { source } = this;
    const { edits, missing } = this.locate(diff, tag);
    const surviving: string[] = [];
    let text = "";
    let preserves = missing.some(({ name, value }) => preservesSpace(name.qualified, value));
    for (const attribute of tag.attributes) {
      const { qualified, lead, start, valueStart, end } = attribute;
      const change = edits.get(attribute);
      if ((change && change.value === undefined) || redeclared.has(declaredPrefix(qualified) as string)) continue;
      const raw = source.text.slice(valueStart, end - 1);
      const value = change ? this.editAttribute(raw, source.text[end - 1], change) : raw;
      const name = change?.renamed ? this.prefixes.attribute(this.bound(change.renamed)) : qualified;
      const [space, equals] = [source.text.slice(lead, start), source.text.slice(start + qualified.length, valueStart)];
      text += shifted(space, shift) + name + equals + value + source.text[end - 1];
      preserves ||= preservesSpace(name, value);
      surviving.push(name);
    }
    if (missing.length === 0) return { text, added: "", preserves };
    const last = tag.attributes.at(-1);
    const separator = (last && lineStartIn(source.text.slice(last.lead, last.start))) ?? " ";
    const taken = new Set(surviving.map((qualified) => this.expanded(qualified)));
    return { text, added: this.serializeAttributes(missing, shifted(separator, shift), taken), preserves };
  }

  /** Finds the attribute that each change is about. */
  private locate({ element, changes }: Diff, tag: SourceTag): LocatedChanges {
    const edits = new Map<SourceAttribute, AttributeChange>();
    const missing: NewElement["attributes"] = [];
    const wanted = changes.filter((change) => change.kind === "attribute");
    const keyOf = (local: string, uri: string | undefined): string =>
      `${local} ${uri && this.baseline.mapping.canonical(uri)}`;
    const byName = new Map<string, SourceAttribute>();
    for (const attribute of wanted.length > 0 ? tag.attributes : []) {
      const prefix = prefixOf(attribute.qualified);
      const uri = prefix === "xml" ? XML_URI : prefix && this.source.outline.lookup(element, prefix);
      byName.set(attribute.qualified, attribute).set(keyOf(localOf(attribute.qualified), uri), attribute);
    }
    for (const change of wanted) {
      const { name, value, implied } = change;
      const attribute = byName.get(name.uri === undefined ? name.qualified : keyOf(name.local, name.uri));
      // An attribute that is removed under one name and added under another is edited.
      if (attribute && edits.get(attribute)?.value === undefined) edits.set(attribute, change);
      else if (value !== undefined && !implied) missing.push({ name, value });
    }
    return { edits, missing };
  }

  private editAttribute(raw: string, quote: string, { value, field }: AttributeChange): string {
    const context = { quote, newline: "\n", entities: this.baseline.origins.entities };
    const old = readValue(raw, context);
    return editValue(raw, padded(old, this.serialize(value as Value, old), field), context, old);
  }

  private serializeAttributes(attributes: NewElement["attributes"], separator: string, taken: Set<string>): string {
    const { prefixes } = this;
    let text = "";
    for (const { name, value } of attributes) {
      const lexical = prefixes.attribute(this.bound(name));
      if (taken.size === taken.add(this.expanded(lexical)).size) unwritable(`The attribute "${lexical}" stands twice.`);
      text += `${separator}${lexical}=${prefixes.quote}${escapeAttribute(this.serialize(value), prefixes.quote)}${prefixes.quote}`;
    }
    return text;
  }

  private expanded(attribute: string): string {
    const prefix = prefixOf(attribute);
    return prefix === "" || prefix === "xmlns" ? attribute : `${localOf(attribute)} ${this.prefixes.lookup(prefix)}`;
  }

  /** A mapped name with the prefix and the namespace version of an element, if the two share a namespace. */
  private like(element: number, name: XmlName): XmlName {
    const { source } = this;
    const { mapping } = this.baseline;
    const prefix = prefixOf(source.nameOf(element));
    const uri = source.outline.lookup(element, prefix);
    const shares =
      uri !== undefined && name.uri !== undefined && mapping.canonical(uri) === mapping.canonical(name.uri);
    return shares ? name.in(prefix, uri) : name;
  }

  /** A deep copy has lost what its prefixes mean. One that is not bound here means what it does elsewhere in the file. */
  private bound(name: XmlName): XmlName {
    if (name.uri !== undefined || this.prefixes.lookup(name.prefix) !== undefined) return name;
    if (!this.declared) {
      const declared = new Map<string, string | undefined>();
      for (const declarations of this.source.outline.declarations.values())
        for (const [prefix, uri] of declarations)
          declared.set(prefix, declared.has(prefix) && declared.get(prefix) !== uri ? undefined : uri);
      this.declared = declared;
    }
    return name.in(name.prefix, this.declared.get(name.prefix));
  }
}
