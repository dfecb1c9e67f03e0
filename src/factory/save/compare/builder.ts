import { checkWritable, commentMarkup, instructionMarkup } from "../../../xmlio/write/escape.js";
import { preservesSpace, type XmlSink } from "../../../xmlio/write/sink.js";
import { XmlName } from "../../../xmlio/write/xml-name.js";
import type { Binding, NewElement, Node, Value } from "./changes.js";

export function checkValue<T extends Value | undefined>(value: T): T {
  if (value !== undefined && !(value instanceof XmlName)) checkWritable(value as string);
  return value;
}

/** Gathers what a writer would be sent into a new node, which is written once its place in the text is known. */
export class NodeBuilder implements XmlSink {
  node!: Node;
  private readonly stack: NewElement[] = [];
  private bindings: Binding[] = [];

  declare(prefix: string, uri: string): void {
    this.bindings.push({ prefix, uri, declared: true });
  }

  need(prefix: string, uri: string): void {
    this.bindings.push({ prefix, uri, declared: false });
  }

  open(name: XmlName, inline: boolean): void {
    const element: NewElement = { kind: "element", name, bindings: this.bindings, attributes: [], inline, content: [] };
    this.bindings = [];
    this.add(element);
    this.stack.push(element);
  }

  attribute(name: XmlName, value: Value): void {
    this.top.attributes.push({ name, value: checkValue(value) });
    if (preservesSpace(name.qualified, value)) this.top.inline = true;
  }

  text(value: Value): void {
    if (value !== "") this.top.content.push(checkValue(value));
  }

  comment(text: string): void {
    this.add({ kind: "markup", text: commentMarkup(text) });
  }

  instruction(target: string, data: string): void {
    this.add({ kind: "markup", text: instructionMarkup(target, data) });
  }

  close(): void {
    this.stack.pop();
  }

  add(node: Node): void {
    if (this.stack.length === 0) this.node = node;
    else this.top.content.push(node);
  }

  private get top(): NewElement {
    return this.stack[this.stack.length - 1];
  }
}
