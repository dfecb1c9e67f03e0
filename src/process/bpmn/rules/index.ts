import type { EditRule } from "../../../factory/index.js";
import { separateCopies } from "./copies.js";
import { drawConnections } from "./edges.js";
import { keepFlowLists, takeDependentsAlong } from "./flows.js";
import { keepLanes } from "./lanes.js";
import { followMoves } from "./moves.js";
import { completeNewObjects } from "./new-objects.js";
import { drawShapes } from "./shapes.js";
import { legalTargets } from "./targets.js";

/** In this order: a new object gets its ends and its lane before it is drawn. */
const RULES: readonly EditRule[] = [
  legalTargets,
  separateCopies,
  completeNewObjects,
  followMoves,
  keepFlowLists,
  takeDependentsAlong,
  keepLanes,
  drawShapes,
  drawConnections,
];

// Together they are one rule. They are functions, so that Node.js can load them at the first edit.

export function allows(...asked: Parameters<NonNullable<EditRule["allows"]>>): boolean {
  return RULES.every((rule) => rule.allows?.(...asked) ?? true);
}

export function allowsType(...asked: Parameters<NonNullable<EditRule["allowsType"]>>): boolean {
  return RULES.every((rule) => rule.allowsType?.(...asked) ?? true);
}

export function follow(...made: Parameters<NonNullable<EditRule["follow"]>>): void {
  for (const rule of RULES) rule.follow?.(...made);
}
