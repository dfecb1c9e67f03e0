import type { EditRule } from "../../../factory/index.js";
import * as b from "../model.generated.js";
import { takeAlong } from "./flows.js";
import { attachedTo, scopeOfLane } from "./lanes.js";
import { movedObjectOf } from "./new-objects.js";
import { isEnd } from "./targets.js";

/**
 * A node that moves into another process or sub-process takes its boundary events along, and leaves its lanes. Its sequence
 * flows go, since none may cross the border of a process (BPMN 2.0.2, 7.6.1).
 */
export const followMoves: EditRule = {
  follow(edit, model) {
    const moved = movedObjectOf(edit, model);
    if (model.is(moved, b.FlowElement) && edit.property !== "flowElements")
      throw new Error("It can only be among the flow elements of a process.");
    if (!model.is(moved, b.FlowNode)) return;
    if (model.is(moved, b.BoundaryEvent)) throw new Error("A boundary event moves with its activity.");
    const scope = edit.object as b.Process;
    const events = attachedTo(moved, model);
    for (const event of events) {
      model.remove(event);
      model.insert<unknown>(scope.flowElements, event);
    }
    const flows = new Set<b.SequenceFlow>();
    for (const node of [moved, ...events]) {
      for (const { object, property } of model.referencesTo(node)) {
        if (model.is(object, b.SequenceFlow) && isEnd(property) && model.parentOf(object) !== scope) flows.add(object);
        else if (model.is(object, b.Lane) && scopeOfLane(object, model) !== scope) model.drop(object.flowNodeRef, node);
      }
    }
    for (const flow of flows) model.remove(flow);
    takeAlong([...flows], model);
  },
};
