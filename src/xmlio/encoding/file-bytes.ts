import { PropbindError } from "../../errors/propbind-error.js";
import { describeValue, quote } from "../../errors/wording.js";
import { isBytes } from "./decode.js";
import { declaredCharset } from "./detect.js";
import { encodeFile } from "./encode.js";

/** What to store for a user's content. Text becomes UTF-8, unless it starts like `<?xml version="1.0" encoding="latin1"?>`. */
export function bytesOf(path: string, content: Uint8Array | string): Uint8Array {
  if (typeof content === "string") return encodeFile(content, declaredCharset(content));
  if (isBytes(content)) return content;
  const reason = `The content of ${quote(path)} must be a string or a Uint8Array, not ${describeValue(content)}.`;
  throw new PropbindError("invalid-argument", reason);
}
