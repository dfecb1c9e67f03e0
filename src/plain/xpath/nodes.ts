import type { IDomFacade } from "fontoxpath";
import { PropbindError } from "../../errors/propbind-error.js";
import type { Span } from "../../xmlio/edit/source-tag.js";
import { declaredPrefix, localOf, prefixOf, XML_URI } from "../../xmlio/namespaces.js";
import { getOwn } from "../../xmlio/own-property.js";
import { isElement, type XmlComment, type XmlElement, type XmlInstruction, type XmlNode } from "../../xmlio/tree.js";
import { type OpenedText, withLineFeeds } from "../opened-text.js";

// The DOM's numbers for the kinds of node.
export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
export const INSTRUCTION = 7;
export const COMMENT = 8;
export const DOCUMENT = 9;

/** No file is this deep, so a tree that is holds itself. */
const DEEPEST = 200_000;

/** A node as XPath sees it: with a parent, and with attributes, texts and comments as nodes. It lasts for one query. */
export class TreeNode {
  /** For a comment, an instruction or indentation that is only in the text, and not in the tree. */
  hidden: { data: string; span?: Span } | undefined = undefined;
  /** A child that was made before the others, and that `children` must give too. */
  pinned: TreeNode | undefined = undefined;
  readonly depth: number;
  /** Its place among the `children` of its parent. */
  private position = -1;
  private childNodes: TreeNode[] | undefined = undefined;
  private indentedNodes: TreeNode[] | undefined = undefined;
  private attributeNodes: TreeNode[] | undefined = undefined;

  constructor(
    readonly nodeType: number,
    readonly nodeName: string,
    /** The element itself, or that which holds the node. For the document, its root. */
    readonly element: XmlElement,
    readonly parent: TreeNode | undefined,
    /** Its place among the `children` of its parent's element, or -1. */
    readonly index: number,
    readonly file: OpenedText,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    if (this.depth === DEEPEST) throw new PropbindError("cycle", `The element <${nodeName}> holds itself.`);
  }

  static documentOf(file: OpenedText): TreeNode {
    return new TreeNode(DOCUMENT, "", file.root, undefined, 0, file);
  }

  /** What its element holds. The document holds the root. */
  get content(): readonly XmlNode[] {
    return this.nodeType === ELEMENT ? this.element.children : this.nodeType === DOCUMENT ? [this.element] : [];
  }

  elementAt(index: number, element: XmlElement): TreeNode {
    return new TreeNode(ELEMENT, element.name, element, this, index, this.file);
  }

  /** The same element with new nodes above it. */
  copy(): TreeNode {
    const chain: TreeNode[] = [];
    for (let at: TreeNode = this; at.parent; at = at.parent) chain.push(at);
    return chain.reduceRight(
      (parent, { index, element }) => parent.elementAt(index, element),
      TreeNode.documentOf(this.file),
    );
  }

  leaf(nodeType: number, name: string, index: number): TreeNode {
    return new TreeNode(nodeType, name, this.element, this, index, this.file);
  }

  get prefix(): string | null {
    return prefixOf(this.nodeName) || null;
  }

  get localName(): string {
    return localOf(this.nodeName);
  }

  get namespaceURI(): string | null {
    const { prefix } = this;
    if (this.nodeType === ELEMENT) return (this.element.namespace ?? this.lookup(prefix ?? "")) || null;
    return (prefix !== null && this.lookup(prefix)) || null;
  }

  /** The DOM's names for `nodeName` on an attribute and on an instruction. */
  get name(): string {
    return this.nodeName;
  }

  get target(): string {
    return this.nodeName;
  }

  /** XPath's string value. */
  get value(): string {
    if (this.hidden) return this.hidden.data;
    if (this.nodeType === ATTRIBUTE) return this.element.attributes[this.nodeName];
    if (this.nodeType === ELEMENT || this.nodeType === DOCUMENT) return stringValueOf(this.element, this.file);
    const node = this.element.children[this.index];
    return typeof node === "string" ? node : ((node as XmlComment).comment ?? (node as XmlInstruction).data);
  }

  get children(): TreeNode[] {
    if (this.childNodes) return this.childNodes;
    const { file, nodeType } = this;
    const nodes: TreeNode[] = [];
    const comments =
      nodeType === DOCUMENT
        ? file.commentsAround()
        : nodeType === ELEMENT && file.hasComments
          ? file.commentsIn(this.element)
          : undefined;
    const addHidden = (before: XmlNode | undefined): void => {
      for (const span of comments?.get(before) ?? []) nodes.push(this.hiddenAt(span));
    };
    this.content.forEach((child, index) => {
      if (isElement(child)) {
        addHidden(child);
        nodes.push(this.pinned?.index === index ? this.pinned : this.elementAt(index, child));
      } else if (typeof child !== "string")
        nodes.push("comment" in child ? this.leaf(COMMENT, "", index) : this.leaf(INSTRUCTION, child.target, index));
      else if (child !== "") nodes.push(this.leaf(TEXT, "", index));
    });
    addHidden(undefined);
    for (const [position, node] of nodes.entries()) node.position = position;
    this.childNodes = nodes;
    return nodes;
  }

  /** Its children with the indentation between them, which only a string value has. */
  get indentedChildren(): TreeNode[] {
    if (this.indentedNodes) return this.indentedNodes;
    const spaces = this.nodeType === ELEMENT ? this.file.indentationIn(this.element) : undefined;
    const space = (index: number): TreeNode[] =>
      spaces?.[index] ? [Object.assign(this.leaf(TEXT, "", -1), { hidden: { data: spaces[index] } })] : [];
    this.indentedNodes = [
      ...this.children.flatMap((child) => [...space(child.index), child]),
      ...space(this.content.length),
    ];
    return this.indentedNodes;
  }

  get attributes(): TreeNode[] {
    this.attributeNodes ??= Object.keys(this.nodeType === ELEMENT ? this.element.attributes : {})
      .filter((name) => declaredPrefix(name) === undefined)
      .map((name) => this.leaf(ATTRIBUTE, name, -1));
    return this.attributeNodes;
  }

  sibling(step: number): TreeNode | null {
    const siblings = this.nodeType === ATTRIBUTE ? undefined : this.parent?.children;
    return siblings?.[this.position + step] ?? null;
  }

  /** What a prefix means here. */
  lookup(prefix: string): string | undefined {
    if (prefix === "xml") return XML_URI;
    for (let at: TreeNode | undefined = this; at; at = at.parent) {
      const { attributes, prefixes } = at.element;
      const uri = getOwn(attributes, prefix === "" ? "xmlns" : `xmlns:${prefix}`) ?? getOwn(prefixes, prefix);
      if (uri !== undefined) return uri;
    }
    return undefined;
  }

  /** A path that leads to this node alone. */
  get path(): string {
    const steps: string[] = [];
    for (let node: TreeNode = this; node.parent; node = node.parent) steps.push(node.stepFrom(node.parent));
    return `/${steps.reverse().join("/")}`;
  }

  private stepFrom(parent: TreeNode): string {
    const { nodeType, nodeName, index, hidden } = this;
    if (nodeType === ATTRIBUTE) return `@${nodeName}`;
    const alike = parent.children.filter((each) => each.nodeType === nodeType && each.nodeName === nodeName);
    const position = alike.findIndex((each) => each.index === index && each.hidden === hidden) + 1;
    const test =
      nodeType === INSTRUCTION
        ? `processing-instruction(${nodeName})`
        : nodeName || (nodeType === TEXT ? "text()" : "comment()");
    return test + (alike.length > 1 ? `[${position}]` : "");
  }

  private hiddenAt(span: Span): TreeNode {
    const markup = withLineFeeds(this.file.source.slice(span));
    const [, target, data] = /^<\?([^\s?]+)\s*(.*)\?>$/s.exec(markup) ?? [];
    const node = target === undefined ? this.leaf(COMMENT, "", -1) : this.leaf(INSTRUCTION, target, -1);
    return Object.assign(node, { hidden: { data: data ?? markup.slice(4, -3), span } });
  }
}

/** All the text in an element, with the indentation between its children. */
export function stringValueOf(element: XmlElement, file: OpenedText): string {
  const { children } = element;
  if (children.length === 1 && typeof children[0] === "string") return children[0];
  let text = "";
  const stack: XmlNode[] = [element];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (typeof node === "string") text += node;
    if (!isElement(node)) continue;
    const spaces = file.indentationIn(node);
    for (let i = node.children.length; i-- > 0; ) stack.push(spaces?.[i + 1] ?? "", node.children[i]);
    text += spaces?.[0] ?? "";
  }
  return text;
}

/**
 * How the XPath engine gets from one node to the next. Its axes step from sibling to sibling, and it asks for all child
 * nodes at once to make a string value. So only that sees the indentation.
 */
export const FACADE = {
  getAllAttributes: (node: TreeNode) => node.attributes,
  getAttribute: (node: TreeNode, name: string) => getOwn(node.element.attributes, name) ?? null,
  getChildNodes: (node: TreeNode) => node.indentedChildren,
  getData: (node: TreeNode) => node.value,
  getFirstChild: (node: TreeNode) => node.children[0] ?? null,
  getLastChild: (node: TreeNode) => node.children.at(-1) ?? null,
  getNextSibling: (node: TreeNode) => node.sibling(1),
  getPreviousSibling: (node: TreeNode) => node.sibling(-1),
  getParentNode: (node: TreeNode) => node.parent ?? null,
} as unknown as IDomFacade;
