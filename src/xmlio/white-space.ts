// The ways in which XML Schema normalizes the white space of a value (part 2, section 4.3.6).

import { isSpace } from "./chars.js";

/** The words of a list such as `sizes="8 10 12"`. */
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
export function withSpacesReplaced(text: string): string {
  // Most such values are short codes, for which a loop is cheaper than starting a pattern.
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) < 32) return text.replace(/[\t\r\n]/g, " ");
  return text;
}

/** Trimmed, and with one space for each run of white space. */
export function collapsed(text: string): string {
  return LOOSE_SPACE.test(text) ? splitTokens(text).join(" ") : text;
}
