// "#libraries", "#process-libraries" and "#deferred" for Node.js. Each is loaded when first needed, since most programs need none.

import type * as Core from "./core.js";
import type * as Eager from "./eager.js";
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
  return library<T>(`./${name}${import.meta.url.endsWith(".cjs") ? ".cjs" : ".js"}`);
}

export const loadDistance: typeof Core.loadDistance = once(
  () => library<typeof import("fastest-levenshtein")>("fastest-levenshtein").distance,
);
export const loadRecovery: typeof Core.loadRecovery = once(
  () => entry<{ default: ReturnType<typeof Core.loadRecovery> }>("recover").default,
);
export const loadBpmn: typeof Process.loadBpmn = () =>
  entry<{ default: ReturnType<typeof Process.loadBpmn> }>("bpmn-model").default;
export const loadCompiler: typeof Eager.loadCompiler = once(() => entry("compiler"));
export const loadDocuments: typeof Eager.loadDocuments = once(() => entry("document"));
export const loadZip: typeof Process.loadZip = once(() => library("fflate"));
export const singleByteDecoder: typeof Core.singleByteDecoder = (name) =>
  library<typeof import("@exodus/bytes/single-byte.js")>("@exodus/bytes/single-byte.js").createSinglebyteDecoder(name);
