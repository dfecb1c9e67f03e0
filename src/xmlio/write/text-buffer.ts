import { decodeUtf8, encodeUtf8, encodeUtf8Into } from "../utf8.js";
import { escapeAttribute, escapeText } from "./escape.js";

/** Text that is added often, such as a tag, encoded once. */
export class Piece {
  /** Its bytes in fours, the last of them filled up with zeros. */
  readonly words: number[] = [];
  readonly length: number;

  constructor(text: string) {
    const bytes = /^[\0-~]*$/.test(text) ? Array.from(text, (char) => char.charCodeAt(0)) : encodeUtf8(text);
    this.length = bytes.length;
    for (let i = 0; i < bytes.length; i++) this.words[i >> 2] = (this.words[i >> 2] ?? 0) | (bytes[i] << ((i & 3) * 8));
  }
}

/** By character below 128: 1 if it stands for itself. */
function plainChars(special: string): Uint8Array {
  return Uint8Array.from({ length: 128 }, (_, code) =>
    Number(((code >= 32 && code < 127) || code === 9 || code === 10) && !special.includes(String.fromCharCode(code))),
  );
}

const PLAIN_IN_TEXT = plainChars("&<>");
const PLAIN_IN_ATTRIBUTE = plainChars('&<>"\t\n');
const QUOTE = 0x22;
const POINT = 0x2e;
const ZERO = 0x30;
/** From this length on, the platform encodes a text faster than a loop. */
const LONG = 200;
const LARGEST_KEPT = 1 << 20;

let spare: Uint8Array | undefined;

/**
 * Collects text as UTF-8. Joining many short strings costs an allocation for each, and as much again when the result is
 * first used. Here one loop checks a value and copies it.
 */
export class TextBuffer {
  /** In bytes. Setting it back drops what has been added since. */
  length = 0;
  private bytes = spare ?? new Uint8Array(1 << 12);
  private view = new DataView(this.bytes.buffer);

  constructor() {
    spare = undefined;
  }

  piece({ words, length }: Piece): void {
    const at = this.reserve(length + 3);
    const { view } = this;
    for (let i = 0; i < words.length; i++) view.setInt32(at + i * 4, words[i], true);
    this.length = at + length;
  }

  /** A character below 128. */
  char(code: number): void {
    const at = this.reserve(1);
    this.bytes[at] = code;
    this.length = at + 1;
  }

  /** Text that is valid XML as it is. */
  markup(text: string): void {
    let at = this.reserve(text.length);
    const { bytes } = this;
    let i = 0;
    for (let code = 0; i < text.length && text.length < LONG; i++) {
      code = text.charCodeAt(i);
      if (code >= 128) break;
      bytes[at++] = code;
    }
    this.length = at;
    if (i < text.length) this.encode(text.slice(i));
  }

  /** The value of an attribute, escaped, and its closing quote. */
  attributeValue(text: string): void {
    if (!this.addPlain(text, PLAIN_IN_ATTRIBUTE)) this.markup(escapeAttribute(text));
    this.char(QUOTE);
  }

  /** Text of an element, escaped. */
  text(text: string): void {
    if (!this.addPlain(text, PLAIN_IN_TEXT)) this.markup(escapeText(text));
  }

  /** A finite number above zero, as `String` gives it. */
  number(value: number): void {
    const tenths = value * 10;
    if (tenths >= 1e9 || (tenths | 0) !== tenths || tenths / 10 !== value) {
      this.markup(String(value));
      return;
    }
    const whole = value | 0;
    let end = this.reserve(12) + 1;
    const { bytes, length: start } = this;
    for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) end++;
    for (let rest = whole, at = end - 1; at >= start; at--, rest = (rest / 10) | 0) bytes[at] = ZERO + (rest % 10);
    if (whole !== value) {
      bytes[end++] = POINT;
      bytes[end++] = ZERO + ((tenths | 0) % 10);
    }
    this.length = end;
  }

  /** Puts text in at an earlier offset. */
  insert(offset: number, text: string): void {
    const bytes = encodeUtf8(text);
    const end = this.reserve(bytes.length);
    this.bytes.copyWithin(offset + bytes.length, offset, end).set(bytes, offset);
    this.length += bytes.length;
  }

  /** All the text so far, which leaves the buffer empty. */
  take(): string {
    const text = decodeUtf8(this.bytes.subarray(0, this.length));
    this.length = 0;
    return text;
  }

  /** Leaves its memory to the next buffer. */
  release(): void {
    if (this.bytes.length <= LARGEST_KEPT) spare = this.bytes;
  }

  /** Adds a text if it needs no escape and is all ASCII, and tells whether it was. */
  private addPlain(text: string, plain: Uint8Array): boolean {
    if (typeof text !== "string" || text.length >= LONG) return false;
    let at = this.reserve(text.length);
    const { bytes } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 128 || plain[code] === 0) return false;
      bytes[at++] = code;
    }
    this.length = at;
    return true;
  }

  private encode(text: string): void {
    const at = this.reserve(text.length * 3);
    this.length = at + encodeUtf8Into(text, this.bytes.subarray(at)).written;
  }

  /** Makes room for more bytes, and gives the offset of the first. */
  private reserve(count: number): number {
    if (this.length + count > this.bytes.length) this.grow(count);
    return this.length;
  }

  private grow(count: number): void {
    const larger = new Uint8Array(Math.max(this.bytes.length * 2, this.length + count));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
