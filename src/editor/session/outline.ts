import { type Cell, isCollection, type Node, type SheetModel } from "../../descriptors/sheet/model.js";
import { objectProblems, valueProblems } from "../../descriptors/sheet/validate.js";
import { kindOf, nameOf, textOf } from "../../descriptors/sheet/values.js";
import type { Problem } from "../../errors/index.js";
import type { OutlineEntry } from "./protocol.js";

/** For an object with no name: where its first reference leads, or else its first text. */
function hintOf(model: SheetModel, cells: Cell[]): string {
  const given = cells.filter(
    (cell) =>
      cell.leaf &&
      !isCollection(cell) &&
      cell.value !== undefined &&
      cell.value !== "" &&
      cell.value !== cell.definition?.default,
  );
  const link = given.findLast(({ leaf }) => leaf?.reference);
  return link ? `→ ${textOf(model, link)}` : given.length > 0 ? textOf(model, given[0]).trim() : "";
}

/** Every object that the descriptors show, parents first, and what the descriptors' rules have against them. */
export function outlineOf(model: SheetModel): { outline: OutlineEntry[]; problems: Problem[] } {
  const outline: OutlineEntry[] = [];
  const problems: Problem[] = [];
  const seen = new Set<object>();
  const stack: [Node, number][] = [[model.node(model.root, ""), 0]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [node, depth] = next;
    if (seen.size === seen.add(node.object).size) continue;
    const cells = model.cells(node);
    outline.push({
      path: node.path,
      depth,
      kind: kindOf(node),
      name: (nameOf(node.object, node.item) ?? hintOf(model, cells)).slice(0, 200),
    });
    problems.push(...objectProblems(model, node), ...cells.flatMap((cell) => valueProblems(model, cell, cell.value)));
    const inner = cells.flatMap((cell) =>
      isCollection(cell) ? model.itemKeys(cell).map((key) => model.itemCell(cell, key)) : cell,
    );
    for (const cell of inner.reverse()) {
      const child = model.nodeIn(cell);
      if (child) stack.push([child, depth + 1]);
    }
  }
  return { outline, problems };
}
