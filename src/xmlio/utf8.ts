// UTF-8 for text that is known to be valid. The platform's classes are made on first use, and shared.

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

/** Encodes as much of `text` as fits. */
export function encodeUtf8Into(text: string, bytes: Uint8Array): { read: number; written: number } {
  encoder ??= new TextEncoder();
  return encoder.encodeInto(text, bytes);
}

export function decodeUtf8(bytes: Uint8Array): string {
  decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  return decoder.decode(bytes);
}
