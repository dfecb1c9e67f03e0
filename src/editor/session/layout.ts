import dagre from "@dagrejs/dagre";
import type { Box, Picture, Point, Rectangle } from "./protocol.js";

/** A process as a graph, with whatever positions its files give. */
export interface Sketch {
  nodes: (Pick<Box, "path" | "label" | "shape"> & { place?: Rectangle })[];
  links: { path: string; label: string; from: string; to: string; bends: Point[] }[];
}

function sizeOf({ shape, label }: Sketch["nodes"][number]): { width: number; height: number } {
  return shape === "task" || shape === "container"
    ? { width: Math.min(200, Math.max(110, label.length * 7 + 24)), height: 42 }
    : { width: 36, height: 36 };
}

export function centreOf({ x, y, width, height }: Rectangle): Point {
  return [x + width / 2, y + height / 2];
}

/** Where the line from a box's centre to a point leaves its shape. */
function rim(box: Box, [x, y]: Point): Point {
  const [cx, cy] = centreOf(box);
  const [dx, dy] = [Math.abs(x - cx), Math.abs(y - cy)];
  const radius = Math.min(box.width, box.height) / 2;
  let reach = Math.max(dx / (box.width / 2), dy / (box.height / 2));
  if (box.shape !== "task" && box.shape !== "container")
    reach = (box.shape === "gateway" ? dx + dy : Math.hypot(dx, dy)) / radius;
  return reach > 0 ? [cx + (x - cx) / reach, cy + (y - cy) / reach] : [cx, cy];
}

function arranged({ nodes, links }: Sketch): Sketch {
  const graph = new dagre.graphlib.Graph({ multigraph: true }).setGraph({ nodesep: 90, ranksep: 36 });
  for (const node of nodes) graph.setNode(node.path, sizeOf(node));
  for (const { from, to, path } of links) graph.setEdge(from, to, {}, path);
  dagre.layout(graph);
  return {
    nodes: nodes.map((node) => {
      const { x, y, width, height } = graph.node(node.path);
      return {
        ...node,
        shape: node.shape === "container" ? "task" : node.shape,
        place: { x: x - width / 2, y: y - height / 2, width, height },
      };
    }),
    links: links.map((link) => ({
      ...link,
      bends: graph
        .edge(link.from, link.to, link.path)
        .points.slice(1, -1)
        .map(({ x, y }: { x: number; y: number }): Point => [x, y]),
    })),
  };
}

/** With no positions at all, dagre makes them. A node that alone has none goes in a row below the rest. */
export function pictureOf(sketch: Sketch): Picture {
  const { nodes, links } = sketch.nodes.some(({ place }) => place) ? sketch : arranged(sketch);
  const bottom = Math.max(...nodes.map(({ place }) => (place ? place.y + place.height : 0))) + 50;
  let unplaced = 0;
  const boxes = new Map(
    nodes.map(({ place, ...node }) => [
      node.path,
      { ...node, ...(place ?? { x: 220 * unplaced++, y: bottom, ...sizeOf(node) }) },
    ]),
  );
  const lines = links.map(({ path, label, from, to, bends }) => {
    const [source, target] = [boxes.get(from), boxes.get(to)] as Box[];
    return {
      path,
      label,
      points: [rim(source, bends[0] ?? centreOf(target)), ...bends, rim(target, bends.at(-1) ?? centreOf(source))],
    };
  });
  return { boxes: [...boxes.values()], lines };
}
