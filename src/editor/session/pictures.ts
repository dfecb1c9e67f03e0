import type { ModelIndex } from "../../descriptors/model-index.js";
import type { Document } from "../../factory/index.js";
import { pathOf } from "../../factory/internal.js";
import { boxesOf } from "../../process/archive/ties.js";
import type { BPMNEdge, BPMNShape, Definitions, SequenceFlow } from "../../process/bpmn/index.js";
import { nodesOf } from "../../process/graph.js";
import { childNodes, type GraphNode } from "../../process/graph-node.js";
import { bpmn, type LayoutNode } from "../../process/index.js";
import { centreOf, pictureOf, type Sketch } from "./layout.js";
import type { Box, Picture, Point, Rectangle } from "./protocol.js";

/** A larger picture would be slow to lay out, and tell nothing. */
const MOST_BOXES = 500;

const SHAPES: [RegExp, Box["shape"]][] = [
  [/^start/, "start"],
  [/^end/, "end"],
  [/Event$/, "event"],
  [/Gateway$|decision$|^fork$|^join$/, "gateway"],
  [/^(participant|lane|group|super-state)$/, "container"],
  [/^(textAnnotation|data)/, "note"],
];

function shapeOf(element: string): Box["shape"] {
  return SHAPES.find(([pattern]) => pattern.test(element))?.[1] ?? "task";
}

/** The numbers of jPDL 4's `g`, in groups of `size`. */
function numbersOf(text: string | undefined, size: number): number[][] {
  return (text ?? "")
    .split(";")
    .map((part) => part.split(",").map(Number))
    .filter((numbers) => numbers.length === size && numbers.every(Number.isFinite));
}

function jpdlPictures(document: Document, view: ModelIndex, layout: LayoutNode | undefined): Picture[] {
  const nodes = [...nodesOf(document).keys()] as (GraphNode & { g?: string })[];
  if (nodes.length === 0 || nodes.length > MOST_BOXES) return [];
  const drawn = new Map<GraphNode | undefined, { box: LayoutNode; place: Rectangle }>();
  const offsets = new Map<LayoutNode, Point>();
  for (const [box, node] of layout ? boxesOf(layout, document.root as GraphNode) : []) {
    const [left, top] = offsets.get(box) ?? [0, 0];
    const place = { x: left + (box.x ?? 0), y: top + (box.y ?? 0), width: box.width ?? 132, height: box.height ?? 36 };
    for (const inner of box.nodes) offsets.set(inner, [place.x, place.y]);
    drawn.set(node, { box, place });
  }
  const placeOf = (node: (typeof nodes)[number]): Rectangle | undefined =>
    drawn.get(node)?.place ?? numbersOf(node.g, 4).map(([x, y, width, height]) => ({ x, y, width, height }))[0];
  const path = (object: unknown): string => pathOf(view.itemOf(object));
  const sketch: Sketch = {
    nodes: nodes.map((node) => ({
      path: path(node),
      label: node.name ?? "",
      shape: childNodes(node).length > 0 ? "container" : shapeOf(node.$element ?? ""),
      place: placeOf(node),
    })),
    links: nodes.flatMap((node) =>
      (node.transitions ?? []).flatMap((transition: { name?: string; to?: unknown; g?: string }, index) => {
        if (!view.itemOf(transition.to)) return [];
        const own = drawn.get(node);
        const [x, y] = own ? centreOf(own.place) : [0, 0];
        const bends =
          own?.box.edges[index]?.bendpoints.map(({ w1 = 0, h1 = 0 }): Point => [x + w1, y + h1]) ??
          (numbersOf(/^(.*):/.exec(transition.g ?? "")?.[1], 2) as Point[]);
        return [
          { path: path(transition), label: transition.name ?? "", from: path(node), to: path(transition.to), bends },
        ];
      }),
    ),
  };
  return [pictureOf(sketch)];
}

function bpmnPictures({ diagrams }: Definitions, view: ModelIndex): Picture[] {
  const subject = (element: unknown) => {
    const item = view.itemOf(element);
    return item && { path: pathOf(item), label: String(item.object.name ?? ""), kind: item.slot.label };
  };
  const drawn = diagrams.flatMap(({ plane }) => {
    const elements = (plane?.elements ?? []) as Partial<BPMNShape & BPMNEdge>[];
    const picture: Picture = { boxes: [], lines: [] };
    for (const { bpmnElement, bounds, waypoints, isExpanded } of elements) {
      const { kind = "", ...about } = subject(bpmnElement) ?? {};
      if (!("path" in about)) continue;
      const { path, label } = about as Pick<Box, "path" | "label">;
      if (waypoints)
        picture.lines.push({
          path,
          label,
          points: waypoints.map(({ x = 0, y = 0 }) => [x, y]),
          dashed: kind !== "sequenceFlow",
        });
      if (!bounds) continue;
      const { x = 0, y = 0, width = 0, height = 0 } = bounds;
      picture.boxes.push({
        path,
        label,
        shape: isExpanded && /subProcess|transaction/i.test(kind) ? "container" : shapeOf(kind),
        x,
        y,
        width,
        height,
      });
    }
    return picture.boxes.length > 0 && picture.boxes.length <= MOST_BOXES ? [picture] : [];
  });
  const nodes = drawn.length > 0 ? [] : [...view.all()].filter(({ plan }) => plan.fields.has("outgoing"));
  if (nodes.length === 0 || nodes.length > MOST_BOXES) return drawn;
  const links = [...view.all()]
    .filter(({ slot }) => slot.label === "sequenceFlow")
    .flatMap((item) => {
      const { sourceRef, targetRef, name = "" } = item.value as SequenceFlow;
      const [from, to] = [subject(sourceRef), subject(targetRef)];
      return from && to ? [{ path: pathOf(item), label: name, from: from.path, to: to.path, bends: [] }] : [];
    });
  return [
    pictureOf({
      nodes: nodes.map((item) => ({
        path: pathOf(item),
        label: String(item.object.name ?? ""),
        shape: shapeOf(item.slot.label),
      })),
      links,
    }),
  ];
}

/** The pictures of a process. A document that is no process has none. */
export function picturesOf(document: Document, view: ModelIndex, layout: LayoutNode | undefined): Picture[] {
  return document.mapper === bpmn
    ? bpmnPictures(document.root as Definitions, view)
    : jpdlPictures(document, view, layout);
}
