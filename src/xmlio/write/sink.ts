import { describeValue } from "../../errors/wording.js";
import { declaredPrefix } from "../namespaces.js";
import { getOwn } from "../own-property.js";
import { isElement, type XmlElement, type XmlNode } from "../tree.js";
import { unwritable } from "./escape.js";
import { type XmlName, xmlName } from "./xml-name.js";

/** Takes XML as it is produced. Declarations come before the `open` of their element. */
export interface XmlSink {
  /** A declaration that the next element has. */
  declare(prefix: string, uri: string): void;
  /** A binding that the next element relies on. It is declared only if it is not in force. */
  need(prefix: string, uri: string): void;
  /** `inline` forbids adding white space inside. */
  open(name: XmlName, inline: boolean): void;
  attribute(name: XmlName, value: string | XmlName): void;
  /** `cdata` asks for a CDATA section. */
  text(value: string | XmlName, cdata?: boolean): void;
  comment(text: string): void;
  instruction(target: string, data: string): void;
  close(): void;
}

/** Attributes by name as written, with the meaning of the prefixes that they use. */
export type AttributeSet = Partial<Pick<XmlElement, "attributes" | "prefixes">>;

/** Sends the namespace bindings of an attribute set. It comes before `open`. */
export function sendBindings(sink: XmlSink, { attributes, prefixes }: AttributeSet): void {
  for (const name in attributes) {
    const prefix = declaredPrefix(name);
    if (prefix !== undefined) sink.declare(prefix, attributes[name]);
  }
  for (const prefix in prefixes) sink.need(prefix, prefixes[prefix]);
}

/** The name of an attribute of a set, or undefined for a namespace declaration. */
export function attributeName(qualified: string, prefixes: AttributeSet["prefixes"]): XmlName | undefined {
  if (declaredPrefix(qualified) !== undefined) return undefined;
  return xmlName(qualified, qualified.includes(":") ? getOwn(prefixes, xmlName(qualified).prefix) : "");
}

export function sendAttributes(sink: XmlSink, { attributes, prefixes }: AttributeSet): void {
  for (const qualified in attributes) {
    const name = attributeName(qualified, prefixes);
    if (name && attributes[qualified] !== undefined) sink.attribute(name, attributes[qualified]);
  }
}

/** Whether an attribute says that all white space in its element is content. */
export function preservesSpace(qualified: string, value: unknown): boolean {
  return qualified === "xml:space" && value === "preserve";
}

const CLOSE = Symbol("close");

/** Sends nodes of an untyped tree. `isInline` tells which elements without text must not be indented either. */
export function sendNodes(sink: XmlSink, nodes: readonly XmlNode[], isInline?: (element: XmlElement) => boolean): void {
  const stack: (XmlNode | typeof CLOSE)[] = nodes.toReversed();
  const ancestors: XmlElement[] = [];
  let nextCycleCheck = 64;
  while (stack.length > 0) {
    const node = stack.pop();
    if (node === CLOSE) {
      ancestors.pop();
      sink.close();
    } else if (typeof node === "string") sink.text(node);
    else if (isElement(node)) {
      if (ancestors.push(node) === nextCycleCheck) {
        if (new Set(ancestors).size < ancestors.length) unwritable(`The element <${node.name}> is part of a cycle.`);
        nextCycleCheck *= 2;
      }
      sendBindings(sink, node);
      sink.open(
        xmlName(node.name, node.namespace),
        hasText(node.children) || node.inline === true || isInline?.(node) === true,
      );
      sendAttributes(sink, node);
      stack.push(CLOSE);
      for (let i = node.children.length; i-- > 0; ) stack.push(node.children[i]);
    } else if (node && typeof node === "object" && "comment" in node) sink.comment(node.comment);
    else if (node && typeof node === "object" && "target" in node) sink.instruction(node.target, node.data);
    else unwritable(`Expected an element with a name, attributes and children, but found ${describeValue(node)}.`);
  }
}

export function hasText(nodes: readonly unknown[]): boolean {
  for (let i = 0; i < nodes.length; i++) if (typeof nodes[i] === "string") return true;
  return false;
}
