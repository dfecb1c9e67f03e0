import { isBytes } from "../../xmlio/encoding/decode.js";
import type { Codec } from "./codec.js";
import { codec, invalid } from "./codec.js";
import { token } from "./text.js";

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

/** Bytes as pairs of hexadecimal digits. It stays a string, whose case does not count. */
export const hex: Codec<string> = /* @__PURE__ */ codec({
  ...token,
  check: (value) =>
    value.length % 2 === 0 && !/[^\da-f]/i.test(value) ? undefined : "It must be pairs of hexadecimal digits.",
  identity: (value) => value.toUpperCase(),
});
