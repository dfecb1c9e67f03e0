// What an edit of a jPDL process entails. Versions 3 and 4 have the same graph: nodes, each with the transitions that leave it.

import { quote } from "../errors/wording.js";
import type { EditRule, RuleEditor } from "../factory/index.js";
import type { MadeEdit } from "../factory/internal.js";
import { childNodes, type GraphNode, isStart, nodesBelow, type Transition } from "./graph-node.js";

export function isNodeList(property: string): boolean {
  return property === "nodes" || property === "activities";
}

/** The transitions that are still in the model and lead to a removed node or into it, each with the node that it leaves. */
export function transitionsTo(removed: GraphNode, model: RuleEditor): [Transition, GraphNode][] {
  return [removed, ...nodesBelow(removed).keys()]
    .flatMap((node) => model.referencesTo(node))
    .filter(({ property }) => property === "to")
    .map(({ object }) => [object, model.parentOf(object) as GraphNode]);
}

function removeTransitionsTo(removed: GraphNode, model: RuleEditor): void {
  const transitions = transitionsTo(removed, model);
  for (const [transition] of transitions) model.remove(transition);
  const names = transitions.map(
    ([{ name }, source]) => `the transition ${name ? `${quote(name)} ` : ""}from ${source.name ?? "the start"}`,
  );
  if (names.length > 0) model.say(`Removed with it: ${names.join(", ")}.`);
}

/** A new transition leads to the next node that its own does not lead to yet. */
function giveTarget(transition: Transition, source: GraphNode, model: RuleEditor): void {
  const around = childNodes(model.parentOf(source) as GraphNode);
  const after = around.slice(around.indexOf(source) + 1);
  const candidates = [...after, ...around, ...(model.targetsOf(transition, "to") as GraphNode[])].filter(
    (node) => node !== source && node.name !== undefined && !isStart(node),
  );
  const target = candidates.find((node) => !source.transitions?.some(({ to }) => to === node)) ?? candidates[0];
  if (!target) throw new Error("There is no other node yet that a transition could lead to.");
  model.set(transition, "to", target);
  model.say(`It leads to ${target.name}, until you choose another node.`);
}

function isNameTaken(name: string | undefined, transition: Transition, source: GraphNode): boolean {
  return source.transitions?.some((other) => other !== transition && (other.name || "") === (name || "")) ?? false;
}

/** A signal chooses a transition by its name, so those of one node must differ. One of them may have none. */
function giveFreeName(transition: Transition, source: GraphNode, model: RuleEditor): void {
  if (!isNameTaken(transition.name, transition, source)) return;
  const stem = transition.name || `to ${typeof transition.to === "object" ? transition.to.name : transition.to}`;
  let name = stem;
  for (let number = 2; isNameTaken(name, transition, source); number++) name = `${stem} ${number}`;
  model.set(transition, "name", name);
}

function followTransition({ op, object, property, value }: MadeEdit, model: RuleEditor): void {
  if (op === "add" && property === "transitions") {
    const transition = value as Transition;
    if (transition.to === undefined) giveTarget(transition, object, model);
    giveFreeName(transition, object, model);
  } else if (op === "set" && property === "name") {
    const source = model.parentOf(object) as GraphNode | undefined;
    if (source?.transitions?.includes(object) && isNameTaken(value as string | undefined, object, source))
      throw new Error(
        value
          ? `Another transition of this node is named ${quote(value as string)}.`
          : "Another transition of this node has no name.",
      );
  }
}

export const jpdlRules: EditRule = {
  isAfterJournal1: true,
  follow(edit, model) {
    const { op, property, previous, cause } = edit;
    if (op === "remove" && isNodeList(property) && cause !== "move") removeTransitionsTo(previous as GraphNode, model);
    else followTransition(edit, model);
  },
};
