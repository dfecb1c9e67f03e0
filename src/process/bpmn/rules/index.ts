import type { EditRule } from "../../../factory/edit-rules.js";
import { drawConnections, drawShapes } from "./drawing.js";
import { keepFlowLists, takeDependentsAlong } from "./flows.js";
import { keepLanes } from "./lanes.js";
import { completeNewObjects } from "./new-objects.js";
import { legalTargets } from "./targets.js";

/** In this order: a new object gets its ends and its lane before it is drawn. */
export const bpmnRules: readonly EditRule[] = [
  legalTargets,
  completeNewObjects,
  keepFlowLists,
  takeDependentsAlong,
  keepLanes,
  drawShapes,
  drawConnections,
];
