// "#code-pages" in a browser, which brings its own.

import type * as Server from "./code-pages.js";

export const singleByteDecoder: typeof Server.singleByteDecoder = (name) => {
  const decoder = new TextDecoder(name, { fatal: true });
  // Such a bundle may be tested under Node.js, which reads windows-1252 rightly only as a stream.
  if (decoder.encoding === name) return (bytes) => decoder.decode(bytes, { stream: true });
  // Browsers read three ISO encodings as Windows code pages, which differ in these control characters.
  return (bytes) =>
    decoder
      .decode(bytes)
      .replace(/[^\0-\x7F]/g, (char, at) => (bytes[at] < 0xa0 ? String.fromCharCode(bytes[at]) : char));
};
