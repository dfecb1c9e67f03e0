// Draws the connections: flows and associations.

import type { EditRule, RuleEditor } from "../../../factory/index.js";
import * as b from "../model.generated.js";
import { Canvas } from "./canvas.js";
import { route } from "./geometry.js";
import { newObjectOf } from "./new-objects.js";
import { isEnd } from "./targets.js";

/** The two things that a connection is drawn between. Empty for anything else. */
export function endsOf(element: object, model: RuleEditor): unknown[] {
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
export function drawConnection(connection: b.BaseElement, model: RuleEditor, canvases = Canvas.allOf(model)): void {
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

/** Draws anew each edge of a diagram that has an end for which `hasMoved` is true. */
export function redrawEdges(hasMoved: (end: unknown) => boolean, canvas: Canvas, model: RuleEditor): void {
  for (const { bpmnElement } of canvas.edges)
    if (model.is(bpmnElement, b.BaseElement) && endsOf(bpmnElement, model).some(hasMoved))
      drawConnection(bpmnElement, model, [canvas]);
}

export const drawConnections: EditRule = {
  follow(edit, model) {
    const { op, object, property, value } = edit;
    const isListed = op !== "move" && (property === "incoming" || property === "outgoing");
    const connection = isEnd(property) ? object : isListed ? value : newObjectOf(edit, model);
    if (!model.is(connection, b.BaseElement) || endsOf(connection, model).length === 0) return;
    drawConnection(connection, model);
    // Another edge may have named one that is no longer drawn.
    model.dropReferences();
  },
};
