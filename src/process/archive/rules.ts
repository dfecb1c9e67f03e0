import type { Document, EditRule, RuleEditor } from "../../factory/index.js";
import type { MadeEdit } from "../../factory/internal.js";
import type { Forms } from "../forms/index.js";
import type { LayoutEdge, LayoutNode } from "../gpd/index.js";
import { tasksOf } from "../graph.js";
import { childNodes, type GraphNode } from "../graph-node.js";
import { isNodeList, transitionsTo } from "../jpdl-rules.js";
import { boxesOf, type Ties } from "./ties.js";

/** The n-th edge of a box draws the n-th transition of its node, so the two lists change together. */
function followTransitions(
  { from, to }: Pick<MadeEdit, "from" | "to">,
  { edges }: LayoutNode,
  model: RuleEditor,
): void {
  const blank = (): LayoutEdge => ({ $element: edges[0]?.$element ?? "edge", bendpoints: [] });
  const edge = from === undefined ? undefined : edges[from];
  model.drop(edges, edge);
  // Transitions after the last edge are drawn straight, and need none.
  if (to === undefined || (!edge && to >= edges.length)) return;
  while (edges.length < to) model.insert(edges, { ...blank(), $element: (edge ?? blank()).$element });
  model.insert(edges, edge ?? blank(), to);
}

/** The format's own rule is about to remove the transitions to a removed node, so their edges go first. */
function edgesRule(layout: Document<LayoutNode>, ties: Ties): EditRule {
  return {
    isAfterJournal1: true,
    follow({ op, property, previous, cause }, model) {
      if (op !== "remove" || !isNodeList(property) || cause === "move") return;
      const boxes = boxesByNode(layout, ties, model);
      const edges = transitionsTo(previous as GraphNode, model).flatMap(([transition, source]) => {
        const box = boxes.get(source);
        return box ? [{ box, edge: box.edges[source.transitions?.indexOf(transition) ?? -1] }] : [];
      });
      for (const { box, edge } of edges) model.drop(box.edges, edge);
    },
  };
}

/** Of two boxes for one node, the first counts. */
function boxesByNode(layout: Document<LayoutNode>, ties: Ties, model: RuleEditor): Map<unknown, LayoutNode> {
  ties.follow();
  return new Map([...boxesOf(layout.root, model.root)].reverse().map(([box, node]) => [node, box]));
}

/** Keeps `gpd.xml` consistent with what is added to, removed from and moved in the definition. */
function layoutRule(layout: Document<LayoutNode>, ties: Ties): EditRule {
  return {
    follow(edit, model) {
      if (edit.op === "set") return;
      const box = boxesByNode(layout, ties, model).get(edit.object);
      if (!box) return;
      if (edit.property === "transitions") followTransitions(edit, box, model);
      else if (edit.op === "remove" && isNodeList(edit.property)) {
        const { name } = edit.previous as GraphNode;
        const hasSameNamed = childNodes(edit.object).some((node) => node.name === name);
        const drawn = box.nodes.find((each) => each.name === name);
        if (!hasSameNamed) model.drop(box.nodes, drawn);
      }
    },
  };
}

/** Takes the form of a task out of `forms.xml` with the task. The form's own file stays. */
function formsRule(definition: Document, forms: Document<Forms>, ties: Ties): EditRule {
  return {
    follow({ op }, model) {
      if (op !== "remove") return;
      ties.follow();
      const names = new Set(tasksOf(definition).map(({ name }) => name));
      for (const form of forms.root.forms.filter((each) => ties.has(each) && !names.has(each.task))) {
        model.drop(forms.root.forms, form);
        model.say(`Removed with it: the entry for ${form.form} in forms.xml.`);
      }
    },
  };
}

export function archiveRules(
  definition: Document,
  layout: Document<LayoutNode> | undefined,
  forms: Document<Forms> | undefined,
  ties: Ties,
): EditRule[] {
  return [
    ...(layout ? [edgesRule(layout, ties), layoutRule(layout, ties)] : []),
    ...(forms ? [formsRule(definition, forms, ties)] : []),
  ];
}
