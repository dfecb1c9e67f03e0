import type { Doctype } from "./events.js";

/** An element as plain data. */
export interface XmlElement {
  /** As it is written, with its prefix. */
  name: string;
  /** "" for none. Leave it out to mean whatever the prefix means where the element is written. */
  namespace?: string;
  /** By name as written. Namespace declarations are among them. */
  attributes: Record<string, string>;
  children: XmlNode[];
  /** The prefixes that its attributes and values use, so that they stay bound wherever the element goes. */
  prefixes?: Record<string, string>;
  /** No white space may be added between its children, as in `<b>un</b><i>do</i>`. */
  inline?: boolean;
}

/** A comment in an untyped tree. */
export interface XmlComment {
  comment: string;
}

/** A processing instruction in an untyped tree, such as `<?xml-stylesheet href="a.css"?>`. */
export interface XmlInstruction {
  target: string;
  data: string;
}

/** Text is a string. Adjacent text and CDATA sections are one. */
export type XmlNode = XmlElement | string | XmlComment | XmlInstruction;

/** A whole file as an untyped tree: the root element, and what stands around it. */
export interface XmlDocument {
  /** Left out for XML 1.0. */
  version?: "1.1";
  doctype?: Doctype;
  prolog: (XmlComment | XmlInstruction)[];
  root: XmlElement;
  epilog: (XmlComment | XmlInstruction)[];
}

function PlainElement(this: XmlElement, name: string, namespace: string): void {
  this.name = name;
  this.namespace = namespace;
  this.attributes = {};
  this.children = [];
}
PlainElement.prototype = Object.prototype;

/** An empty element. It equals its literal, but V8 never makes it in the old generation, where it would outlive its use. */
export function newElement(name: string, namespace: string): XmlElement {
  return new (PlainElement as unknown as new (name: string, namespace: string) => XmlElement)(name, namespace);
}

/** Whether a node of an untyped tree is an element, and not a text, a comment or a processing instruction. */
export function isElement(node: unknown): node is XmlElement {
  if (typeof node !== "object" || node === null) return false;
  const { name, attributes, children } = node as Partial<XmlElement>;
  return typeof name === "string" && typeof attributes === "object" && attributes !== null && Array.isArray(children);
}

/** All the text in an element, at any depth. */
export function textOf(element: XmlElement): string {
  let text = "";
  const stack: XmlNode[] = [element];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (typeof node === "string") text += node;
    else if ("children" in node) for (let i = node.children.length; i-- > 0; ) stack.push(node.children[i]);
  }
  return text;
}
