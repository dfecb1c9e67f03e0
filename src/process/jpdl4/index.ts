import type { Mapper } from "../../factory/index.js";
import { createMapper } from "../../factory/internal.js";
import { jpdl4Mapping } from "./mapping.js";
import type { Process } from "./types.js";

/** jBPM's process language in the versions 4.0 to 4.4, and without a namespace. New documents are written as 4.4. */
export const jpdl4: Mapper<Process> = /* @__PURE__ */ createMapper(jpdl4Mapping, "jpdl4");

export type * as Jpdl4 from "./types.js";
