import { GREATER } from "../../xmlio/ascii.js";
import type { Name } from "../../xmlio/events.js";
import { parseName } from "../../xmlio/scan/names.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import type { Prefixes } from "../../xmlio/write/prefixes.js";
import { hasText } from "../../xmlio/write/sink.js";
import { Piece } from "../../xmlio/write/text-buffer.js";
import type { XmlWriter } from "../../xmlio/write/writer.js";
import { isInlineTree } from "../write/elements.js";
import { LocalNames } from "./local-names.js";

/** A valid name that declares nothing, with the text that goes around it. */
export class Pieces {
  readonly qualified: string;
  readonly prefix: string;
  readonly local: string;
  readonly start: Piece;
  readonly end: Piece;
  /** What comes before its value as an attribute. */
  readonly lead: Piece;
  /** What came last time: after this name in a tag, and in its content. They are guesses, which save a look-up. */
  nextAttribute: Pieces | undefined;
  child: Pieces | undefined;
  /** What its prefix means, and the state of the writer's prefixes for which that holds. */
  private uri: string | undefined;
  private version = -1;

  constructor({ qualified, prefix, local }: Name) {
    this.qualified = qualified;
    this.prefix = prefix;
    this.local = local;
    this.start = new Piece(`<${qualified}`);
    this.end = new Piece(`</${qualified}>`);
    this.lead = new Piece(` ${qualified}="`);
  }

  namespaceIn(prefixes: Prefixes): string | undefined {
    if (this.version !== prefixes.version) {
      this.version = prefixes.version;
      this.uri = prefixes.lookup(this.prefix);
    }
    return this.uri;
  }
}

export const EMPTY_END = new Piece("/>");

const MOST_CACHED = 2000;
const cache = new Map<unknown, Pieces>();
const locals = new LocalNames();

/** Undefined for what is no name, and for a name that changes how the rest is written, such as `xml:space`. */
export function piecesOf(qualified: string, guess?: Pieces): Pieces | undefined {
  if (guess !== undefined && guess.qualified === qualified) return guess;
  let pieces = cache.get(qualified);
  if (pieces) return pieces;
  const name = parseName(qualified);
  if (!name || name.declares !== undefined || name.local === "space") return undefined;
  pieces = new Pieces(name);
  if (cache.size === MOST_CACHED) {
    for (const old of cache.values()) old.nextAttribute = old.child = undefined;
    cache.clear();
  }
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
    if (!isInline) out.piece(this.lineBreak(depth));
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
    else if (!holdsInline) out.piece(this.lineBreak(depth));
    out.piece(isEmpty ? EMPTY_END : name.end);
    return true;
  }

  private lineBreak(depth: number): Piece {
    this.breaks[depth] ??= new Piece(this.writer.lineBreak(depth));
    return this.breaks[depth];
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
