import { charsetNamed, UTF_8 } from "../encoding/charset.js";
import { type Decoded, decode, type Input } from "../encoding/decode.js";
import { declaredEncoding, markedCharset } from "../encoding/detect.js";
import { textDecoder } from "../globals.js";
import type { Limits } from "../limits.js";
import type { Repair } from "./revision.js";

/** Over bytes read as Latin-1: a valid UTF-8 sequence, or else one byte past ASCII. */
const SEQUENCE_OR_STRAY =
  /[\xC2-\xDF][\x80-\xBF]|(?:\xE0[\xA0-\xBF]|\xED[\x80-\x9F]|[\xE1-\xEC\xEE\xEF][\x80-\xBF])[\x80-\xBF]|(?:\xF0[\x90-\xBF]|[\xF1-\xF3][\x80-\xBF]|\xF4[\x80-\x8F])[\x80-\xBF]{2}|([\x80-\xFF])/g;

/** Decodes what `decode` refuses, where the bytes leave little doubt. */
export function repairBytes(input: Input, limits: Limits): Decoded & { repairs: Repair[] } {
  try {
    return { ...decode(input, limits), repairs: [] };
  } catch (error) {
    if ((error as { code?: string }).code !== "bad-encoding") throw error;
    const bytes = input as Uint8Array;
    const marked = markedCharset(bytes);
    const charset = marked ?? UTF_8;
    const head = textDecoder(charset.name).decode(bytes.subarray(0, 512));
    const declared = declaredEncoding(head) ?? charset.name;
    // Bytes that are wrong in a legacy encoding could be anything.
    if (!marked && !/^(utf-?(8|16.*)|(us-)?ascii)$/i.test(declared)) throw error;
    const repairs: Repair[] = [];
    let text: string;
    try {
      text = charset === UTF_8 ? mixedUtf8(bytes, repairs) : charset.decoder()(bytes, false);
    } catch {
      throw error;
    }
    const actual = charset === UTF_8 ? "UTF-8" : "UTF-16";
    if (![actual, charset.name.toUpperCase()].includes(declared.toUpperCase())) {
      const start = text.indexOf(declared, text.indexOf("encoding"));
      repairs.push({
        start,
        end: start + declared.length,
        text: actual,
        message: `The file declares "${declared}", and was read as ${actual}.`,
      });
    }
    return { text, charset, repairs };
  }
}

function mixedUtf8(bytes: Uint8Array, repairs: Repair[]): string {
  const [utf8, windows] = [UTF_8.decoder(), charsetNamed("windows-1252").decoder()];
  let text = "";
  let from = 0;
  for (const { 1: stray, index } of charsetNamed("iso-8859-1").decoder()(bytes, false).matchAll(SEQUENCE_OR_STRAY)) {
    if (stray === undefined) continue;
    text += utf8(bytes.subarray(from, index), false);
    from = index + 1;
    const char = windows(bytes.subarray(index, from), false);
    const message = `The byte 0x${bytes[index].toString(16).toUpperCase()} is not UTF-8, and was read as Latin-1: "${char}".`;
    repairs.push({ start: text.length, end: text.length + 1, text: char, message });
    text += char;
  }
  return text + utf8(bytes.subarray(from), false);
}
