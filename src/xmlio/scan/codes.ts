// Indexing a typed array is about three times as fast as `charCodeAt`, which must ask what kind of string it has each
// time. So the scanner looks at one byte for each UTF-16 unit, and takes its values from the text at the same offsets.

import { encodeUtf8Into } from "../utf8.js";

/** Stands for a character past ASCII that is allowed anywhere in text. */
export const WIDE = 0x80;
/** Stands for one that may be a surrogate, U+FFFE or U+FFFF, and so needs a closer look. */
export const SUSPECT = 0x81;

/** In four codes, the bits that are set for those past ASCII. */
export const HIGH_BITS = 0x80808080 | 0;

const LARGEST_KEPT = 1 << 19;
/** A handler may start another parse, so one buffer is not enough. */
const pool: Codes[] = [];

/** The codes of a text, to be looked at one at a time or four at a time. */
export class Codes {
  readonly bytes: Uint8Array;
  readonly words: DataView;

  constructor(size: number) {
    this.bytes = new Uint8Array(size);
    this.words = new DataView(this.bytes.buffer);
  }
}

/** The codes of `text`, with a 0 after them. Give them back with `releaseCodes`. */
export function codesOf(text: string): Codes {
  const { length } = text;
  const spare = pool.pop();
  const codes = spare && spare.bytes.length > length + 4 ? spare : new Codes(Math.max(length + 5, 1 << 12));
  const { bytes } = codes;
  let { read, written } = encodeUtf8Into(text, bytes);
  for (let done = 0; read < length || written !== length; ) {
    // Squeeze each UTF-8 sequence to one code a unit, which makes room for the rest of the text.
    const end = done + squeeze(codes, done, written);
    if (end === length) break;
    done = end;
    const next = encodeUtf8Into(text.slice(done), bytes.subarray(done));
    read = done + next.read;
    written = done + next.written;
  }
  bytes[length] = 0;
  return codes;
}

function squeeze({ bytes: codes, words }: Codes, start: number, end: number): number {
  let to = start;
  for (let from = start; from < end; ) {
    const ascii = from;
    while (from + 4 <= end && (words.getInt32(from, true) & HIGH_BITS) === 0) from += 4;
    if (from - ascii > 16) codes.copyWithin(to, ascii, from);
    else for (let i = ascii; i < from; i++) codes[to + i - ascii] = codes[i];
    to += from - ascii;
    for (const stop = Math.min(from + 4, end); from < stop; from++) {
      const byte = codes[from];
      if (byte < 0x80) codes[to++] = byte;
      else if (byte >= 0xc0) {
        codes[to++] = byte < 0xef ? WIDE : SUSPECT;
        // The second code goes where a byte of the same sequence was, which must not be read again.
        if (byte >= 0xf0) {
          codes[to++] = SUSPECT;
          from += 3;
        }
      }
    }
  }
  return to - start;
}

export function releaseCodes(codes: Codes): void {
  if (codes.bytes.length <= LARGEST_KEPT) pool.push(codes);
}

function table(test: (char: string, code: number) => boolean): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, code) => Number(test(String.fromCharCode(code), code)));
}

/** By code: 1 where a name ends, where a value needs more than a slice, and where text does. */
export const ENDS_NAME = table((char, code) => code <= 0x22 || "/<=>".includes(char));
export const STOPS_VALUE = table((char, code) => code < 0x20 || code === SUSPECT || "\"'&<".includes(char));
export const STOPS_TEXT = table(
  (char, code) => (code < 0x20 && !"\t\n".includes(char)) || code === SUSPECT || "&<]".includes(char),
);
