import type { Document } from "../../factory/index.js";
import type { Forms } from "../forms/index.js";
import type { LayoutNode } from "../gpd/index.js";
import { tasksOf } from "../graph.js";
import { childNodes, type GraphNode } from "../graph-node.js";

/** Each box of a layout, with the node that it draws if there is one. */
export function boxesOf(layout: LayoutNode, process: GraphNode): Map<LayoutNode, GraphNode | undefined> {
  const boxes = new Map<LayoutNode, GraphNode | undefined>([[layout, process]]);
  for (const [container, node] of boxes) {
    const byName = new Map((node ? childNodes(node) : []).map((child) => [child.name, child]));
    for (const box of container.nodes) boxes.set(box, byName.get(box.name));
  }
  return boxes;
}

/** The names in the layout and the forms that stand for objects of the definition. It makes them follow new names. */
export class Ties {
  private readonly ties: {
    holder: Record<string, unknown>;
    property: string;
    targets: { name?: string }[];
    last: string | undefined;
  }[] = [];

  constructor(definition: Document, layout: LayoutNode | undefined, forms: Forms | undefined) {
    const tie = (holder: object, property: string, targets: { name?: string }[]): unknown =>
      targets.length > 0 &&
      this.ties.push({ holder: holder as Record<string, unknown>, property, targets, last: targets[0].name });
    for (const [box, node] of layout ? boxesOf(layout, definition.root as GraphNode) : [])
      tie(box, "name", node ? [node] : []);
    const tasks = forms ? tasksOf(definition) : [];
    for (const form of forms?.forms ?? [])
      tie(
        form,
        "task",
        tasks.filter(({ name }) => name === form.task),
      );
  }

  /** Whether a box or a form stood for something when the archive was opened. */
  has(holder: object): boolean {
    return this.ties.some((tie) => tie.holder === holder);
  }

  /** A name that the user has changed in the other file too, or that another task or node still has, is left alone. */
  follow(): void {
    for (const tie of this.ties) {
      const { holder, property, targets, last } = tie;
      if (targets[0].name === undefined || targets.some(({ name }) => name === last)) continue;
      if (holder[property] === last) holder[property] = targets[0].name;
      tie.last = targets[0].name;
    }
  }
}
