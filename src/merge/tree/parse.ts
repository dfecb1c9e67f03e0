import { LineIndex } from "../../errors/line-index.js";
import { isBlank } from "../../xmlio/chars.js";
import type { Span } from "../../xmlio/edit/source-tag.js";
import type { StartTag, XmlHandler } from "../../xmlio/events.js";
import { lineEndIn } from "../../xmlio/indentation.js";
import type { Limits } from "../../xmlio/limits.js";
import { XSI_URI } from "../../xmlio/namespaces.js";
import { doctypeIn } from "../../xmlio/scan/prolog.js";
import { Scanner } from "../../xmlio/scan/scanner.js";
import type { Meanings } from "./meanings.js";
import { type Kind, Node, rootOf, type Tree, type Value } from "./node.js";
import { type Binding, Scope } from "./scope.js";

/** A byte-order mark and an XML declaration, with the white space after it. */
export const HEAD = /^\uFEFF?(?:<\?xml\s.*?\?>\s*)?/s;

const QNAME = /^([A-Za-z_][\w.-]*):[^\s:/]+$/;
const ENTITY = /&(?!#|(?:lt|gt|amp|quot|apos);)[^\s;&<]+;/g;
const XSI_TYPE = `{${XSI_URI}}type`;

/** An element that is being read. */
interface Open {
  node: Node;
  children: Node[];
  /** The text before each child. */
  texts: string[];
  /** Whether white space in it is text, by `xml:space` or because other text stands beside it. */
  preserves: boolean;
  hasText: boolean;
}

class Builder implements XmlHandler {
  readonly wantsSpace = true;
  private readonly stack: Open[] = [];
  /** Where the last markup ended, and the text since then. */
  private at: number;
  private pending = "";
  private readonly hasEntities: boolean;

  constructor(
    private readonly tree: Tree,
    private readonly meanings: Meanings,
    private readonly base: Tree | undefined,
    private doctypeSpan: Span | undefined,
  ) {
    const document = new Node(tree, "document", "#document", undefined, Scope.top(), 0);
    this.stack.push({ node: document, children: [], texts: [], preserves: false, hasText: false });
    this.at = (HEAD.exec(tree.text) as RegExpExecArray)[0].length;
    this.hasEntities = tree.text.search(ENTITY) >= 0;
  }

  private get top(): Open {
    return this.stack[this.stack.length - 1];
  }

  open(tag: StartTag): void {
    const scope = tag.qualified ? this.scopeOf(tag) : this.top.node.scope;
    const node = this.add("element", this.expanded(tag.name.local, tag.uri), tag.start, tag.end, scope);
    let { preserves } = this.top;
    node.written = tag.name;
    if (tag.count > 0) node.attributes = [];
    for (let i = 0; i < tag.count; i++) {
      const { name: written, uri, value, start, end } = tag.attributes[i];
      if (written.declares !== undefined) continue;
      if (written.qualified === "xml:space") preserves = value === "preserve";
      const name = this.expanded(written.local, uri);
      const attribute = { name, written, value, valuePrefix: undefined, meaning: 0 };
      this.interpret(attribute, name, scope, start, end);
      node.attributes.push(attribute);
    }
    this.stack.push({ node, children: [], texts: [], preserves, hasText: false });
  }

  close(start: number, end: number): void {
    const { node, children, texts, preserves } = this.top;
    const tail = this.at;
    this.takeText(start);
    // The space in `<a> </a>` is a text, and the line end in an element that has lost its children is none.
    const isOnlySpace = children.length === 0 && start > tail && !lineEndIn(texts[0]);
    node.children = preserves || isOnlySpace || this.top.hasText ? this.withTexts(tail, start) : children;
    node.end = this.at = end;
    this.stack.pop();
  }

  text(value: string): void {
    this.pending += value;
  }

  comment(text: string, start: number, end: number): void {
    this.addLeaf("comment", "#comment", text, start, end);
  }

  instruction(target: string, data: string, start: number, end: number): void {
    this.addLeaf("instruction", `?${target}`, data, start, end);
  }

  unresolved(): void {}

  finish(): Node {
    return Object.assign(this.top.node, { children: this.top.children, end: this.tree.text.length });
  }

  private addLeaf(kind: Kind, name: string, value: string, start: number, end: number): void {
    Object.assign(this.add(kind, name, start, end), { value, meaning: this.meanings.ofValue(name, value) });
  }

  private add(kind: Kind, name: string, start: number, end: number, scope = this.top.node.scope): Node {
    const doctype = this.doctypeSpan;
    if (doctype && doctype.start < start) {
      this.doctypeSpan = undefined;
      const source = this.tree.text.slice(doctype.start, doctype.end).replace(/\r\n?/g, "\n");
      this.addLeaf("doctype", "#doctype", source, doctype.start, doctype.end);
    }
    const node = new Node(this.tree, kind, name, this.top.node, scope, start);
    node.lead = this.at;
    this.takeText(start);
    this.top.children.push(node);
    node.end = this.at = end;
    return node;
  }

  private takeText(end: number): void {
    const { top, pending } = this;
    top.texts.push(pending);
    top.hasText ||= end > this.at && !isBlank(this.tree.text.slice(this.at, end));
    this.pending = "";
  }

  /** The children of the open element, with a text node for each gap. The last gap has this span. */
  private withTexts(start: number, end: number): Node[] {
    const { node, children, texts } = this.top;
    const all: Node[] = [];
    texts.forEach((value, index) => {
      const child: Node | undefined = children[index];
      const text = new Node(this.tree, "text", "#text", node, node.scope, child?.lead ?? start);
      text.end = child?.start ?? end;
      text.value = value;
      this.interpret(text, text.name, node.scope, text.start, text.end);
      if (value !== "") all.push(text);
      if (child) all.push(Object.assign(child, { lead: child.start }));
    });
    return all;
  }

  /** A qualified name means the same under any prefix. A reference to an entity differs from the same characters as text. */
  private interpret(target: Value, name: string, scope: Scope, start: number, end: number): void {
    const { value } = target;
    const prefix = value.includes(":") ? QNAME.exec(value)?.[1] : name === XSI_TYPE ? "" : undefined;
    const binding = prefix === undefined ? undefined : scope.lookup(prefix);
    let description = binding ? `\0${binding.namespace} ${value.slice(value.indexOf(":") + 1)}` : value;
    const source = this.hasEntities ? this.tree.text.slice(start, end).replace(/<!\[CDATA\[.*?\]\]>/gs, "") : "";
    for (const entity of source.match(ENTITY) ?? []) description += `\0${entity}`;
    target.valuePrefix = binding && prefix;
    target.meaning = this.meanings.ofValue(name, description);
  }

  private expanded(local: string, uri: string): string {
    return uri === "" ? local : `{${this.tree.renamed.get(uri) ?? uri}}${local}`;
  }

  private scopeOf({ attributes, count }: StartTag): Scope {
    const outer = this.top.node.scope;
    const uris = new Map<string, string>();
    for (const { name, value } of attributes.slice(0, count))
      if (name.declares !== undefined) uris.set(name.declares, value);
    if (this.stack.length === 1) this.noteRenamed(uris);
    const bind = ([prefix, uri]: [string, string]): [string, Binding] => [
      prefix,
      { uri, namespace: this.tree.renamed.get(uri) ?? uri },
    ];
    return uris.size > 0 ? new Scope(outer, new Map([...uris].map(bind))) : outer;
  }

  /** A root that goes from `xmlns="urn:shop:1"` to `xmlns="urn:shop:2"` has one change, and not one in each element. */
  private noteRenamed(uris: Map<string, string>): void {
    const old = (this.base && rootOf(this.base).declarations) ?? new Map<string, Binding>();
    const [before, after] = [new Set([...old.values()].map(({ uri }) => uri)), new Set(uris.values())];
    for (const [prefix, uri] of uris) {
      const previous = old.get(prefix)?.uri;
      if (previous && uri && !after.has(previous) && !before.has(uri)) this.tree.renamed.set(uri, previous);
    }
  }
}

/** The tree of a text, with only its document among the `nodes` as yet. Entities stay references, and the DOCTYPE is one text. */
export function parseTree(text: string, meanings: Meanings, base: Tree | undefined, limits: Limits): Tree {
  const tree: Tree = { text, nodes: [], renamed: new Map() };
  const doctype = doctypeIn(text);
  const builder = new Builder(tree, meanings, base, doctype);
  const scanned = doctype
    ? text.slice(0, doctype.start) + " ".repeat(doctype.end - doctype.start) + text.slice(doctype.end)
    : text;
  const options = { ...limits, entities: "keep" };
  new Scanner(builder, options, new LineIndex(text)).end(scanned);
  tree.nodes.push(builder.finish());
  return tree;
}
