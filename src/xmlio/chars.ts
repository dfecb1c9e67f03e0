// The character classes of XML 1.0, fifth edition.

const START =
  "A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D\\u2070-\\u218F" +
  "\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}";
const REST = `\\u0300-\\u036F${START}\\-.0-9\\xB7\\u203F\\u2040`;

/** The insides of two character classes, for a `u` pattern: what may start a name without a colon, and what may follow. */
export const NAME_CLASSES = { start: START, rest: REST };

/** Sticky: a run of name characters, colons included. */
export const NAME_TOKEN = new RegExp(`[${REST}:]+`, "uy");

const ASCII_NC_NAME = /^[A-Za-z_][\w.-]*$/;
/** A search for what is wrong needs no stack, as a repeated class with the flag `u` would for a long name. */
const NO_NC_NAME = new RegExp(`^(?![${START}])|[^${REST}]`, "u");

/** Whether `text` is a name without a colon. */
export function isNcName(text: string): boolean {
  return ASCII_NC_NAME.test(text) || !NO_NC_NAME.test(text);
}

/** Finds a character that no XML 1.0 document can hold, not even as a reference. */
export const FORBIDDEN_CHAR = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

export function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

/** Whether `text` is all XML white space, which is less than what `trim` removes. */
export function isBlank(text: string): boolean {
  return !(text.charCodeAt(0) > 32 || /[^ \t\n\r]/.test(text));
}

/** `U+0000`, for the first character of `char`. */
export function codePointName(char: string): string {
  return `U+${(char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}
