import { isBytes } from "../../xmlio/encoding/decode.js";
import { type Codec, codec, invalid } from "./codec.js";
import { token } from "./text.js";

/**
 * Bytes, written in base64.
 *
 * @example
 * ```ts
 * const File = x.object({ data: x.attribute(x.base64) });
 * x.mapper("file", File).read(`<file data="AQID"/>`); // → { data: new Uint8Array([1, 2, 3]) }
 * ```
 */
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

/**
 * Bytes, written as pairs of hexadecimal digits. The value stays a string, and is compared without regard to case.
 *
 * @example
 * ```ts
 * const Pen = x.object({ colour: x.attribute(x.hex) });
 * x.mapper("pen", Pen).read(`<pen colour="FF8000"/>`); // → { colour: "FF8000" }
 * ```
 */
export const hex: Codec<string> = /* @__PURE__ */ codec({
  ...token,
  check: (value) =>
    value.length % 2 === 0 && !/[^\da-f]/i.test(value) ? undefined : "It must be pairs of hexadecimal digits.",
  identity: (value) => value.toUpperCase(),
});
