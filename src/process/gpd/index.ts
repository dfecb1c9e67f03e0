import type { Mapper } from "../../factory/index.js";
import { createMapper } from "../../factory/internal.js";
import { gpdMapping, type LayoutNode } from "./mapping.js";

/** `gpd.xml`, the layout that the jBPM designer saves: `root-container`, or `process-diagram` in its first versions. */
export const gpd: Mapper<LayoutNode> = /* @__PURE__ */ createMapper(gpdMapping, "gpd");

export type { LayoutEdge, LayoutNode } from "./mapping.js";
