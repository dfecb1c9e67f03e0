// What the nodes of jPDL 3 and the activities of jPDL 4 have in common.

export interface Transition {
  name?: string;
  to?: GraphNode | string;
}

export interface GraphNode {
  $element?: string;
  name?: string;
  nodes?: GraphNode[];
  activities?: GraphNode[];
  transitions?: Transition[];
  tasks?: { name?: string }[];
}

export function childNodes(node: GraphNode): GraphNode[] {
  return node.nodes ?? node.activities ?? [];
}

export function isStart({ $element }: GraphNode): boolean {
  return $element === "start-state" || $element === "start";
}

/** The nodes in a process or in a node at every depth, each with what holds it. */
export function nodesBelow(top: GraphNode): Map<GraphNode, GraphNode> {
  const parents = new Map<GraphNode, GraphNode>();
  const containers = [top];
  for (const container of containers) {
    for (const node of childNodes(container)) {
      parents.set(node, container);
      containers.push(node);
    }
  }
  return parents;
}
