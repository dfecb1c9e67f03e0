import { LineIndex } from "../../errors/line-index.js";
import { PropbindError } from "../../errors/propbind-error.js";
import { describeValue } from "../../errors/wording.js";
import { checkSize, type Limits } from "../limits.js";
import type { Charset } from "./charset.js";
import { detectCharset } from "./detect.js";

/** XML as text, or as the bytes of a file. */
export type Input = string | Uint8Array;

export interface Decoded {
  /** It starts with U+FEFF if the input has a byte-order mark. */
  text: string;
  /** Undefined if the input was text. */
  charset?: Charset;
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array).BYTES_PER_ELEMENT === 1;
}

export function checkInput(input: Input, limits: Limits): void {
  if (typeof input !== "string" && !isBytes(input)) {
    throw new PropbindError(
      "invalid-argument",
      `The input must be a string or a Uint8Array, not ${describeValue(input)}.`,
    );
  }
  checkSize(input.length, limits);
}

export function decode(input: Input, limits: Limits = {}): Decoded {
  checkInput(input, limits);
  if (typeof input === "string") return { text: input };
  const charset = detectCharset(input);
  try {
    return { text: charset.decoder()(input, false), charset };
  } catch {
    const text = validStart(charset, input);
    throw badBytes(charset, new LineIndex(text), text.length);
  }
}

export function badBytes(charset: Charset, lines: LineIndex, offset: number): PropbindError {
  const reason = `These bytes are not valid ${charset.name.toUpperCase()}. The file is cut off, or is saved in another encoding than it declares.`;
  return new PropbindError("bad-encoding", reason, lines.locate(offset));
}

/** The text before the first bytes that are not valid. */
export function validStart(charset: Charset, bytes: Uint8Array): string {
  const BLOCK = 1 << 16;
  let text = "";
  let good = 0;
  // Find the bad block, then decode up to it again, since a decoder that has thrown has lost its state.
  for (const step of [BLOCK, 1]) {
    const next = charset.decoder();
    text = next(bytes.subarray(0, good), true);
    try {
      for (; good < bytes.length; good += step) text += next(bytes.subarray(good, good + step), true);
      break;
    } catch {}
  }
  return text;
}
