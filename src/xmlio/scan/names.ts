import { isNcName } from "../chars.js";
import type { Name } from "../events.js";
import { declaredPrefix } from "../namespaces.js";

/** A copy of `text` that does not keep alive the longer string that it was cut from, as V8's slices do. */
export function detach(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

/** The engine's own single copy of `text`, which it compares by address. */
export function internalize(text: string): string {
  return Object.keys({ [text]: 0 })[0];
}

/** Splits a qualified name, or gives undefined if it is not one. */
export function parseName(text: string): Name | undefined {
  const colon = text.indexOf(":");
  if (!isNcName(text.slice(colon + 1)) || (colon >= 0 && !isNcName(text.slice(0, colon)))) return undefined;
  const qualified = internalize(text);
  const prefix = colon < 0 ? "" : internalize(text.slice(0, colon));
  return {
    qualified,
    prefix,
    local: colon < 0 ? qualified : internalize(text.slice(colon + 1)),
    declares: declaredPrefix(qualified),
  };
}

const SIZE = 4096;
const LONGEST_CACHED = 100;
const cache: (Name | undefined)[] = new Array(SIZE).fill(undefined);

/**
 * The name at `text[start, end)`, or undefined if that is no name. Documents repeat few names, so a fixed table that
 * all of them share saves checking and splitting each again. A collision only costs that work.
 */
export function nameAt(text: string, start: number, end: number, hash: number): Name | undefined {
  const slot = (hash ^ (hash >>> 12)) & (SIZE - 2);
  const spelling = text.slice(start, end);
  const first = cache[slot];
  if (first !== undefined && first.qualified === spelling) return first;
  const second = cache[slot + 1];
  if (second !== undefined && second.qualified === spelling) return second;
  const name = parseName(spelling);
  if (name !== undefined && end - start <= LONGEST_CACHED) {
    cache[slot + 1] = first;
    cache[slot] = name;
  }
  return name;
}
