// "#libraries" for browsers. They bring their own code pages, and get sax only if the page asks for it.

import { distance } from "fastest-levenshtein";
import { PropbindError } from "../errors/propbind-error.js";
import type * as Core from "./core.js";

export const loadDistance: typeof Core.loadDistance = () => distance;

export const singleByteDecoder: typeof Core.singleByteDecoder = (name) => {
  const decoder = new TextDecoder(name, { fatal: true });
  if (decoder.encoding === name) return (bytes) => decoder.decode(bytes);
  // Browsers read three ISO encodings as Windows code pages, which differ in these control characters.
  return (bytes) =>
    decoder
      .decode(bytes)
      .replace(/[^\0-\x7F]/g, (char, at) => (bytes[at] < 0xa0 ? String.fromCharCode(bytes[at]) : char));
};

export const loadRecovery: typeof Core.loadRecovery = () => {
  const recovery = Reflect.get(globalThis, Symbol.for("propbind.recovery"));
  if (!recovery)
    throw new PropbindError("unsupported", 'In a browser, the option recover needs: import "propbind/recover".');
  return recovery;
};
