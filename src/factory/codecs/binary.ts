import { isBytes } from "../../xmlio/encoding/decode.js";
import type { Codec } from "../model.js";
import { codec, invalid } from "./codec.js";

export const base64: Codec<Uint8Array> = codec({
  name: "base64",
  parse(text) {
    let binary: string;
    try {
      binary = atob(text);
    } catch {
      invalid(text, "base64");
    }
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return bytes;
  },
  format(bytes) {
    if (!isBytes(bytes)) invalid(bytes, "a Uint8Array");
    let binary = "";
    for (let i = 0; i < bytes.length; i += 8192) binary += String.fromCharCode(...bytes.subarray(i, i + 8192));
    return btoa(binary);
  },
});
