import type { EditRule, RuleEditor } from "../../../factory/index.js";
import type { MadeEdit, Typed } from "../../../factory/internal.js";
import * as b from "../model.generated.js";
import { Canvas, HEADER } from "./canvas.js";
import { drawConnection, endsOf, redrawEdges } from "./edges.js";
import { bottomOf, centreOf, contains, freePlace, rightOf, type Size } from "./geometry.js";
import { attachedTo, laneOf, lanesAround, scopeOfLane } from "./lanes.js";
import { movedObjectOf, newObjectOf } from "./new-objects.js";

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

/** A free place on the lower border of an activity. */
function placeOnBorder(host: b.Bounds, size: Size, canvas: Canvas, model: RuleEditor): b.Bounds {
  const border = { ...host, y: bottomOf(host) - size.height / 2, height: size.height };
  const events = canvas.shapes.filter(({ bpmnElement }) => model.is(bpmnElement, b.BoundaryEvent));
  const taken = events.map(({ bounds }) => bounds);
  return freePlace(size, border, taken, 2) ?? { ...size, x: rightOf(host) - size.width / 2, y: host.y };
}

/** Where an element belongs in a diagram, if the diagram shows the inside of what holds it. */
function placeFor(element: object, size: Size, canvas: Canvas, model: RuleEditor, near?: object): b.Bounds | undefined {
  if (model.is(element, b.BoundaryEvent)) {
    const host = canvas.shapeOf(element.attachedToRef);
    return host && placeOnBorder(host.bounds, size, canvas, model);
  }
  const scope = model.parentOf(element) as object;
  const frame = canvas.shapeOf(laneOf(element, model)) ?? canvas.frameOf(scope);
  const isSibling = (other: unknown): boolean =>
    !goesWith(element, other, model) && model.parentOf(other as object) === scope;
  const neighbour = isSibling(near) && !model.is(near, b.Participant) ? canvas.shapeOf(near)?.bounds : undefined;
  if (frame) return canvas.placeIn(frame, size, neighbour);
  const isShown = canvas.plane.bpmnElement === scope || canvas.shapes.some(({ bpmnElement }) => isSibling(bpmnElement));
  return isShown ? ((neighbour && canvas.placeBeside(neighbour, size)) ?? canvas.placeBelow(size)) : undefined;
}

/** Whether an element is a node itself, or sits on it or in it. */
function goesWith(node: object, element: unknown, model: RuleEditor): boolean {
  if (typeof element !== "object" || element === null) return false;
  const carriers = [(element as b.BoundaryEvent).attachedToRef, model.parentOf(element)];
  return element === node || carriers.some((carrier) => goesWith(node, carrier, model));
}

function usualSize(element: object, model: RuleEditor): Size | undefined {
  const [, width, height] = SIZES.find(([type]) => model.is(element, type)) ?? [];
  return width && height ? { width, height } : undefined;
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

function drawNew(element: b.BaseElement, canvas: Canvas, model: RuleEditor, near?: object): void {
  const size = usualSize(element, model);
  const bounds = size && placeFor(element, size, canvas, model, near);
  if (bounds) canvas.addShape(element, { bounds, ...(model.is(element, b.Participant) && { isHorizontal: true }) });
}

/** A copy is as large as its original, and what the original shows inside is drawn in the copy too. */
function drawCopy(
  copy: b.BaseElement,
  { near, copies = new Map() }: MadeEdit,
  canvas: Canvas,
  model: RuleEditor,
): void {
  const original = canvas.shapeOf(near);
  const { width = 0, height = 0 } = original?.bounds ?? {};
  const place = original && placeFor(copy, { width, height }, canvas, model, near);
  if (!original || !place) return;
  const shifted = <P extends b.Point>({ ...point }: P): P => ({
    ...point,
    x: point.x + place.x - original.bounds.x,
    y: point.y + place.y - original.bounds.y,
  });
  for (const { bpmnElement, bounds, isExpanded, isHorizontal } of canvas.shapes) {
    const drawn = copies.get(bpmnElement as object) as b.BaseElement | undefined;
    if (drawn)
      canvas.addShape(drawn, {
        bounds: shifted(bounds),
        ...(isExpanded && { isExpanded }),
        ...(isHorizontal && { isHorizontal }),
      });
  }
  for (const { bpmnElement, waypoints } of canvas.edges) {
    const drawn = copies.get(bpmnElement as object) as b.BaseElement | undefined;
    if (!drawn) continue;
    if (endsOf(drawn, model).every((end) => goesWith(copy, end, model))) canvas.addEdge(drawn, waypoints.map(shifted));
    else drawConnection(drawn, model, [canvas]);
  }
}

/** Moves what sits on a node or in it, and lets the connections of all these follow. */
function moveAlong(node: object, shapes: b.BPMNShape[], by: b.Point, canvas: Canvas, model: RuleEditor): void {
  for (const each of shapes.filter(({ bpmnElement }) => goesWith(node, bpmnElement, model))) canvas.move(each, by);
  redrawEdges((end) => goesWith(node, end, model), canvas, model);
}

/** Moves a node to where it now belongs. It tells whether the diagram has a place for it. */
function relocate(node: object, canvas: Canvas, model: RuleEditor): boolean {
  const shape = canvas.shapeOf(node);
  const { width = 0, height = 0 } = shape?.bounds ?? {};
  const place = shape && placeFor(node, { width, height }, canvas, model);
  if (shape && place)
    moveAlong(node, canvas.shapes, { x: place.x - shape.bounds.x, y: place.y - shape.bounds.y }, canvas, model);
  return place !== undefined;
}

/** A node with another parent leaves each diagram that does not show the inside of that, and enters each that does. */
function drawMoved(node: b.BaseElement, canvas: Canvas, model: RuleEditor): void {
  if (!canvas.shapeOf(node)) for (const each of [node, ...attachedTo(node, model)]) drawNew(each, canvas, model);
  else if (!relocate(node, canvas, model)) {
    for (const shape of canvas.shapes)
      if (goesWith(node, shape.bpmnElement, model)) model.drop(canvas.plane.elements, shape);
    redrawEdges((end) => goesWith(node, end, model), canvas, model);
    model.dropReferences();
  }
}

/** An event is no larger than other events, whatever it was before. An activity that stays one keeps its size. */
function resize(node: object, canvas: Canvas, model: RuleEditor): void {
  const [shape, size] = [canvas.shapeOf(node), usualSize(node, model)];
  if (!shape || !size) return;
  const { bounds, isExpanded } = shape;
  const isClosed = isExpanded && !model.is(node, b.SubProcess);
  const keepsSize = model.is(node, b.Activity) ? bounds.width >= size.width * 0.8 : bounds.width === size.width;
  if (keepsSize && !isClosed) return;
  const { x, y } = centreOf(bounds);
  model.set(shape, "bounds", { x: x - size.width / 2, y: y - size.height / 2, ...size });
  if (isClosed) model.set(shape, "isExpanded", undefined);
  redrawEdges((end) => end === node, canvas, model);
}

/** When a shape's `x`, `y`, `width` or `height` is typed, its label, its boundary events, its content and its edges follow. */
function followBounds({ object, property, value, previous }: MadeEdit, canvas: Canvas, model: RuleEditor): void {
  const shape = model.parentOf(object) as b.BPMNShape;
  const node = shape.bpmnElement;
  if (shape.bounds !== object || typeof node !== "object" || model.parentOf(shape) !== canvas.plane) return;
  const distance = typeof value === "number" && typeof previous === "number" ? value - previous : 0;
  const by = { x: property === "x" ? distance : 0, y: property === "y" ? distance : 0 };
  if (shape.label?.bounds) canvas.move({ ...shape, bounds: shape.label.bounds, label: undefined }, by);
  moveAlong(
    node,
    canvas.shapes.filter((each) => each !== shape),
    by,
    canvas,
    model,
  );
}

function isOutside(node: object, lane: object, canvas: Canvas): boolean {
  const [inner, outer] = [canvas.shapeOf(node), canvas.shapeOf(lane)];
  return inner !== undefined && outer !== undefined && !contains(outer.bounds, inner.bounds);
}

export const drawShapes: EditRule = {
  follow(edit, model) {
    const { object, property, value } = edit;
    const [added, moved] = [newObjectOf(edit, model), movedObjectOf(edit, model)];
    for (const canvas of Canvas.allOf(model)) {
      if (model.is(added, b.Lane)) drawLane(added, canvas, model);
      else if (model.is(added, b.BaseElement) && edit.copies) drawCopy(added, edit, canvas, model);
      else if (model.is(added, b.BaseElement)) drawNew(added, canvas, model, edit.near);
      else if (model.is(moved, b.FlowElement) || model.is(moved, b.Artifact)) drawMoved(moved, canvas, model);
      else if (edit.cause === "changeType") resize(value as object, canvas, model);
      else if (model.is(object, b.Bounds)) followBounds(edit, canvas, model);
      else if (property === "attachedToRef") relocate(object, canvas, model);
      else if (property === "flowNodeRef" && isOutside(value as object, object, canvas))
        relocate(value as object, canvas, model);
    }
  },
};
