import type { Document, EditRule, RuleEditor } from "../../factory/index.js";
import type { MadeEdit } from "../../factory/internal.js";
import type { Forms } from "../forms/index.js";
import type { LayoutEdge, LayoutNode } from "../gpd/index.js";
import { type GraphNode, tasksOf } from "../graph.js";
import { boxesOf, type Ties } from "./ties.js";

/** The n-th edge of a box draws the n-th transition of its node, so the two lists change together. */
function followTransitions({ from, to }: MadeEdit, { edges }: LayoutNode, model: RuleEditor): void {
  const blank = (): LayoutEdge => ({ $element: edges[0]?.$element ?? "edge", bendpoints: [] });
  const edge = from === undefined ? undefined : edges[from];
  model.drop(edges, edge);
  // Transitions after the last edge are drawn straight, and need none.
  if (to === undefined || (!edge && to >= edges.length)) return;
  while (edges.length < to) model.insert(edges, { ...blank(), $element: (edge ?? blank()).$element });
  model.insert(edges, edge ?? blank(), to);
}

/** Keeps `gpd.xml` consistent with what is added to, removed from and moved in the definition. */
function layoutRule(layout: Document<LayoutNode>, ties: Ties): EditRule {
  return {
    follow(edit, model) {
      if (edit.op === "set") return;
      ties.follow();
      const [box] = [...boxesOf(layout.root, model.root)].find(([, node]) => node === edit.object) ?? [];
      if (!box) return;
      if (edit.property === "transitions") followTransitions(edit, box, model);
      else if (edit.op === "remove" && (edit.property === "nodes" || edit.property === "activities")) {
        const { name } = edit.previous as GraphNode;
        const hasSameNamed = (edit.object as GraphNode)[edit.property]?.some((node) => node.name === name);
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
  return [...(layout ? [layoutRule(layout, ties)] : []), ...(forms ? [formsRule(definition, forms, ties)] : [])];
}
