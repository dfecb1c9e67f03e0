import { POINT, QUOTE, ZERO } from "../ascii.js";
import { decodeUtf8 } from "../utf8.js";
import { escapeAttribute, escapeText } from "./escape.js";

const EIGHT = new DataView(new ArrayBuffer(8));

/** This many bytes of a piece are copied whatever its length, since a loop whose end is hard to predict costs more. */
const ALWAYS_COPIED = 32;

/** Eight characters from `start` as the float that has those bytes, so that one store copies them. */
function chunkOf(text: string, start: number): number {
  // What is copied past the end is overwritten. With zeros there, V8 would hold some chunks as integers.
  for (let i = 0; i < 8; i++) EIGHT.setUint8(i, start + i < text.length ? text.charCodeAt(start + i) : QUOTE);
  return EIGHT.getFloat64(0, true);
}

/** Text that is added often, such as a tag, encoded once. */
export class Piece {
  /** Undefined unless it is all ASCII. */
  readonly chunks: number[] | undefined;
  readonly length: number;

  constructor(readonly text: string) {
    this.length = text.length;
    if (!/^[\t-~]*$/.test(text)) return;
    const chunks: number[] = [];
    for (let start = 0; start < Math.max(text.length, ALWAYS_COPIED); start += 8) chunks.push(chunkOf(text, start));
    // The copy has no room to spare.
    this.chunks = chunks.slice();
  }
}

/** The places where a character may stand for itself. */
const In = { markup: 1, text: 2, attribute: 4 } as const;

/** By character below 128. */
const PLAIN_IN = Uint8Array.from({ length: 128 }, (_, code) => {
  const char = String.fromCharCode(code);
  const isText = /[\t\n -~]/.test(char) && !"&<>".includes(char);
  return In.markup | (isText ? In.text : 0) | (isText && !'"\t\n'.includes(char) ? In.attribute : 0);
});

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
    if (chunks === undefined) {
      this.markup(piece.text);
      return;
    }
    const at = this.reserve(length + ALWAYS_COPIED);
    const { view } = this;
    view.setFloat64(at, chunks[0], true);
    view.setFloat64(at + 8, chunks[1], true);
    view.setFloat64(at + 16, chunks[2], true);
    view.setFloat64(at + 24, chunks[3], true);
    for (let done = ALWAYS_COPIED; done < length; done += 8) view.setFloat64(at + done, chunks[done >> 3], true);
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
    if (this.addPlain(text, In.markup)) return;
    this.aside.push(text);
    this.asideAt.push(this.length);
    this.asideLength += text.length;
    this.char(0);
  }

  /** The value of an attribute, escaped, and its closing quote. */
  attributeValue(text: string): void {
    if (!this.addPlain(text, In.attribute)) this.markup(escapeAttribute(text));
    this.char(QUOTE);
  }

  /** Text of an element, escaped. */
  text(text: string): void {
    if (!this.addPlain(text, In.text)) this.markup(escapeText(text));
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
  private addPlain(text: string, place: number): boolean {
    if (typeof text !== "string") return false;
    const { length } = text;
    if (length >= LONG) return false;
    const at = this.reserve(length);
    const { view } = this;
    let plainIn = place;
    let codes = 0;
    let i = 0;
    for (; i + 4 <= length; i += 4) {
      const a = text.charCodeAt(i);
      const b = text.charCodeAt(i + 1);
      const c = text.charCodeAt(i + 2);
      const d = text.charCodeAt(i + 3);
      codes |= a | b | c | d;
      plainIn &= PLAIN_IN[a & 127] & PLAIN_IN[b & 127] & PLAIN_IN[c & 127] & PLAIN_IN[d & 127];
      view.setInt32(at + i, a | (b << 8) | (c << 16) | (d << 24), true);
    }
    for (; i < length; i++) {
      const code = text.charCodeAt(i);
      codes |= code;
      plainIn &= PLAIN_IN[code & 127];
      view.setInt8(at + i, code);
    }
    if (plainIn === 0 || codes >= 128) return false;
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
