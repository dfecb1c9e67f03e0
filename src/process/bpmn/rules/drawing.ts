import type { EditRule, RuleEditor } from "../../../factory/index.js";
import type { Typed } from "../../../factory/internal.js";
import * as b from "../model.generated.js";
import { Canvas, HEADER } from "./canvas.js";
import { bottomOf, contains, freePlace, rightOf, route, type Size } from "./geometry.js";
import { laneOf, lanesAround, scopeOfLane } from "./lanes.js";
import { newObjectOf } from "./new-objects.js";
import { isEnd } from "./targets.js";

/** What is drawn as a shape, in the sizes that modelling tools use. */
const SIZES: readonly (readonly [Typed<unknown>, width: number, height: number])[] = [
  [b.Event, 36, 36],
  [b.Gateway, 50, 50],
  [b.FlowNode, 100, 80],
  [b.DataObjectReference, 36, 50],
  [b.DataStoreReference, 50, 50],
  [b.TextAnnotation, 100, 30],
  [b.Group, 160, 120],
  [b.ConversationNode, 50, 44],
  [b.Participant, 600, 200],
];
const LANE_BREADTH = 120;

/** The two things that a connection is drawn between. Empty for anything else. */
function endsOf(element: object, model: RuleEditor): unknown[] {
  if (model.is(element, b.DataInputAssociation)) return [element.sourceRef[0], model.parentOf(element)];
  if (model.is(element, b.DataOutputAssociation))
    return [model.parentOf(element), (element as b.DataAssociation).targetRef];
  const { sourceRef, targetRef } = element as Partial<b.MessageFlow>;
  return sourceRef === undefined || targetRef === undefined ? [] : [sourceRef, targetRef];
}

/** What an edge can end at: a shape, or the middle of another edge. */
function anchorOf(element: unknown, canvas: Canvas): b.Bounds | undefined {
  const points = canvas.edgeOf(element)?.waypoints;
  if (!points || points.length < 2) return canvas.shapeOf(element)?.bounds;
  const [from, to] = points.slice(Math.floor(points.length / 2) - 1);
  return { x: Math.round((from.x + to.x) / 2), y: Math.round((from.y + to.y) / 2), width: 0, height: 0 };
}

/** Draws a connection anew in each diagram that shows both its ends, and takes it out of the others. */
function drawConnection(connection: b.BaseElement, model: RuleEditor, canvases = Canvas.allOf(model)): void {
  const ends = endsOf(connection, model);
  for (const canvas of ends.length > 0 ? canvases : []) {
    const edge = canvas.edgeOf(connection);
    const [from, to] = ends.map((end) => anchorOf(end, canvas));
    if (!from || !to) model.drop(canvas.plane.elements, edge);
    else if (!edge) canvas.addEdge(connection, route(from, to));
    else {
      model.set(edge, "waypoints", route(from, to));
      if (edge.label?.bounds) model.set(edge.label, "bounds", undefined);
      if (edge.sourceElement) model.set(edge, "sourceElement", canvas.shapeOf(ends[0]) ?? canvas.edgeOf(ends[0]));
      if (edge.targetElement) model.set(edge, "targetElement", canvas.shapeOf(ends[1]) ?? canvas.edgeOf(ends[1]));
    }
  }
}

/** A free place on the lower border of an activity. */
function placeOnBorder(host: b.Bounds, size: Size, canvas: Canvas, model: RuleEditor): b.Bounds {
  const border = { ...host, y: bottomOf(host) - size.height / 2, height: size.height };
  const events = canvas.shapes.filter(({ bpmnElement }) => model.is(bpmnElement, b.BoundaryEvent));
  const taken = events.map(({ bounds }) => bounds);
  return freePlace(size, border, taken, 2) ?? { ...size, x: rightOf(host) - size.width / 2, y: host.y };
}

/** Where an element belongs in a diagram, if the diagram shows the inside of what holds it. */
function placeFor(element: object, size: Size, canvas: Canvas, model: RuleEditor): b.Bounds | undefined {
  if (model.is(element, b.BoundaryEvent)) {
    const host = canvas.shapeOf(element.attachedToRef);
    return host && placeOnBorder(host.bounds, size, canvas, model);
  }
  const scope = model.parentOf(element) as object;
  const frame = canvas.shapeOf(laneOf(element, model)) ?? canvas.frameOf(scope);
  if (frame) return canvas.placeIn(frame, size);
  const isShown =
    canvas.plane.bpmnElement === scope ||
    canvas.shapes.some(({ bpmnElement }) => model.parentOf(bpmnElement as object) === scope);
  return isShown ? canvas.placeBelow(size) : undefined;
}

/** A new lane is a band after the last of its set. The first one fills what it divides. */
function drawLane(lane: b.Lane, canvas: Canvas, model: RuleEditor): void {
  const [, outer] = lanesAround(lane, model);
  const frame = outer ? canvas.shapeOf(outer) : canvas.frameOf(scopeOfLane(lane, model) as object);
  const siblings = (model.parentOf(lane) as b.LaneSet).lane.flatMap((each) => canvas.shapeOf(each) ?? []);
  const isHorizontal = (siblings[0] ?? frame)?.isHorizontal ?? true;
  const [across, breadth, along, length] = isHorizontal
    ? (["y", "height", "x", "width"] as const)
    : (["x", "width", "y", "height"] as const);
  if (siblings.length > 0) {
    const last = siblings.map(({ bounds }) => bounds).reduce((a, c) => (c[across] > a[across] ? c : a));
    const old = last[breadth];
    canvas.makeRoom(across, last[across] + old, LANE_BREADTH);
    model.set(last, breadth, old);
    canvas.addShape(lane, { isHorizontal, bounds: { ...last, [across]: last[across] + old, [breadth]: LANE_BREADTH } });
  } else if (frame) {
    const { bounds } = frame;
    const inside = { ...bounds, [along]: bounds[along] + HEADER, [length]: bounds[length] - HEADER };
    canvas.addShape(lane, { isHorizontal, bounds: inside });
  }
}

function drawNew(element: b.BaseElement, canvas: Canvas, model: RuleEditor): void {
  const [, width, height] = SIZES.find(([type]) => model.is(element, type)) ?? [];
  const bounds = width && height && placeFor(element, { width, height }, canvas, model);
  if (bounds) canvas.addShape(element, { bounds, ...(model.is(element, b.Participant) && { isHorizontal: true }) });
}

/** Moves a node to where it now belongs. What sits on it or in it goes along, and their connections follow. */
function relocate(node: object, canvas: Canvas, model: RuleEditor): void {
  const shape = canvas.shapeOf(node);
  const { width = 0, height = 0 } = shape?.bounds ?? {};
  const place = shape && placeFor(node, { width, height }, canvas, model);
  if (!shape || !place) return;
  const goesAlong = (element: unknown): boolean =>
    typeof element === "object" &&
    (element === node ||
      goesAlong((element as b.BoundaryEvent).attachedToRef) ||
      goesAlong(model.parentOf(element as object)));
  const by = { x: place.x - shape.bounds.x, y: place.y - shape.bounds.y };
  for (const each of canvas.shapes.filter(({ bpmnElement }) => goesAlong(bpmnElement))) canvas.move(each, by);
  for (const { bpmnElement } of canvas.edges)
    if (model.is(bpmnElement, b.BaseElement) && endsOf(bpmnElement, model).some(goesAlong))
      drawConnection(bpmnElement, model, [canvas]);
}

function isOutside(node: object, lane: object, canvas: Canvas): boolean {
  const [inner, outer] = [canvas.shapeOf(node), canvas.shapeOf(lane)];
  return inner !== undefined && outer !== undefined && !contains(outer.bounds, inner.bounds);
}

export const drawShapes: EditRule = {
  follow(edit, model) {
    const { object, property, value } = edit;
    const added = newObjectOf(edit, model);
    for (const canvas of Canvas.allOf(model)) {
      if (model.is(added, b.Lane)) drawLane(added, canvas, model);
      else if (model.is(added, b.BaseElement)) drawNew(added, canvas, model);
      else if (property === "attachedToRef") relocate(object, canvas, model);
      else if (property === "flowNodeRef" && isOutside(value as object, object, canvas))
        relocate(value as object, canvas, model);
    }
  },
};

export const drawConnections: EditRule = {
  follow(edit, model) {
    const { op, object, property, value } = edit;
    const isListed = op !== "move" && (property === "incoming" || property === "outgoing");
    const connection = isEnd(property) ? object : isListed ? value : newObjectOf(edit, model);
    if (!model.is(connection, b.BaseElement)) return;
    drawConnection(connection, model);
    // Another edge may have named one that is no longer drawn.
    model.dropReferences();
  },
};
