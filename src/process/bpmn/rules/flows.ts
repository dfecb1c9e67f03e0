import type { EditRule, RuleEditor } from "../../../factory/index.js";
import type { MadeEdit, PropertyOf } from "../../../factory/internal.js";
import * as b from "../model.generated.js";
import { newObjectOf } from "./new-objects.js";

/** Each end of a flow, and the list in which the node at that end names the flow. */
const ENDS = [
  ["sourceRef", "outgoing"],
  ["targetRef", "incoming"],
] as const;

/** The lists are optional. Where there are flows and no node names one, the file does without them. */
function listsAreKept(flow: b.SequenceFlow, model: RuleEditor, isNew: boolean): boolean {
  const hasLists = ({ incoming, outgoing }: b.FlowNode): boolean => incoming.length + outgoing.length > 0;
  return model.all(b.FlowNode).some(hasLists) || (isNew && model.all(b.SequenceFlow).every((each) => each === flow));
}

/** Makes the nodes at a flow's ends name it, and no others. */
function listAtEnds(flow: b.SequenceFlow, model: RuleEditor, isNew = false): void {
  const concerned = [flow.sourceRef, flow.targetRef, ...model.referencesTo(flow).map(({ object }) => object)];
  const areKept = listsAreKept(flow, model, isNew);
  for (const node of new Set(concerned)) {
    if (!model.is(node, b.FlowNode)) continue;
    for (const [end, list] of ENDS) {
      if (flow[end] !== node) model.drop(node[list], flow);
      else if (areKept && !node[list].includes(flow)) model.insert(node[list], flow);
    }
    const brancher = node as b.Activity;
    if (brancher.default === flow && flow.sourceRef !== node) model.set(brancher, "default", undefined);
  }
}

/** To name a flow in a node's list is to make it end there. */
function followList({ object: node, property, value, previous }: MadeEdit, model: RuleEditor): void {
  const [end, list] = ENDS.find(([, name]) => name === property) ?? [];
  if (!end || !list || !model.is(node, b.FlowNode)) return;
  if (model.is(previous, b.SequenceFlow) && previous[end] === node && !node[list].includes(previous))
    throw new Error(`The flow ${previous.id} ends here. Give it another end, or delete it.`);
  if (!model.is(value, b.SequenceFlow)) return;
  if (node[list].indexOf(value) !== node[list].lastIndexOf(value)) throw new Error("That flow is listed already.");
  if (value[end] !== node) model.set(value, end, node);
  listAtEnds(value, model);
}

export const keepFlowLists: EditRule = {
  follow(edit, model) {
    const { op, object, property } = edit;
    const added = newObjectOf(edit, model);
    if (model.is(added, b.SequenceFlow)) listAtEnds(added, model, true);
    else if (model.is(object, b.SequenceFlow) && ENDS.some(([end]) => end === property)) listAtEnds(object, model);
    else if (op !== "move") followList(edit, model);
  },
};

/** The schema lets these references be absent, but their objects mean nothing without them. */
function isNeeded({ object, property }: PropertyOf, model: RuleEditor): boolean {
  if (model.is(object, b.DataAssociation)) return property === "sourceRef" && object.sourceRef.length === 1;
  return property === "bpmnElement";
}

/** Removes what cannot be without the objects that are gone, and tells of that and of what a rule has `removedBefore`. */
export function takeAlong(removedBefore: object[], model: RuleEditor): void {
  const removed = [...removedBefore, ...model.dropReferences((reference) => isNeeded(reference, model))];
  const names = removed.flatMap((each) => (model.is(each, b.BaseElement) ? [each.id ?? "a connection"] : []));
  const drawn = removed.length - names.length;
  if (drawn > 0) names.push(drawn === 1 ? "1 part of a diagram" : `${drawn} parts of diagrams`);
  if (names.length > 0) model.say(`Removed with it: ${names.join(", ")}.`);
}

export const takeDependentsAlong: EditRule = {
  follow({ op }, model) {
    if (op === "remove") takeAlong([], model);
  },
};
