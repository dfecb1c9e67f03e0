// UTF-8 for text that is known to be valid. The platform's classes are made on first use, and shared.

import { textDecoder, textEncoder } from "./globals.js";

const WORTH_MEASURING = 1 << 20;

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

/** Encodes as much of `text` as fits. */
export function encodeUtf8Into(text: string, bytes: Uint8Array): { read: number; written: number } {
  encoder ??= textEncoder();
  return encoder.encodeInto(text, bytes);
}

function byteLengthOf(text: string, scratch: Uint8Array): number {
  let length = 0;
  for (let rest = text; rest !== ""; ) {
    const { read, written } = encodeUtf8Into(rest, scratch);
    length += written;
    rest = rest.slice(read);
  }
  return length;
}

/** The bytes of several texts together. Joining them first would take as much memory again. */
export function encodeUtf8Pieces(pieces: readonly string[]): Uint8Array {
  if (pieces.reduce((sum, { length }) => sum + length, 0) < WORTH_MEASURING)
    return textEncoder().encode(pieces.join(""));
  const scratch = new Uint8Array(WORTH_MEASURING);
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + byteLengthOf(piece, scratch), 0));
  let at = 0;
  for (const piece of pieces) at += encodeUtf8Into(piece, bytes.subarray(at)).written;
  return bytes;
}

export function decodeUtf8(bytes: Uint8Array): string {
  decoder ??= textDecoder("utf-8", { ignoreBOM: true });
  return decoder.decode(bytes);
}
