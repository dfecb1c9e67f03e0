import type { Name } from "../../xmlio/events.js";
import { parseName } from "../../xmlio/scan/names.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import { hasText } from "../../xmlio/write/sink.js";
import { Piece } from "../../xmlio/write/text-buffer.js";
import type { XmlWriter } from "../../xmlio/write/writer.js";
import { isInlineTree } from "../write/elements.js";

/** A valid name that declares nothing, with the text that goes around it. */
export interface Pieces extends Name {
  start: Piece;
  end: Piece;
  /** What comes before its value as an attribute. */
  lead: Piece;
}

export const EMPTY_END = new Piece("/>");
export const GREATER = 0x3e;

const MOST_CACHED = 2000;
const MOST_ATTRIBUTES = 32;
const cache = new Map<unknown, Pieces>();
const locals: string[] = [];

/** Undefined for what is no name, and for a name that changes how the rest is written, such as `xml:space`. */
export function piecesOf(qualified: string): Pieces | undefined {
  let pieces = cache.get(qualified);
  if (pieces) return pieces;
  const name = parseName(qualified);
  if (!name || name.declares !== undefined || name.local === "space") return undefined;
  const [start, end, lead] = [`<${qualified}`, `</${qualified}>`, ` ${qualified}="`].map((text) => new Piece(text));
  pieces = { qualified: name.qualified, prefix: name.prefix, local: name.local, declares: undefined, start, end, lead };
  if (cache.size === MOST_CACHED) cache.clear();
  cache.set(name.qualified, pieces);
  return pieces;
}

/** Writes the plain trees that need no declaration and have no fault, as the writer would. */
export class TreeText {
  private readonly breaks: Piece[] = [];

  constructor(
    private readonly writer: XmlWriter,
    private readonly maxDepth: number,
  ) {}

  /** Tells whether it could. If not, it has added nothing. */
  write(node: unknown, depth: number): boolean {
    const { out } = this.writer;
    const { length } = out;
    try {
      if (this.element(node, depth, false)) return true;
    } catch {
      // The writer meets the same fault, and knows its path.
    }
    out.length = length;
    return false;
  }

  private element(node: unknown, depth: number, isInline: boolean): boolean {
    if (depth >= this.maxDepth || !isElement(node)) return false;
    const { out } = this.writer;
    const name = piecesOf(node.name);
    if (!name || !this.isBound(node, name)) return false;
    if (!isInline) out.piece(this.lineBreak(depth));
    out.piece(name.start);
    if (!this.attributes(node)) return false;
    out.char(GREATER);
    const { length } = out;
    const { children } = node;
    const holdsInline = isInline || (children.length > 0 && (hasText(children) || isInlineTree(node)));
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      if (typeof child === "string") out.text(child);
      else if (!this.element(child, depth + 1, holdsInline)) return false;
    }
    const isEmpty = out.length === length;
    if (isEmpty) out.length--;
    else if (!holdsInline) out.piece(this.lineBreak(depth));
    out.piece(isEmpty ? EMPTY_END : name.end);
    return true;
  }

  private lineBreak(depth: number): Piece {
    this.breaks[depth] ??= new Piece(this.writer.lineBreak(depth));
    return this.breaks[depth];
  }

  private isBound({ namespace, prefixes }: XmlElement, { prefix }: Name): boolean {
    const scope = this.writer.prefixes;
    if (prefixes !== undefined) for (const used in prefixes) if (scope.lookup(used) !== prefixes[used]) return false;
    const uri = scope.lookup(prefix);
    return uri !== undefined && (namespace === undefined || namespace === uri);
  }

  private attributes({ attributes }: XmlElement): boolean {
    const { out, prefixes } = this.writer;
    let count = 0;
    for (const qualified in attributes) {
      const name = piecesOf(qualified);
      if (!name || count === MOST_ATTRIBUTES || (name.prefix !== "" && prefixes.lookup(name.prefix) === undefined))
        return false;
      for (let i = 0; i < count; i++) if (locals[i] === name.local) return false;
      locals[count++] = name.local;
      out.piece(name.lead);
      out.attributeValue(attributes[qualified]);
    }
    return true;
  }
}
