import { APOSTROPHE, BANG, EQUALS, GREATER, LESS, MINUS, POINT, QUOTE, SLASH, ZERO } from "../ascii.js";
import { FORBIDDEN_CHAR, isSpace } from "../chars.js";
import type { Namespaces } from "../namespaces.js";
import { Codes, ENDS_NAME, HIGH_BITS, STOPS_TEXT, STOPS_VALUE } from "./codes.js";
import { Fault, normalizeLineEnds } from "./cursor.js";
import { builtIn, Entities, referenceAt } from "./entities.js";
import { detach, nameAt, type ScannedName } from "./names.js";

const CDATA_START = "<![CDATA[";

/** By code: 3 if it may start a name, 1 if it may only follow, and else 0. */
const NAME_CHARS = Uint8Array.from({ length: 256 }, (_, code) => {
  const char = String.fromCharCode(code);
  return /[A-Z_a-z]/.test(char) ? 3 : Number(/[\d.-]/.test(char));
});
const STARTS_NAME = 3;

// Four codes as one number, the first in its lowest byte.
const FOUR_SPACES = 0x20202020;
const TRUE = 0x65757274;
const FALS = 0x736c6166;
const LETTER_E = 0x65;
const LINE_FEED = 0x0a;

/** Whether four codes are all ASCII from "(" on, and none is "<". Then none of them can end a value or need decoding. */
function isPlainWord(word: number): boolean {
  const less = word ^ 0x3c3c3c3c;
  return ((word | (word - 0x28282828) | ((less - 0x01010101) & ~less)) & HIGH_BITS) === 0;
}

/** Why `attribute` or `child` has found no name. */
export const Stop = { bailOut: 0, startTagEnd: 1, elementEnd: 2 } as const;

/** What `gap` has found before the next tag. */
export const Gap = { none: 0, indentation: 1, other: 2 } as const;

const NO_CODES = new Codes(0);
/** It declares none, so it refuses every reference but those that XML has built in. */
const NO_ENTITIES = new Entities({});

/**
 * Lets a reader ask for the next token, where the scanner would call it. It takes only common, well-formed tokens.
 * At anything else, such as a comment, an entity, a fault or the end of a chunk, it stops, and the scanner goes on from
 * `token`. So it reports nothing, and the scanner alone says what XML is.
 */
export class Puller {
  private source = "";
  private codes = NO_CODES.bytes;
  private words = NO_CODES.words;
  /** The offset of `source` in the document. */
  base = 0;
  at = 0;
  /** Where the tag or the text starts that is being taken. */
  token = 0;
  stop = 0;
  attributeStart = 0;
  /** The name of the element that has just ended, which suggests the next, and that of the current tag. */
  private sibling: ScannedName | undefined;
  private tagName: ScannedName | undefined;
  private from = 0;
  private to = 0;
  /** The last attribute's value, if it is more than a slice of the source. */
  private decoded: string | undefined;

  constructor(
    /** The scanner's own stack. Whoever stops inside an element adds its name. */
    readonly openNames: ScannedName[],
    readonly scope: Namespaces,
    readonly maxDepth: number,
    private readonly copies: boolean,
  ) {}

  startAt(source: string, codes: Codes, base: number, at: number): void {
    this.source = source;
    this.codes = codes.bytes;
    this.words = codes.words;
    this.base = base;
    this.at = this.token = at;
  }

  /** The name of the next child of `parent`, whose attributes are to be taken next. White space is skipped. */
  child(parent: ScannedName): ScannedName | undefined {
    const { codes } = this;
    let { at } = this;
    this.token = at;
    const { words } = this;
    while (isSpace(codes[at])) for (at++; words.getInt32(at, true) === FOUR_SPACES; ) at += 4;
    this.stop = Stop.bailOut;
    if (codes[at] !== LESS) return undefined;
    this.token = at;
    if (codes[at + 1] !== SLASH) {
      const { sibling } = this;
      const guess = sibling === undefined ? parent.firstChild : sibling.nextSibling;
      const name = this.name(at + 1, guess);
      if (name !== guess) {
        if (sibling === undefined) parent.firstChild = name;
        else sibling.nextSibling = name;
      }
      this.tagName = name;
      return name;
    }
    if (this.takeEndTag(parent, at)) this.stop = Stop.elementEnd;
    return undefined;
  }

  /** The name of the next attribute of a start tag. `guess` is what the caller expects. */
  attribute(guess: ScannedName | undefined): ScannedName | undefined {
    const { codes } = this;
    let { at } = this;
    let code = codes[at];
    const isSpaced = isSpace(code);
    while (isSpace(code)) code = codes[++at];
    if (code === GREATER || (code === SLASH && codes[at + 1] === GREATER)) {
      this.stop = code === GREATER ? Stop.startTagEnd : Stop.elementEnd;
      this.sibling = code === GREATER ? undefined : this.tagName;
      this.at = code === GREATER ? at + 1 : at + 2;
      return undefined;
    }
    this.stop = Stop.bailOut;
    this.attributeStart = at;
    if (!isSpaced) return undefined;
    const name = this.name(at, guess);
    at = this.at;
    const delimiter = codes[at + 1];
    if (name === undefined || codes[at] !== EQUALS || (delimiter !== QUOTE && delimiter !== APOSTROPHE))
      return undefined;
    at += 2;
    this.from = at;
    this.decoded = undefined;
    const { words } = this;
    while (isPlainWord(words.getInt32(at, true))) at += 4;
    const stops = STOPS_VALUE;
    while (stops[codes[at]] === 0) at++;
    if (codes[at] !== delimiter) at = this.decodeValue(delimiter);
    this.to = at;
    this.at = at + 1;
    return at < 0 ? undefined : name;
  }

  /** Whether the last attribute's value is a name in ASCII, with no colon. */
  isName(): boolean {
    const { codes, from, to } = this;
    let kinds = from < to && NAME_CHARS[codes[from]] === STARTS_NAME ? STARTS_NAME : 0;
    for (let at = from + 1; at < to; at++) kinds &= NAME_CHARS[codes[at]];
    return kinds !== 0;
  }

  /** The last attribute's value if it is "true" or "false". */
  boolean(): boolean | undefined {
    const { from, to } = this;
    const word = this.words.getInt32(from, true);
    if (to - from === 4) return word === TRUE ? true : undefined;
    return to - from === 5 && word === FALS && this.codes[to - 1] === LETTER_E ? false : undefined;
  }

  /** The value of the last attribute. */
  value(): string {
    return this.own(this.borrowed());
  }

  /** The same for a use that does not keep it. */
  borrowed(): string {
    return this.decoded ?? this.source.slice(this.from, this.to);
  }

  /** The same as a number, if it is digits with perhaps a point among them. Otherwise NaN. */
  number(): number {
    const { codes, from, to } = this;
    if (to === from || codes[from] === POINT) return Number.NaN;
    const isNegative = codes[from] === MINUS && codes[from + 1] > ZERO && codes[from + 1] <= ZERO + 9;
    let digits = 0;
    let scale = 0;
    for (let at = isNegative ? from + 1 : from; at < to; at++) {
      const digit = codes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        digits = digits * 10 + digit;
        scale *= 10;
      } else if (codes[at] === POINT && scale === 0) scale = 1;
      else return Number.NaN;
    }
    // Up to 15 digits, the division is exact.
    if (to - from > 15) return Number(this.borrowed());
    const value = scale === 0 ? digits : digits / scale;
    return isNegative ? -value : value;
  }

  /** All the content of an element that holds only text. It takes the end tag too. */
  text(parent: ScannedName): string | undefined {
    this.token = this.at;
    const text = this.textBeforeTag();
    return text !== undefined && this.takeEndTag(parent, this.at) ? text : undefined;
  }

  /** Takes the white space before the next tag, if it holds a line break. It leaves any other text. */
  gap(): number {
    const { codes, words, at: start } = this;
    let at = start;
    let breaksLine = false;
    while (isSpace(codes[at])) {
      breaksLine ||= codes[at] === LINE_FEED;
      for (at++; words.getInt32(at, true) === FOUR_SPACES; ) at += 4;
    }
    if (codes[at] !== LESS || codes[at + 1] === BANG || (at > start && !breaksLine)) return Gap.other;
    this.at = at;
    return breaksLine ? Gap.indentation : Gap.none;
  }

  /** The text up to the next tag, if that is one run of characters or one CDATA section. */
  private textBeforeTag(): string | undefined {
    const { codes, source, at: start } = this;
    const stops = STOPS_TEXT;
    let at = start;
    while (stops[codes[at]] === 0) at++;
    if (codes[at] === LESS && codes[at + 1] !== BANG) {
      this.at = at;
      return this.own(source.slice(start, at));
    }
    const isCdata = source.startsWith(CDATA_START, start);
    const end = source.indexOf(isCdata ? "]]>" : "<", at);
    this.at = isCdata ? end + 3 : end;
    if (end < 0 || codes[this.at] !== LESS) return undefined;
    const raw = source.slice(isCdata ? start + CDATA_START.length : start, end);
    if (FORBIDDEN_CHAR.test(raw) || raw.includes("]]>")) return undefined;
    const text = isCdata ? normalizeLineEnds(raw) : unlessFaulty(withReferences, normalizeLineEnds(raw));
    return text === undefined ? undefined : this.own(text);
  }

  /** Goes back to just after the name of a start tag. */
  restartTag(name: ScannedName, at: number): void {
    this.tagName = name;
    this.at = at;
  }

  private own(text: string): string {
    return this.copies ? detach(text) : text;
  }

  /** Takes the name at `start`. */
  private name(start: number, guess: ScannedName | undefined): ScannedName | undefined {
    if (guess === undefined || !guess.standsAt(this.source, this.words, start)) return this.otherName(start);
    this.at = start + guess.length;
    // If the text ends here, what follows is no part of a tag, and the next step stops.
    return ENDS_NAME[this.codes[this.at]] === 1 ? guess : this.otherName(start);
  }

  private otherName(start: number): ScannedName | undefined {
    const { codes } = this;
    const ends = ENDS_NAME;
    let at = start;
    let hash = 0;
    for (let code = codes[at]; ends[code] === 0; code = codes[++at]) hash = ((hash << 5) - hash + code) | 0;
    this.at = at;
    return at === start || at === this.source.length ? undefined : nameAt(this.source, this.words, start, at, hash);
  }

  private takeEndTag(name: ScannedName, start: number): boolean {
    const { codes, source } = this;
    const end = start + 2 + name.length;
    if (end >= source.length || codes[end] !== GREATER || codes[start] !== LESS || codes[start + 1] !== SLASH)
      return false;
    this.at = end + 1;
    this.sibling = name;
    return name.standsAt(source, this.words, start + 2);
  }

  /** Gives the offset of the closing quote, or -1. */
  private decodeValue(delimiter: number): number {
    const end = this.source.indexOf(String.fromCharCode(delimiter), this.from);
    const raw = this.source.slice(this.from, end);
    this.decoded = end < 0 || FORBIDDEN_CHAR.test(raw) ? undefined : unlessFaulty(asAttribute, raw);
    return this.decoded === undefined ? -1 : end;
  }
}

export function createPuller(...args: ConstructorParameters<typeof Puller>): Puller {
  return new Puller(...args);
}

function asAttribute(raw: string): string {
  return NO_ENTITIES.attributeValue(raw, 0);
}

function withReferences(raw: string): string | undefined {
  let text = "";
  let from = 0;
  for (let at = raw.indexOf("&"); at >= 0; at = raw.indexOf("&", from)) {
    const body = referenceAt(raw, at);
    const char = builtIn(body, at);
    if (char === undefined) return undefined;
    text += raw.slice(from, at) + char;
    from = at + body.length + 2;
  }
  return text + raw.slice(from);
}

function unlessFaulty(decode: (raw: string) => string | undefined, raw: string): string | undefined {
  try {
    return decode(raw);
  } catch (fault) {
    if (fault instanceof Fault) return undefined;
    throw fault;
  }
}
