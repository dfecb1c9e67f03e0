import { PropbindError } from "../../errors/propbind-error.js";
import { textDecoder } from "../globals.js";
import { type Charset, charsetNamed, UTF_8, UTF_16BE, UTF_16LE } from "./charset.js";

/** How many bytes `detectCharset` looks at. */
export const HEAD_LENGTH = 512;

const FOREIGN: [start: RegExp, what: string][] = [
  [/^(0000feff|fffe0000|0000003c|3c000000)/, "in UTF-32, which is not supported. Save it as UTF-8"],
  [/^4c6fa794/, "in EBCDIC, which is not supported. Save it as UTF-8"],
  [/^504b0304/, "a zip archive, not XML"],
  [/^1f8b/, "compressed with gzip. Unpack it first"],
];

function refuse(reason: string): never {
  throw new PropbindError("bad-encoding", reason, { line: 1, column: 1 });
}

/** The encoding that the XML declaration at the start of `text` names. */
export function declaredEncoding(text: string): string | undefined {
  return /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/.exec(text.slice(0, HEAD_LENGTH))?.[1];
}

/** The charset in which a text asks to be saved. */
export function declaredCharset(text: string): Charset {
  return charsetNamed(declaredEncoding(text) ?? UTF_8.name);
}

/** What the first bytes alone say: a byte-order mark, or the zero bytes of UTF-16. */
export function markedCharset(head: Uint8Array): Charset | undefined {
  const start = Array.from(head.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0")).join("");
  for (const [pattern, what] of FOREIGN) if (pattern.test(start)) refuse(`The input is ${what}.`);
  if (start.startsWith("efbbbf")) return UTF_8;
  if (/^(fffe|3c00)/.test(start)) return UTF_16LE;
  return /^(feff|003c)/.test(start) ? UTF_16BE : undefined;
}

/** The charset of a document, from its first bytes and its declaration, which must agree. */
export function detectCharset(bytes: Uint8Array): Charset {
  const marked = markedCharset(bytes);
  const declared = declaredEncoding(textDecoder(marked?.name).decode(bytes.subarray(0, HEAD_LENGTH)));
  if (declared === undefined) return marked ?? UTF_8;
  const named = charsetNamed(declared);
  const isWide = (charset?: Charset): boolean => charset === UTF_16LE || charset === UTF_16BE;
  if (isWide(marked) !== isWide(named) || (marked === UTF_8 && named !== UTF_8)) {
    const actual = marked ? `it is saved as ${marked.name.toUpperCase()}` : "it is not saved so";
    refuse(`The file declares the encoding "${declared}", but ${actual}. Correct the declaration.`);
  }
  return marked ?? named;
}
