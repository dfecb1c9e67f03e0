import { LineIndex } from "../errors/line-index.js";
import { PropbindError } from "../errors/propbind-error.js";
import { describeValue } from "../errors/wording.js";
import { GREATER } from "./ascii.js";
import { joinBytes } from "./encoding/bytes.js";
import type { Charset, Decode } from "./encoding/charset.js";
import { badBytes, type Input, isBytes, validStart } from "./encoding/decode.js";
import { detectCharset, HEAD_LENGTH } from "./encoding/detect.js";
import type { XmlHandler } from "./events.js";
import type { Limits } from "./limits.js";
import { Scanner } from "./scan/scanner.js";

const NOTHING = new Uint8Array(0);
/** The most bytes of a character that can be waiting for the rest. */
const LONGEST_PARTIAL = 3;

/** Parses a document that comes in chunks of bytes or of text, which may split anywhere. */
export class ChunkParser {
  private readonly scanner: Scanner;
  private decoding: { charset: Charset; next: Decode } | undefined;
  /** Before the charset is known, all bytes so far; after that, the last few. */
  private held: Uint8Array = NOTHING;
  /** How many characters have come. */
  length = 0;

  constructor(
    handler: XmlHandler,
    limits: Limits,
    private readonly lines = new LineIndex(),
  ) {
    this.scanner = new Scanner(handler, limits, lines);
  }

  /** The offset up to which the handler has been told of the text. */
  get reported(): number {
    return this.scanner.reported;
  }

  write(chunk: Input): void {
    if (typeof chunk !== "string" && !isBytes(chunk)) {
      throw new PropbindError(
        "invalid-argument",
        `A chunk must be a string or a Uint8Array, not ${describeValue(chunk)}.`,
      );
    }
    this.scanner.write(this.count(typeof chunk === "string" ? chunk : this.decode(chunk, true)));
  }

  end(): void {
    this.scanner.end(this.count(this.decode(NOTHING, false)));
  }

  private count(text: string): string {
    this.lines.add(text);
    this.length += text.length;
    return text;
  }

  private decode(chunk: Uint8Array, more: boolean): string {
    let bytes = chunk;
    if (!this.decoding) {
      bytes = joinBytes([this.held, chunk]);
      this.held = bytes;
      // The declaration ends at the first ">", which in UTF-16 may have one more byte.
      if (more && bytes.length < HEAD_LENGTH && !bytes.subarray(0, -1).includes(GREATER, 3)) return "";
      const charset = detectCharset(bytes);
      this.decoding = { charset, next: charset.decoder() };
      this.held = NOTHING;
    }
    const { charset, next } = this.decoding;
    try {
      const text = next(bytes, more);
      this.held = joinBytes([this.held, bytes.subarray(-LONGEST_PARTIAL)]).subarray(-LONGEST_PARTIAL);
      return text;
    } catch {
      this.scanner.write(this.count(validStart(charset, joinBytes([this.partialCharacter(charset), bytes]))));
      throw badBytes(charset, this.lines, this.length);
    }
  }

  /** The bytes that the decoder was holding back when it failed. */
  private partialCharacter(charset: Charset): Uint8Array {
    for (let start = 0; start < this.held.length; start++) {
      try {
        if (charset.decoder()(this.held.subarray(start), true) === "") return this.held.subarray(start);
      } catch {
        // These start in the middle of a character.
      }
    }
    return NOTHING;
  }
}
