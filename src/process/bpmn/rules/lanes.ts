import type { EditRule, RuleEditor } from "../../../factory/index.js";
import type { RuleView } from "../../../factory/internal.js";
import * as b from "../model.generated.js";
import { movedObjectOf, newObjectOf } from "./new-objects.js";

/** A lane and the lanes around it, from the inside. */
export function lanesAround(lane: object, model: RuleView): b.Lane[] {
  const lanes: b.Lane[] = [];
  for (let each: unknown = lane; model.is(each, b.Lane); each = model.parentOf(model.parentOf(each) as object))
    lanes.push(each);
  return lanes;
}

/** The set that a lane is in, or that the outermost lane around it is in. */
function topSetOf(lane: object, model: RuleView): object {
  return model.parentOf(lanesAround(lane, model).at(-1) as object) as object;
}

/** The process or sub-process that a lane divides. */
export function scopeOfLane(lane: object, model: RuleView): object | undefined {
  return model.parentOf(topSetOf(lane, model));
}

/** The innermost lane that lists a node. */
export function laneOf(node: object, model: RuleEditor): b.Lane | undefined {
  return model.all(b.Lane).findLast(({ flowNodeRef }) => flowNodeRef.includes(node as b.FlowNode));
}

/** The boundary events of an activity. */
export function attachedTo(activity: object, model: RuleEditor): b.BoundaryEvent[] {
  const references = model.referencesTo(activity).filter(({ property }) => property === "attachedToRef");
  return references.map(({ object }) => object as b.BoundaryEvent);
}

/** Lists a node in a lane and in those around it, and in no other of their set. */
function putInLane(node: b.FlowNode, lane: b.Lane, model: RuleEditor): void {
  const around = lanesAround(lane, model);
  for (const each of model.all(b.Lane).filter((other) => topSetOf(other, model) === topSetOf(lane, model))) {
    if (!around.includes(each)) model.drop(each.flowNodeRef, node);
    else if (!each.flowNodeRef.includes(node)) model.insert(each.flowNodeRef, node);
  }
}

/** A boundary event is in the lane of its activity. Another node starts in the lane that it is `near`, or else in the first. */
function homeOf(node: b.FlowNode, near: object | undefined, model: RuleEditor): b.Lane | undefined {
  if (model.is(node, b.BoundaryEvent)) return laneOf(node.attachedToRef as object, model);
  const lanes = model
    .all(b.Lane)
    .filter((lane) => !lane.childLaneSet?.lane.length && scopeOfLane(lane, model) === model.parentOf(node));
  const chosen = near && lanes.find((lane) => lane === near || lane === laneOf(near, model));
  if (!chosen && lanes.length > 1)
    model.say(`It is in the lane ${lanes[0].name || lanes[0].id}, until you list it in another.`);
  return chosen ?? lanes[0];
}

export const keepLanes: EditRule = {
  follow(edit, model) {
    const { op, object, property, value } = edit;
    if (op !== "move" && property === "flowNodeRef" && model.is(object, b.Lane) && model.is(value, b.FlowNode)) {
      if (object.flowNodeRef.indexOf(value) !== object.flowNodeRef.lastIndexOf(value))
        throw new Error("That node is in this lane already.");
      for (const node of [value, ...attachedTo(value, model)]) putInLane(node, object, model);
      return;
    }
    const node = property === "attachedToRef" ? object : (newObjectOf(edit, model) ?? movedObjectOf(edit, model));
    const lane = model.is(node, b.FlowNode) && homeOf(node, edit.near, model);
    for (const each of lane ? [node, ...attachedTo(node, model)] : []) putInLane(each, lane as b.Lane, model);
  },
};
