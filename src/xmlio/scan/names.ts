import { isNcName } from "../chars.js";
import type { Name } from "../events.js";
import { declaredPrefix } from "../namespaces.js";

/** A copy of `text` that does not keep alive the longer string that it was cut from, as V8's slices do. */
export function detach(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

const internalized = new Map<string, string>();

/** The engine's own single copy of `text`, which it compares by address. */
export function internalize(text: string): string {
  let copy = internalized.get(text);
  if (copy === undefined) {
    // An object without a prototype is a hash table, so the key makes no new hidden class.
    const holder = Object.create(null);
    holder[text] = 0;
    copy = Object.keys(holder)[0];
    if (internalized.size === 2000) internalized.clear();
    if (copy.length <= 200) internalized.set(copy, copy);
  }
  return copy;
}

/** Splits a qualified name, or gives undefined if it is not one. For a name in a value, as in `type="s:Order"`. */
export function splitName(text: string): Pick<Name, "prefix" | "local"> | undefined {
  const colon = text.indexOf(":");
  const local = text.slice(colon + 1);
  if (!isNcName(local) || (colon >= 0 && !isNcName(text.slice(0, colon)))) return undefined;
  return { prefix: colon < 0 ? "" : internalize(text.slice(0, colon)), local: detach(local) };
}

/** The same for the name of an element or an attribute. These are few and often compared, so all parts are internalized. */
export function parseName(text: string): Name | undefined {
  const parts = splitName(text);
  if (!parts) return undefined;
  const qualified = internalize(text);
  const local = internalize(parts.local);
  const declares = parts.prefix === "xmlns" ? local : declaredPrefix(qualified);
  return { qualified, prefix: parts.prefix, local, declares };
}

/** A name, with what the scanner has learnt about it. All documents share these. */
export class ScannedName implements Name {
  readonly qualified: string;
  readonly prefix: string;
  readonly local: string;
  readonly declares: string | undefined;
  readonly length: number;
  /** Its codes in fours, the last of them filled up with zeros, and the bits of that one which count. None past ASCII. */
  private readonly words: number[] = [];
  private readonly lastMask: number;
  /** What came last time: after this name in a tag, first in its content, and after its element. They are guesses. */
  nextAttribute: ScannedName | undefined;
  firstChild: ScannedName | undefined;
  nextSibling: ScannedName | undefined;
  /** For a handler that pulls: its number for this name, what that number depends on, and when it was last right. */
  id = 0;
  idOwner: object | undefined;
  idUri: string | undefined;
  epoch = 0;

  constructor({ qualified, prefix, local, declares }: Name) {
    this.qualified = qualified;
    this.prefix = prefix;
    this.local = local;
    this.declares = declares;
    this.length = qualified.length;
    const ascii = /^[ -~]*$/.test(qualified) ? qualified : "";
    for (let i = 0; i < ascii.length; i++)
      this.words[i >> 2] = (i & 3 ? this.words[i >> 2] : 0) | (ascii.charCodeAt(i) << ((i & 3) * 8));
    this.lastMask = (-1 >>> ((-qualified.length & 3) * 8)) | 0;
  }

  /** Whether `source` has it at `start`. The 0 after the codes matches no name, so this stops there at the latest. */
  standsAt(source: string, codes: DataView, start: number): boolean {
    const { words } = this;
    const last = words.length - 1;
    if (last < 0) return source.startsWith(this.qualified, start);
    for (let i = 0; i < last; i++) if (words[i] !== codes.getInt32(start + i * 4, true)) return false;
    return words[last] === (codes.getInt32(start + last * 4, true) & this.lastMask);
  }
}

const SIZE = 4096;
const LONGEST_CACHED = 100;
const cache: (ScannedName | undefined)[] = new Array(SIZE).fill(undefined);

/**
 * The name at `source[start, end)`, or undefined if that is no name. Documents repeat few names, so a fixed table that
 * all of them share saves checking and splitting each again. A collision only costs that work.
 */
export function nameAt(
  source: string,
  codes: DataView,
  start: number,
  end: number,
  hash: number,
): ScannedName | undefined {
  const slot = (hash ^ (hash >>> 12)) & (SIZE - 2);
  const first = cache[slot];
  if (first !== undefined && first.length === end - start && first.standsAt(source, codes, start)) return first;
  const second = cache[slot + 1];
  if (second !== undefined && second.length === end - start && second.standsAt(source, codes, start)) return second;
  const parsed = parseName(source.slice(start, end));
  const name = parsed && new ScannedName(parsed);
  if (name !== undefined && end - start <= LONGEST_CACHED) {
    cache[slot + 1] = first;
    cache[slot] = name;
  }
  return name;
}
