import type { Document } from "../factory/index.js";
import { childNodes, type GraphNode, isStart, nodesBelow } from "./graph-node.js";
import { jpdl3 } from "./jpdl3/index.js";
import { jpdl4 } from "./jpdl4/index.js";

/** The nodes of a jPDL process at every depth, each with the node or the process that holds it. Empty for other formats. */
export function nodesOf({ root, mapper }: Document): Map<GraphNode, GraphNode> {
  return mapper === jpdl3 || mapper === jpdl4 ? nodesBelow(root as GraphNode) : new Map();
}

/** The tasks, by the names that they have at any time. A task without a name has that of its node. */
export function tasksOf(document: Document): { name?: string }[] {
  const named = (task: { name?: string }, node: GraphNode): { name?: string } => ({
    get name() {
      return task.name ?? node.name;
    },
  });
  return [document.root as GraphNode, ...nodesOf(document).keys()].flatMap((node) =>
    node.$element === "task" ? [node] : (node.tasks ?? []).map((task) => named(task, node)),
  );
}

/** The nodes that no run of transitions leads to from a start. Without a start, none. */
export function unreachableNodes(document: Document): GraphNode[] {
  const parents = nodesOf(document);
  const reached = new Set(childNodes(document.root as GraphNode).filter(isStart));
  const entered = new Set(reached);
  for (const node of reached) {
    const inner = childNodes(node);
    // A super-state that is entered goes on to its first node, and one that is only passed through does not.
    const targets = [
      ...(node.transitions ?? []).map(({ to }) => to),
      ...(entered.has(node) ? (inner.some(isStart) ? inner.filter(isStart) : inner.slice(0, 1)) : []),
    ];
    for (const target of targets) {
      if (typeof target !== "object" || entered.has(target)) continue;
      entered.add(target);
      reached.delete(target);
      reached.add(target);
    }
    const parent = parents.get(node);
    if (parent && parents.has(parent)) reached.add(parent);
  }
  return reached.size === 0 ? [] : [...parents.keys()].filter((node) => !reached.has(node));
}
