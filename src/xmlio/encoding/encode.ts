import { PropbindError } from "../../errors/propbind-error.js";
import { codePointName } from "../chars.js";
import { textDecoder, textEncoder } from "../globals.js";
import { type Charset, UTF_8, UTF_16BE } from "./charset.js";

/** Comments, instructions, CDATA sections and tags: all in which a character reference needs care. */
const MARKUP_OR_WIDE = /<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>|<[^!?](?:[^>"']+|"[^"]*"|'[^']*')*>|[^\0-\x7F]/gsu;
const WIDE = /[^\0-\x7F]/gu;

/** Turns a document's text into bytes of one charset. */
export class Encoder {
  private table: Map<string, Uint8Array> | undefined;

  /** Some charsets have several byte sequences for a character. Those in `original` are preferred. */
  constructor(
    readonly charset: Charset,
    private readonly original?: Uint8Array,
  ) {}

  /** Replaces each character that the charset lacks by a character reference. */
  fit(xml: string): string {
    if (this.charset.kind === "unicode" || xml.search(WIDE) < 0) return xml;
    const table = this.lexicalForms();
    const replace = (text: string, serialize: (char: string) => string): string =>
      text.replace(WIDE, (char) => (table.has(char) ? char : serialize(char)));
    const reference = (char: string): string => `&#${char.codePointAt(0)};`;
    const refuse = (char: string): never => {
      throw new PropbindError(
        "unwritable",
        `A name or comment holds ${codePointName(char)}, which ${this.charset.name} lacks.`,
      );
    };
    return xml.replace(/^\uFEFF/, "").replace(MARKUP_OR_WIDE, (found) => {
      if (found[0] !== "<") return replace(found, reference);
      if (found.startsWith("<![")) return replace(found, (char) => `]]>${reference(char)}<![CDATA[`);
      const isTag = found[1] !== "!" && found[1] !== "?";
      return replace(isTag ? found.replace(/"[^"]*"|'[^']*'/g, (value) => replace(value, reference)) : found, refuse);
    });
  }

  /** `xml` must have been through `fit`. */
  encode(xml: string): Uint8Array {
    if (this.charset === UTF_8) return textEncoder().encode(xml);
    if (this.charset.kind === "unicode") {
      const view = new DataView(new ArrayBuffer(xml.length * 2));
      for (let i = 0; i < xml.length; i++) view.setUint16(i * 2, xml.charCodeAt(i), this.charset !== UTF_16BE);
      return new Uint8Array(view.buffer);
    }
    const bytes = new Uint8Array(xml.length * (this.charset.kind === "single-byte" ? 1 : 4));
    let length = 0;
    for (const char of xml) {
      if (char < "\x80") bytes[length++] = char.charCodeAt(0);
      else for (const byte of this.lexicalForms().get(char) as Uint8Array) bytes[length++] = byte;
    }
    return bytes.slice(0, length);
  }

  /** The bytes of each character past ASCII, found by asking the decoder, so that the two cannot disagree. */
  private lexicalForms(): Map<string, Uint8Array> {
    if (this.table) return this.table;
    const table = new Map<string, Uint8Array>();
    const learn = (char: string, bytes: Uint8Array): unknown => table.has(char) || table.set(char, bytes);
    const next = this.charset.decoder();
    const multiByte = this.charset.kind === "multi-byte";
    const { original } = this;
    for (let start = 0, end = 1; multiByte && original && end <= original.length; end++) {
      const char = start + 1 === end && original[start] < 128 ? "a" : next(original.subarray(end - 1, end), true);
      if (char > "\x7F") learn(char, original.subarray(start, end));
      if (char !== "") start = end;
    }
    const loose = multiByte ? textDecoder(this.charset.name) : undefined;
    for (let code = 0x80; code < (multiByte ? 0xff00 : 0x100); code = code === 0xff ? 0x8140 : code + 1) {
      const bytes = code > 0xff ? Uint8Array.of(code >> 8, code & 0xff) : Uint8Array.of(code);
      try {
        const char = loose ? loose.decode(bytes) : next(bytes, false);
        if (char !== "\uFFFD") learn(char, bytes);
      } catch {
        // The charset leaves this byte unassigned.
      }
    }
    this.table = table;
    return table;
  }
}

/** The bytes of a new file. UTF-16 gets a byte-order mark, and a character that the charset lacks becomes a reference. */
export function encodeFile(xml: string, charset: Charset): Uint8Array {
  const encoder = new Encoder(charset);
  if (charset === UTF_8) return encoder.encode(xml);
  const text = xml.replace(/^\uFEFF/, "");
  return encoder.encode(charset.kind === "unicode" ? `\uFEFF${text}` : encoder.fit(text));
}
