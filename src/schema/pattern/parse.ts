// Parses a regular expression of XML Schema (part 2, appendix F) into groups and counts.

import { compile } from "xspattern";
import type { Expression } from "../automaton/positions.js";

/** What one place of a pattern takes: one character, or a class such as `[a-z-[aeiou]]` or `\p{Lu}`. */
export interface Characters {
  readonly literal: string | undefined;
  has(character: string): boolean;
}

const TOKEN = /\\[pP]\{[^}]*\}|\\.|./gsu;

/** A token is a character, an escape, or a category such as `\p{Lu}`. */
export function tokensOf(pattern: string): string[] {
  return pattern.match(TOKEN) ?? [];
}

class Parser {
  private at = 0;
  private readonly classes = new Map<string, Characters>();

  constructor(private readonly tokens: string[]) {}

  whole(): Expression<Characters> {
    const expression = this.branches();
    if (this.at < this.tokens.length) throw new SyntaxError('A ")" closes no group.');
    return expression;
  }

  private take(token: string): boolean {
    return this.tokens[this.at] === token && ++this.at > 0;
  }

  private branches(): Expression<Characters> {
    const branches: Expression<Characters>[] = [];
    do {
      const pieces: Expression<Characters>[] = [];
      while (this.at < this.tokens.length && !["|", ")"].includes(this.tokens[this.at])) {
        const piece = { ...this.atom(), ...this.quantifier() };
        if (piece.max > 0) pieces.push(piece);
      }
      branches.push({ kind: "sequence", parts: pieces, min: 1, max: 1 });
    } while (this.take("|"));
    return branches.length === 1 ? branches[0] : { kind: "choice", parts: branches, min: 1, max: 1 };
  }

  private atom(): Expression<Characters> {
    const token = this.tokens[this.at++];
    if (token === "(") {
      const group = this.branches();
      if (!this.take(")")) throw new SyntaxError("A group is not closed.");
      return group;
    }
    if (/^[?*+\]\\]$/.test(token)) throw new SyntaxError(`"${token}" cannot stand here.`);
    const isClass = token === "[" || token === "." || token[0] === "\\";
    const term = isClass
      ? this.classOf(token === "[" ? this.brackets() : token)
      : { literal: token, has: (character: string) => character === token };
    return { term, min: 1, max: 1 };
  }

  /** The text of the class whose "[" has just been passed. */
  private brackets(): string {
    const start = this.at - 1;
    for (let depth = 1; depth > 0; this.at++) {
      if (this.at === this.tokens.length) throw new SyntaxError("A class is not closed.");
      depth += Number(this.tokens[this.at] === "[") - Number(this.tokens[this.at] === "]");
    }
    return this.tokens.slice(start, this.at).join("");
  }

  /** The library knows Unicode's categories and blocks as XML Schema has them. It is asked about one character at a time. */
  private classOf(source: string): Characters {
    if (!this.classes.has(source)) this.classes.set(source, { literal: undefined, has: compile(source) });
    return this.classes.get(source) as Characters;
  }

  private quantifier(): { min: number; max: number } {
    if (this.take("?")) return { min: 0, max: 1 };
    if (this.take("*")) return { min: 0, max: Number.POSITIVE_INFINITY };
    if (this.take("+")) return { min: 1, max: Number.POSITIVE_INFINITY };
    if (this.tokens[this.at] !== "{") return { min: 1, max: 1 };
    const end = this.tokens.indexOf("}", this.at);
    const [, least, comma, most] =
      /^\{(\d+)(,)?(\d*)$/.exec(this.tokens.slice(this.at, Math.max(end, 0)).join("")) ?? [];
    const [min, max] = [Number(least), comma ? Number(most || Number.POSITIVE_INFINITY) : Number(least)];
    if (!(min <= max)) throw new SyntaxError("A count must be like {2}, {2,} or {2,5}.");
    this.at = end + 1;
    return { min, max };
  }
}

/** It throws if the text is no pattern. */
export function parsePattern(pattern: string): Expression<Characters> {
  return new Parser(tokensOf(pattern)).whole();
}
