import { type Cell, isCollection, type Node, type SheetModel } from "./model.js";

export interface Visit {
  node: Node;
  depth: number;
  /** Its properties that have rows. */
  cells: Cell[];
  /** The objects in those, by property. */
  children: Node[][];
}

/** The cell itself, or the items of a collection. */
export function valueCells(model: SheetModel, cell: Cell): Cell[] {
  return isCollection(cell) ? model.itemKeys(cell).map((key) => model.itemCell(cell, key)) : [cell];
}

/** Every object that the descriptors show at and below one, parents first. It passes over those in `seen`, and adds to them. */
export function* walkNodes(model: SheetModel, start = model.rootNode, seen = new Set<object>()): Iterable<Visit> {
  const stack: [Node, number][] = [[start, 0]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [node, depth] = next;
    if (seen.size === seen.add(node.object).size) continue;
    const cells = model.cells(node);
    const children = cells
      .filter(({ leaf, value }) => !leaf && typeof value === "object")
      .map((cell) => valueCells(model, cell).flatMap((each) => model.nodeIn(each) ?? []));
    yield { node, depth, cells, children };
    for (const child of children.flat().reverse()) stack.push([child, depth + 1]);
  }
}
