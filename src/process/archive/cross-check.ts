import type { Problem } from "../../errors/index.js";
import { nearMisses, quote } from "../../errors/wording.js";
import type { Document } from "../../factory/index.js";
import { findItems, pathOf } from "../../factory/internal.js";
import { joinPath } from "../../xmlio/resources.js";
import type { Forms } from "../forms/index.js";
import type { LayoutNode } from "../gpd/mapping.js";
import { nodesOf, tasksOf, unreachableNodes } from "../graph.js";
import type { GraphNode } from "../graph-node.js";
import { boxesOf } from "./ties.js";

/** What the checks need of an archive. */
interface Files {
  definition: Document;
  layout: Document<LayoutNode> | undefined;
  forms: Document<Forms> | undefined;
  names: string[];
}

/** What is wrong between the files of an archive, and with the process as a whole. */
export function crossCheck({ definition, layout, forms, names }: Files): Problem[] {
  const problems: Problem[] = [];
  const report = (
    document: Document,
    object: object,
    code: string,
    severity: Problem["severity"],
    message: string,
  ): unknown => problems.push({ code, severity, message, ...document.locate(object) });
  const namesOf = (all: Iterable<{ name?: string }>): string[] => [...all].flatMap(({ name }) => name ?? []);

  const unreachable = unreachableNodes(definition);
  const items = findItems(definition.mapper.mapping.root, definition.root, unreachable);
  for (const node of unreachable) {
    const message = `The node ${quote(node.name ?? "")} cannot be reached from the start.`;
    problems.push({
      code: "unreachable-node",
      severity: "warning",
      message,
      ...definition.locate(node),
      path: pathOf(items.get(node)),
    });
  }
  const nodeNames = namesOf(nodesOf(definition).keys());
  for (const [box, node] of layout ? boxesOf(layout.root, definition.root as GraphNode) : []) {
    const name = box.name ?? "";
    if (!node && layout)
      report(
        layout,
        box,
        "dangling-reference",
        "warning",
        `The layout has a node ${quote(name)} that the process lacks.${nearMisses(name, nodeNames)}`,
      );
  }
  const taskNames = namesOf(tasksOf(definition));
  for (const entry of forms?.root.forms ?? []) {
    const { task, form } = entry;
    const fault = (message: string): unknown =>
      report(forms as Document, entry, "dangling-reference", "error", message);
    if (task !== undefined && !taskNames.includes(task))
      fault(`There is a form for the task ${quote(task)}, which the process lacks.${nearMisses(task, taskNames)}`);
    if (form !== undefined && !names.includes(joinPath(`./${form}`).normalize()))
      fault(`The form file ${quote(form)} is not in the archive.${nearMisses(form, names)}`);
  }
  return problems;
}
