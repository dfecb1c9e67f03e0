import { PropbindError } from "../../errors/propbind-error.js";
import { describeValue } from "../../errors/wording.js";
import { isSpace } from "../../xmlio/chars.js";
import { type Codec, type CodecDefinition, typed } from "../mapping/model.js";

/** Your own simple type. */
export function codec<T>(definition: CodecDefinition<T>): Codec<T> {
  return typed<Codec<T>>({ ...definition, kind: "codec" });
}

export function invalid(found: unknown, expected: string): never {
  throw new PropbindError("invalid-value", `Expected ${expected}, but found ${describeValue(found)}.`);
}

export function splitTokens(text: string): string[] {
  return text.split(/[ \t\r\n]+/).filter((token) => token !== "");
}

const LOOSE_SPACE = /[\t\r\n]|^ | $| {2}/;

/** Without XML's white space at its ends, which is less than what `trim` removes. */
export function trimmed(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (start < end && isSpace(text.charCodeAt(end - 1))) end--;
  return end - start === text.length ? text : text.slice(start, end);
}

/** With a space for each tab and line end. */
export function withPlainSpaces(text: string): string {
  // Most such values are short codes, for which a loop is cheaper than starting a pattern.
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) < 32) return text.replace(/[\t\r\n]/g, " ");
  return text;
}

/** Trimmed, and with one space for each run of white space. */
export function collapsed(text: string): string {
  return LOOSE_SPACE.test(text) ? splitTokens(text).join(" ") : text;
}

export function identityOf<T>(type: Codec<T>, value: T): string {
  return type.identity ? type.identity(value) : type.format(value);
}

/** Below 0, 0 or above 0, or NaN for values that have no order. */
export function compared<T extends number | bigint | string>(a: T, b: T): number {
  if (a < b) return -1;
  return a > b ? 1 : a >= b ? 0 : Number.NaN;
}
