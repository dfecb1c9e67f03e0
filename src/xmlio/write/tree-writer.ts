import { GREATER } from "../ascii.js";
import { LocalNames } from "../local-names.js";
import { isInlineTree } from "../tidy.js";
import { isElement, type XmlElement } from "../tree.js";
import { EMPTY_END, type LineBreaks, type Pieces, piecesOf } from "./name-markup.js";
import { hasText } from "./sink.js";
import type { XmlWriter } from "./writer.js";

const locals = new LocalNames();

/** Writes the untyped trees that need no declaration and have no fault, as the writer would. */
export class TreeWriter {
  constructor(
    private readonly writer: XmlWriter,
    private readonly breaks: LineBreaks,
    private readonly maxDepth: number,
  ) {}

  /** Tells whether it could. If not, it has added nothing. */
  write(node: unknown, depth: number): boolean {
    const { out } = this.writer;
    const { length } = out;
    try {
      if (this.element(node, undefined, depth, false)) return true;
    } catch {
      // The writer meets the same fault, and knows its path.
    }
    out.truncate(length);
    return false;
  }

  private element(node: unknown, parent: Pieces | undefined, depth: number, isInline: boolean): boolean {
    if (depth >= this.maxDepth || !isElement(node)) return false;
    const { out } = this.writer;
    const name = piecesOf(node.name, parent?.child);
    if (name === undefined || !this.isBound(node, name)) return false;
    if (parent !== undefined) parent.child = name;
    if (!isInline) out.piece(this.breaks.at(depth));
    out.piece(name.start);
    if (!this.attributes(node, name)) return false;
    out.char(GREATER);
    const { length } = out;
    const { children } = node;
    const holdsInline = isInline || (children.length > 0 && (hasText(children) || isInlineTree(node)));
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      if (typeof child === "string") out.text(child);
      else if (!this.element(child, name, depth + 1, holdsInline)) return false;
    }
    const isEmpty = out.length === length;
    if (isEmpty) out.length--;
    else if (!holdsInline) out.piece(this.breaks.at(depth));
    out.piece(isEmpty ? EMPTY_END : name.end);
    return true;
  }

  private isBound({ namespace, prefixes }: XmlElement, name: Pieces): boolean {
    const scope = this.writer.prefixes;
    const uri = name.namespaceIn(scope);
    return uri !== undefined && (namespace === undefined || namespace === uri) && scope.bindsAll(prefixes);
  }

  private attributes({ attributes }: XmlElement, elementName: Pieces): boolean {
    const { out, prefixes } = this.writer;
    let previous = elementName;
    locals.clear();
    for (const qualified in attributes) {
      const name = piecesOf(qualified, previous.nextAttribute);
      if (name === undefined || !locals.add(name.local) || name.namespaceIn(prefixes) === undefined) return false;
      previous.nextAttribute = name;
      previous = name;
      out.piece(name.lead);
      out.attributeValue(attributes[qualified]);
    }
    return true;
  }
}
