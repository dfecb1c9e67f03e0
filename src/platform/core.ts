// "#libraries" for bundles that run on a server.

import { distance } from "fastest-levenshtein";
import { isWellFormed, recover } from "../xmlio/recover/recover.js";

// The TextDecoder of Node.js gets several single-byte encodings wrong, windows-1252 among them.
export { createSinglebyteDecoder as singleByteDecoder } from "@exodus/bytes/single-byte.js";

export const loadDistance = () => distance;
export const loadRecovery = () => ({ isWellFormed, recover });
