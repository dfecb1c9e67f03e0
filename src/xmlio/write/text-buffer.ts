import { POINT, QUOTE, ZERO } from "../ascii.js";
import { decodeUtf8 } from "../utf8.js";
import { escapeAttribute, escapeText } from "./escape.js";

const EIGHT = new DataView(new ArrayBuffer(8));

/** Text that is added often, such as a tag, encoded once. */
export class Piece {
  /** Its bytes in eights, each read as a float so that one store copies it. Empty unless it is all ASCII. */
  readonly chunks: number[] = [];
  readonly length: number;

  constructor(readonly text: string) {
    this.length = text.length;
    if (!/^[\t-~]*$/.test(text)) return;
    for (let start = 0; start < text.length; start += 8) {
      for (let i = 0; i < 8; i++) EIGHT.setUint8(i, start + i < text.length ? text.charCodeAt(start + i) : 0);
      this.chunks.push(EIGHT.getFloat64(0, true));
    }
  }
}

/** By character below 128: 1 if it stands for itself. */
function plainChars(special: string): Uint8Array {
  return Uint8Array.from({ length: 128 }, (_, code) =>
    Number(((code >= 32 && code < 127) || code === 9 || code === 10) && !special.includes(String.fromCharCode(code))),
  );
}

const PLAIN_IN_MARKUP = new Uint8Array(128).fill(1);
const PLAIN_IN_TEXT = plainChars("&<>");
const PLAIN_IN_ATTRIBUTE = plainChars('&<>"\t\n');
/** From this length on, it is cheaper to set a text aside than to copy it. */
const LONG = 200;
const BLOCK = 1 << 15;
const LARGEST_KEPT = 1 << 20;

let spare: Uint8Array | undefined;

/**
 * Collects text. Joining many short strings costs an allocation for each, and as much again when the result is first used.
 * So one loop checks a short text and copies it into bytes. They stay ASCII, which is decoded at the speed of a copy: a text
 * that is long or has other characters is set aside, and one byte holds its place.
 */
export class TextBuffer {
  /** How many bytes are in use. It grows with each text that is not empty. */
  length = 0;
  private bytes = spare ?? new Uint8Array(1 << 12);
  private view = new DataView(this.bytes.buffer);
  private capacity = this.bytes.length;
  private readonly aside: string[] = [];
  private readonly asideAt: number[] = [];
  private asideLength = 0;

  constructor() {
    spare = undefined;
  }

  /** About how many characters it holds. */
  get size(): number {
    return this.length + this.asideLength;
  }

  piece(piece: Piece): void {
    const { chunks, length } = piece;
    const at = this.reserve(length + 7);
    const { view } = this;
    if (chunks.length === 0) {
      this.markup(piece.text);
      return;
    }
    view.setFloat64(at, chunks[0], true);
    for (let i = 1; i < chunks.length; i++) view.setFloat64(at + i * 8, chunks[i], true);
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
    if (this.addPlain(text, PLAIN_IN_MARKUP)) return;
    this.aside.push(text);
    this.asideAt.push(this.length);
    this.asideLength += text.length;
    this.char(0);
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
    for (let power = 10; power <= whole; power *= 10) end++;
    for (let rest = whole, at = end - 1; at >= start; at--, rest = (rest / 10) | 0) bytes[at] = ZERO + (rest % 10);
    if (whole !== value) {
      bytes[end++] = POINT;
      bytes[end++] = ZERO + ((tenths | 0) % 10);
    }
    this.length = end;
  }

  /** Drops what has been added since `length` was this. */
  truncate(length: number): void {
    const { aside, asideAt } = this;
    while (asideAt.length > 0 && asideAt[asideAt.length - 1] >= length) {
      asideAt.pop();
      this.asideLength -= (aside.pop() as string).length;
    }
    this.length = length;
  }

  /** Puts text in where `length` was `offset`. */
  insert(offset: number, text: string): void {
    const { aside, asideAt } = this;
    const end = this.reserve(1);
    this.bytes.copyWithin(offset + 1, offset, end);
    this.length++;
    let index = asideAt.length;
    while (index > 0 && asideAt[index - 1] >= offset) asideAt[--index]++;
    aside.splice(index, 0, text);
    asideAt.splice(index, 0, offset);
  }

  /** All the text so far, which leaves the buffer empty. */
  take(): string {
    const { aside, asideAt, bytes, length } = this;
    let text = "";
    // Decoding all at once would make a second large string, whose memory is slow to get.
    const blockSize = aside.length > 0 ? BLOCK : length;
    for (let start = 0, next = 0; start < length; start += blockSize) {
      const block = decodeUtf8(bytes.subarray(start, Math.min(start + blockSize, length)));
      let from = 0;
      for (; next < aside.length && asideAt[next] < start + blockSize; next++) {
        text += block.slice(from, asideAt[next] - start) + aside[next];
        from = asideAt[next] - start + 1;
      }
      text += block.slice(from);
    }
    this.length = this.asideLength = aside.length = asideAt.length = 0;
    return text;
  }

  /** Leaves its memory to the next buffer. */
  release(): void {
    if (this.bytes.length <= LARGEST_KEPT) spare = this.bytes;
  }

  /** Adds a text if it is short and all plain, and tells whether it was. */
  private addPlain(text: string, plain: Uint8Array): boolean {
    if (typeof text !== "string") return false;
    const { length } = text;
    if (length >= LONG) return false;
    const at = this.reserve(length);
    const { bytes } = this;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 128 || plain[code] === 0) return false;
      bytes[at + i] = code;
    }
    this.length = at + length;
    return true;
  }

  /** Makes room for more bytes, and gives the offset of the first. */
  private reserve(count: number): number {
    if (this.length + count > this.capacity) this.grow(count);
    return this.length;
  }

  private grow(count: number): void {
    const larger = new Uint8Array(Math.max(this.bytes.length * 2, this.length + count));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.capacity = larger.length;
    this.view = new DataView(larger.buffer);
  }
}
