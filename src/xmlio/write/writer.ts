import { internalize } from "../scan/names.js";
import { cdataSection, commentMarkup, instructionMarkup, unwritable } from "./escape.js";
import { Prefixes } from "./prefixes.js";
import { preservesSpace, type XmlSink } from "./sink.js";
import { TextBuffer } from "./text-buffer.js";
import { XmlName } from "./xml-name.js";

/** How new XML is laid out. */
export interface FormatOptions {
  /** One level of indentation. "" puts all on one line. Default: two spaces. */
  indent?: string;
  /** Default: "\n". */
  newline?: "\n" | "\r\n";
  /** Whether to start with the XML declaration. Default: true. */
  declaration?: boolean;
  /** Whether an empty element is `<a/>`, and not `<a></a>`. Default: true. */
  selfClosing?: boolean;
  /** @internal Starts a line for each element as usual, and does not indent it. */
  flushLeft?: boolean;
}

const FEW = 12;
const DEEPEST_INDENT = 100;

/** Turns calls into text. A call that would make the text malformed throws instead. */
export class XmlWriter implements XmlSink {
  readonly out = new TextBuffer();
  /** Where the root's attributes end. Declarations can join them for as long as no text has been taken. */
  private headEnd = -1;
  readonly prefixes = new Prefixes();
  private readonly endTags: string[] = [];
  private readonly attributes: XmlName[] = [];
  private attributeCount = 0;
  private attributeKeys: Set<string> | undefined;
  private inStartTag = false;
  readonly selfClosing: boolean;
  private sawRoot = false;
  private isFragment = false;
  /** The depth of the outermost open element in which white space would be content. */
  private inlineFrom = Number.POSITIVE_INFINITY;
  private readonly indent: string;
  private readonly newline: string;
  private readonly breaks: string[] = [];

  constructor(options: FormatOptions & { version?: string; encoding?: string } = {}) {
    const { indent = "  ", newline = "\n", declaration = true, version = "1.0", encoding = "UTF-8" } = options;
    if (!/^1\.[01]$/.test(version) || !/^[A-Za-z][\w.-]*$/.test(encoding))
      unwritable("The version or the encoding has no valid name.");
    this.selfClosing = options.selfClosing ?? true;
    if (!/^[ \t]*$/.test(indent) || !/^\r?\n$/.test(newline))
      unwritable("The indent and the newline must be white space.");
    this.indent = options.flushLeft ? "" : indent;
    this.newline = indent === "" ? "" : newline;
    if (declaration) this.out.markup(`<?xml version="${version}" encoding="${encoding}"?>${this.newline}`);
    this.prefixes.hoisted = "";
  }

  /** Makes it take text outside of elements too, and rely on prefixes that are declared around its output. */
  startFragment(prefixes: Readonly<Record<string, string>>): void {
    this.isFragment = true;
    for (const [prefix, uri] of Object.entries(prefixes)) this.prefixes.assume(prefix, uri);
  }

  declare(prefix: string, uri: string): void {
    this.beforeElement();
    this.prefixes.declare(prefix, uri);
  }

  need(prefix: string, uri: string): void {
    this.beforeElement();
    this.prefixes.need(prefix, uri);
  }

  open(name: XmlName, inline: boolean): void {
    const depth = this.endTags.length;
    if (depth === 0 && this.sawRoot) unwritable("A document has one root element.");
    this.beforeElement();
    this.prefixes.element(name);
    if (depth > 0) this.out.markup(this.lineBreak(depth));
    this.out.markup(name.startTag);
    this.out.markup(this.prefixes.takeDeclarations());
    this.endTags.push(name.endTag);
    if (inline && depth < this.inlineFrom) this.inlineFrom = depth;
    this.inStartTag = this.sawRoot = true;
    this.attributeCount = 0;
    this.attributeKeys = undefined;
  }

  attribute(name: XmlName, value: string | XmlName): void {
    if (!this.inStartTag) unwritable("An attribute must come before the content of its element.");
    const lexical = this.prefixes.attribute(name);
    this.checkUnique(name);
    if (preservesSpace(name.qualified, value)) this.inlineFrom = Math.min(this.inlineFrom, this.endTags.length - 1);
    this.out.markup(" ");
    this.out.markup(lexical);
    this.out.markup('="');
    this.out.attributeValue(value instanceof XmlName ? this.prefixes.value(value) : value);
  }

  text(value: string | XmlName, cdata = false): void {
    if (this.endTags.length === 0 && !this.isFragment) unwritable("Text must stand inside the root element.");
    const text = value instanceof XmlName ? this.prefixes.value(value) : value;
    if (text === "") return;
    this.endStartTag(">");
    this.inlineFrom = Math.min(this.inlineFrom, this.endTags.length - 1);
    if (cdata) this.out.markup(cdataSection(text));
    else this.out.text(text);
  }

  comment(text: string): void {
    this.markup(commentMarkup(text));
  }

  instruction(target: string, data: string): void {
    this.markup(instructionMarkup(target, data));
  }

  close(): void {
    const endTag = this.endTags.pop() ?? unwritable("No element is open.");
    const depth = this.endTags.length;
    if (this.inStartTag) this.endStartTag(this.selfClosing ? "/>" : `>${endTag}`);
    else {
      if (depth < this.inlineFrom) this.out.markup(this.lineBreak(depth));
      this.out.markup(endTag);
    }
    if (depth === this.inlineFrom) this.inlineFrom = Number.POSITIVE_INFINITY;
    if (depth === 0) this.out.markup(this.newline);
    this.prefixes.leave(depth);
  }

  /** Whether white space would be content here. */
  get isInline(): boolean {
    return this.inlineFrom !== Number.POSITIVE_INFINITY;
  }

  /** Ends the start tag of the open element, for children that are going to be added to `out` directly. */
  beforeChildren(): void {
    this.endStartTag(">");
  }

  /** Takes calls for a place at `depth`, inside elements that have been added to `out` directly. */
  within(depth: number, write: () => void): void {
    const { endTags } = this;
    const open = endTags.length;
    while (endTags.length < depth) endTags.push("");
    write();
    endTags.length = open;
  }

  /** About how many characters are waiting to be taken. */
  get length(): number {
    return this.out.size;
  }

  /** The text since the last call. From here on, prefixes are declared where they are used. */
  take(): string {
    const { hoisted } = this.prefixes;
    if (hoisted) this.out.insert(this.headEnd < 0 ? this.out.length : this.headEnd, hoisted);
    this.prefixes.hoisted = undefined;
    return this.out.take();
  }

  /** The rest of the text, of a document that must be complete. */
  finish(): string {
    if (!this.sawRoot || this.endTags.length > 0) unwritable("The document is not complete.");
    const text = this.take();
    this.out.release();
    return text;
  }

  private beforeElement(): void {
    this.endStartTag(">");
    this.prefixes.depth = this.endTags.length;
  }

  private endStartTag(ending: string): void {
    if (!this.inStartTag) return;
    this.inStartTag = false;
    this.out.markup(this.prefixes.takeDeclarations());
    if (this.headEnd < 0) this.headEnd = this.out.length;
    this.out.markup(ending);
  }

  /** A comment, an instruction or a DOCTYPE that is known to be well-formed. */
  markup(text: string): void {
    this.endStartTag(">");
    this.out.markup(this.endTags.length === 0 ? text + this.newline : this.lineBreak(this.endTags.length) + text);
  }

  lineBreak(depth: number): string {
    if (depth > this.inlineFrom) return "";
    this.breaks[depth] ??= internalize(this.newline + this.indent.repeat(Math.min(depth, DEEPEST_INDENT)));
    return this.breaks[depth];
  }

  private checkUnique(name: XmlName): void {
    const { attributes } = this;
    const count = this.attributeCount++;
    attributes[count] = name;
    let suspect = count >= FEW;
    for (let i = 0; i < count && !suspect; i++) suspect = attributes[i].local === name.local;
    if (!suspect && !this.attributeKeys) return;
    const key = ({ local, uri, prefix }: XmlName): string =>
      `${local} ${uri ?? (prefix && this.prefixes.lookup(prefix))}`;
    this.attributeKeys ??= new Set(attributes.slice(0, count).map(key));
    if (this.attributeKeys.size === this.attributeKeys.add(key(name)).size)
      unwritable(`The attribute "${name.qualified}" stands twice.`);
  }
}
