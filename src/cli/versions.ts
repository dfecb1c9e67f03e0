import { PropbindError } from "../errors/index.js";
import type { Charset } from "../xmlio/encoding/charset.js";
import { decode } from "../xmlio/encoding/decode.js";
import { Encoder } from "../xmlio/encoding/encode.js";
import type { Limits } from "../xmlio/limits.js";

/** The library's errors name a version, such as "ours". This gives them the name of that version's file. */
export function withFileNames<T>(files: Record<string, string>, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PropbindError) || error.file === undefined || !Object.hasOwn(files, error.file)) throw error;
    throw new PropbindError(error.code, error.reason, { ...error, file: files[error.file], cause: error });
  }
}

/** A text in the encoding of a file that it is a version of. */
export function encodedLike(file: Uint8Array, text: string, limits: Limits): Uint8Array {
  const encoder = new Encoder(decode(file, limits).charset as Charset, file);
  return encoder.encode(encoder.fit(text));
}
