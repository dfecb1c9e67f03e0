// The markup around values, encoded once. All mappings and documents share it, so it tends to be in the processor's cache.

import type { Name } from "../events.js";
import { parseName } from "../scan/names.js";
import type { Prefixes } from "./prefixes.js";
import { Piece } from "./text-buffer.js";
import type { XmlWriter } from "./writer.js";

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

/** The line breaks of the style that was last used, by depth. */
let shared: Piece[] = [];

/** The line breaks of one writer, which must be at a place where it indents. */
export class LineBreaks {
  private readonly pieces: Piece[];

  constructor(private readonly writer: XmlWriter) {
    if (shared[1]?.text !== writer.lineBreak(1)) shared = [];
    this.pieces = shared;
  }

  at(depth: number): Piece {
    const { pieces } = this;
    while (pieces.length <= depth) pieces.push(new Piece(this.writer.lineBreak(pieces.length)));
    return pieces[depth];
  }
}
