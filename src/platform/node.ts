// "#libraries" and "#process-libraries" for Node.js. Each is loaded when first needed, since most programs need none.

import type * as Core from "./core.js";
import type * as Process from "./process.js";

let load: NodeJS.Require | undefined;

function library<T>(name: string): T {
  load ??= process.getBuiltinModule("node:module").createRequire(import.meta.url);
  return load(name);
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

/** Another entry of the build, in the same module format as this one, so that the two share their classes. */
function entry<T>(name: string): T {
  return library<{ default: T }>(`./${name}${import.meta.url.endsWith(".cjs") ? ".cjs" : ".js"}`).default;
}

export const loadDistance: typeof Core.loadDistance = once(
  () => library<typeof import("fastest-levenshtein")>("fastest-levenshtein").distance,
);
export const loadRecovery: typeof Core.loadRecovery = once(() => entry("recover"));
export const loadBpmn: typeof Process.loadBpmn = () => entry("bpmn-model");
export const loadZip: typeof Process.loadZip = once(() => library("fflate"));
export const singleByteDecoder: typeof Core.singleByteDecoder = (name) =>
  library<typeof import("@exodus/bytes/single-byte.js")>("@exodus/bytes/single-byte.js").createSinglebyteDecoder(name);
