import { compile } from "xspattern";
import { NAME_CLASSES } from "../../xmlio/chars.js";
import { tokensOf } from "./parse.js";

/** XML Schema's classes, as the insides of a JavaScript class. The upper-case letter is the complement. */
const CLASSES: Record<string, string> = {
  i: `${NAME_CLASSES.start}:`,
  c: `${NAME_CLASSES.rest}:`,
  d: "\\p{Nd}",
  s: " \\t\\n\\r",
  w: "\\p{L}\\p{M}\\p{N}\\p{S}",
};
/** Each of Unicode's blocks starts and ends at a multiple of this. */
const BLOCK_STEP = 16;
const blocks = new Map<string, string>();

/** The inside of a class for a block such as `IsGreek`, which JavaScript has no name for. The matcher is asked where it lies. */
function blockNamed(name: string): string {
  if (!blocks.has(name)) {
    const matches = compile(`\\p{${name}}`);
    const ranges: [first: number, last: number][] = [];
    for (let code = 0; code <= 0x10ffff; code += BLOCK_STEP) {
      if (!matches(String.fromCodePoint(code))) continue;
      const previous = ranges.at(-1);
      if (previous?.[1] === code - 1) previous[1] += BLOCK_STEP;
      else ranges.push([code, code + BLOCK_STEP - 1]);
    }
    blocks.set(name, ranges.map((range) => range.map((code) => `\\u{${code.toString(16)}}`).join("-")).join(""));
  }
  return blocks.get(name) as string;
}

/** A pattern of XML Schema as the source of a JavaScript one with the `u` flag. It throws at what has no such form. */
export function translatePattern(pattern: string): string {
  const tokens = tokensOf(pattern);
  let at = 0;

  /** A class that an escape names, and whether it is the complement. */
  const classOf = (token: string): [inside: string, negated: boolean] | undefined => {
    if (token[0] !== "\\") return undefined;
    const letter = token[1].toLowerCase();
    const name = token.slice(3, -1);
    const inside = letter === "p" ? (name.startsWith("Is") ? blockNamed(name) : `\\p{${name}}`) : CLASSES[letter];
    return inside === undefined ? undefined : [inside, token[1] !== letter];
  };
  const literal = (token: string): string => {
    if (/^\\[nrt]$/.test(token)) return token;
    const char = token[0] === "\\" ? token.slice(1) : token;
    return /[\s\p{C}]/u.test(char) && char !== " "
      ? `\\u{${char.codePointAt(0)?.toString(16)}}`
      : char.replace(/[\\^$.*+?()[\]{}|/]/, "\\$&");
  };
  const characterClass = (): string => {
    const negated = tokens[at] === "^" && ++at > 0;
    const complements: string[] = [];
    let inside = "";
    let subtracted = "";
    for (let token = tokens[at++]; token !== "]"; token = tokens[at++]) {
      if (token === undefined) throw new SyntaxError("A class is not closed.");
      const named = classOf(token);
      if (token === "-" && tokens[at] === "[" && ++at > 0) subtracted = `(?!${characterClass()})`;
      else if (named?.[1]) complements.push(`[^${named[0]}]`);
      else if (named) inside += named[0];
      else if (
        token === "\\-" ||
        (token === "-" && (inside === "" || tokens[at] === "]" || classOf(tokens[at - 2]) || classOf(tokens[at])))
      )
        inside += "\\-";
      else inside += literal(token);
    }
    if (complements.length === 0 && subtracted === "") return `[${negated ? "^" : ""}${inside}]`;
    const union = `(?:${[`[${inside}]`, ...complements].join("|")})`;
    return `(?:${subtracted}${negated ? `(?!${union})[^]` : union})`;
  };

  /** The rest of a count such as `{2,5}`, whose "{" has just been passed. */
  const count = (): string => {
    const start = at - 1;
    at = tokens.indexOf("}", at) + 1 || tokens.length;
    return tokens.slice(start, at).join("");
  };

  let source = "";
  // A brace starts a count only after something that can be repeated. Anywhere else it is a character, as in `{?`.
  let canRepeat = false;
  while (at < tokens.length) {
    const token = tokens[at++];
    const named = classOf(token);
    const isCount: boolean = token === "{" && canRepeat;
    if (named) source += `[${named[1] ? "^" : ""}${named[0]}]`;
    else if (token === "[") source += characterClass();
    else if (token === ".") source += "[^\\n\\r]";
    else if (isCount) source += count();
    else source += /^[()|*+?]$/.test(token) ? token : literal(token);
    canRepeat = !isCount && !/^[(|*+?]$/.test(token);
  }
  return new RegExp(source, "u").source;
}
