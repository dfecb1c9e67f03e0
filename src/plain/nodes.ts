import type { IDomFacade } from "fontoxpath";
import { declaredPrefix, XML_URI } from "../xmlio/namespaces.js";
import { getOwn } from "../xmlio/own-property.js";
import { isElement, textOf, type XmlElement } from "../xmlio/tree.js";

export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
export const DOCUMENT = 9;

/** Gives the namespace that XPath is to see for a name. */
export type NamespaceView = (uri: string, isElement: boolean) => string | null;

/** A node of an untyped tree as XPath sees it: with a parent, and with attributes and texts as nodes. */
export class TreeNode {
  readonly prefix: string | null;
  readonly localName: string;
  private childNodes: TreeNode[] | undefined;
  private attributeNodes: TreeNode[] | undefined;

  constructor(
    readonly nodeType: number,
    readonly nodeName: string,
    /** The element itself, or that which holds the attribute or the text. For the document, its root. */
    readonly element: XmlElement,
    readonly parent: TreeNode | undefined,
    /** Its place among the nodes of its parent, and among the `children` of its parent's element. */
    readonly position: number,
    readonly index: number,
    private readonly view: NamespaceView,
  ) {
    const colon = nodeName.indexOf(":");
    this.prefix = colon < 0 ? null : nodeName.slice(0, colon);
    this.localName = nodeName.slice(colon + 1);
  }

  static documentOf(root: XmlElement, view: NamespaceView): TreeNode {
    return new TreeNode(DOCUMENT, "", root, undefined, 0, 0, view);
  }

  get namespaceURI(): string | null {
    if (this.nodeType === ELEMENT)
      return this.view(this.element.namespace ?? this.lookup(this.prefix ?? "") ?? "", true);
    return this.prefix === null ? null : this.view(this.lookup(this.prefix) ?? "", false);
  }

  /** The DOM's name for `nodeName` on an attribute. */
  get name(): string {
    return this.nodeName;
  }

  get value(): string {
    if (this.nodeType === ATTRIBUTE) return this.element.attributes[this.nodeName];
    return this.nodeType === TEXT ? (this.element.children[this.index] as string) : textOf(this.element);
  }

  get children(): TreeNode[] {
    if (this.childNodes) return this.childNodes;
    const nodes: TreeNode[] = [];
    const own = this.nodeType === DOCUMENT ? [this.element] : this.nodeType === ELEMENT ? this.element.children : [];
    own.forEach((child, index) => {
      if (isElement(child)) nodes.push(new TreeNode(ELEMENT, child.name, child, this, nodes.length, index, this.view));
      else if (typeof child === "string" && child !== "")
        nodes.push(new TreeNode(TEXT, "", this.element, this, nodes.length, index, this.view));
    });
    this.childNodes = nodes;
    return nodes;
  }

  get attributes(): TreeNode[] {
    this.attributeNodes ??= Object.keys(this.nodeType === ELEMENT ? this.element.attributes : {})
      .filter((name) => declaredPrefix(name) === undefined)
      .map((name) => new TreeNode(ATTRIBUTE, name, this.element, this, -1, -1, this.view));
    return this.attributeNodes;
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
    const { parent, nodeType, nodeName } = this;
    if (!parent) return "/";
    const start = parent.parent ? `${parent.path}/` : "/";
    if (nodeType === ATTRIBUTE) return `${start}@${nodeName}`;
    const sameNamed = parent.children.filter((each) => each.nodeName === nodeName);
    return start + (nodeName || "text()") + (sameNamed.length > 1 ? `[${sameNamed.indexOf(this) + 1}]` : "");
  }
}

/** How the XPath engine gets from one node to the next. */
export const FACADE = {
  getAllAttributes: (node: TreeNode) => node.attributes,
  getAttribute: (node: TreeNode, name: string) => getOwn(node.element.attributes, name) ?? null,
  getChildNodes: (node: TreeNode) => node.children,
  getData: (node: TreeNode) => node.value,
  getFirstChild: (node: TreeNode) => node.children[0] ?? null,
  getLastChild: (node: TreeNode) => node.children.at(-1) ?? null,
  getNextSibling: (node: TreeNode) => sibling(node, 1),
  getPreviousSibling: (node: TreeNode) => sibling(node, -1),
  getParentNode: (node: TreeNode) => node.parent ?? null,
} as unknown as IDomFacade;

function sibling({ parent, position }: TreeNode, step: number): TreeNode | null {
  return (position < 0 ? undefined : parent?.children[position + step]) ?? null;
}
