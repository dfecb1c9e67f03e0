// "#code-pages" outside a browser. Node.js's TextDecoder gets several single-byte encodings wrong, windows-1252 among them.

export { createSinglebyteDecoder as singleByteDecoder } from "@exodus/bytes/single-byte.js";
