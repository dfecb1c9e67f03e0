import { createRequire } from "node:module";
import type { Mapper } from "../factory/index.js";

/** Loads another entry of the build, of the same module format as this one, so that both share their classes. */
function load(entry: string): Mapper {
  return createRequire(import.meta.url)(`./${entry}${import.meta.url.endsWith(".cjs") ? ".cjs" : ".js"}`).default;
}

export const loadBpmn = (): Mapper => load("bpmn-model");
