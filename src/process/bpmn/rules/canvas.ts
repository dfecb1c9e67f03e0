import type { RuleEditor } from "../../../factory/index.js";
import * as b from "../model.generated.js";
import { bottomOf, centreOf, contains, freePlace, GAP, rightOf, type Size, segmentsOf } from "./geometry.js";

/** The band along a pool or a lane that has its name. */
export const HEADER = 30;

/** How far from its neighbour a new shape would like to be, and how far from it a free place is looked for. */
const STEP = 50;
const REACH = 600;

/** Where a shape would stand to the right of another, at the same height. */
function cornerBeside(neighbour: b.Bounds, size: Size): b.Point {
  return { x: rightOf(neighbour) + STEP, y: centreOf(neighbour).y - size.height / 2 };
}

/** One diagram, as rules draw on it. */
export class Canvas {
  constructor(
    readonly plane: b.BPMNPlane,
    private readonly model: RuleEditor,
  ) {}

  static allOf(model: RuleEditor): Canvas[] {
    return (model.root as b.Definitions).diagrams.flatMap(({ plane }) => (plane ? [new Canvas(plane, model)] : []));
  }

  get shapes(): b.BPMNShape[] {
    return this.plane.elements.filter((each) => "bounds" in each) as b.BPMNShape[];
  }

  get edges(): b.BPMNEdge[] {
    return this.plane.elements.filter((each) => "waypoints" in each) as b.BPMNEdge[];
  }

  shapeOf(element: unknown): b.BPMNShape | undefined {
    return this.drawingsOf(element).find((each) => "bounds" in each) as b.BPMNShape | undefined;
  }

  edgeOf(element: unknown): b.BPMNEdge | undefined {
    return this.drawingsOf(element).find((each) => "waypoints" in each) as b.BPMNEdge | undefined;
  }

  /** The pool of a process, or the shape of an expanded sub-process. */
  frameOf(scope: object): b.BPMNShape | undefined {
    return this.shapes.find(({ bpmnElement: drawn, isExpanded }) =>
      drawn === scope ? isExpanded : (drawn as b.Participant | undefined)?.processRef === scope,
    );
  }

  addShape(element: b.BaseElement, values: Pick<b.BPMNShape, "bounds" | "isHorizontal" | "isExpanded">): void {
    const shape = { $element: "bpmndi:BPMNShape", id: this.idFor(element), bpmnElement: element, ...values } as const;
    const last = this.plane.elements.findLastIndex((each) => "bounds" in each);
    this.model.insert(this.plane.elements, shape, last + 1);
  }

  addEdge(element: b.BaseElement, waypoints: b.Point[]): void {
    const edge = { $element: "bpmndi:BPMNEdge", id: this.idFor(element), bpmnElement: element, waypoints } as const;
    this.model.insert(this.plane.elements, edge);
  }

  /** Moves a shape with its label. */
  move({ bounds, label }: b.BPMNShape, by: b.Point): void {
    for (const each of label?.bounds ? [bounds, label.bounds] : [bounds])
      for (const axis of ["x", "y"] as const) if (by[axis] !== 0) this.model.set(each, axis, each[axis] + by[axis]);
  }

  /** A free place beside a shape that lies in no pool, if there is one within reach. */
  placeBeside(neighbour: b.Bounds, size: Size): b.Bounds | undefined {
    const area = { x: neighbour.x - REACH, y: neighbour.y - REACH, width: 3 * REACH, height: 2 * REACH };
    const pools = this.shapes
      .filter(({ bpmnElement }) => this.model.is(bpmnElement, b.Participant))
      .map(({ bounds }) => bounds);
    return freePlace(size, area, [...this.obstaclesIn(undefined), ...pools], GAP, cornerBeside(neighbour, size));
  }

  /** A place below all that is drawn. */
  placeBelow(size: Size): b.Bounds {
    const all = this.shapes.map(({ bounds }) => bounds);
    if (all.length === 0) return { x: 160, y: 80, ...size };
    const left = all.reduce((least, { x }) => Math.min(least, x), Number.POSITIVE_INFINITY);
    const bottom = all.reduce((most, each) => Math.max(most, bottomOf(each)), Number.NEGATIVE_INFINITY);
    return { x: Math.round(left), y: Math.round(bottom) + GAP, ...size };
  }

  /** A free place in a pool, a lane or a sub-process, which grows if it has none. */
  placeIn(frame: b.BPMNShape, size: Size, neighbour?: b.Bounds): b.Bounds {
    const outer = frame.bounds;
    const margin = GAP / 2;
    const inside = (): b.Bounds => ({
      x: outer.x + HEADER + margin,
      y: outer.y + margin,
      width: outer.width - HEADER - 2 * margin,
      height: outer.height - 2 * margin,
    });
    const found = freePlace(size, inside(), this.obstaclesIn(outer), GAP, neighbour && cornerBeside(neighbour, size));
    if (found) return found;
    if (inside().height < size.height) this.makeRoom("y", bottomOf(outer), Math.ceil(size.height - inside().height));
    const edge = rightOf(outer);
    this.makeRoom("x", edge, size.width + 2 * GAP);
    return { x: Math.round(edge) + GAP, y: Math.round(inside().y), width: size.width, height: size.height };
  }

  /** Opens a gap at a line: what lies beyond it moves away, and each pool, lane and sub-process that reaches it grows. */
  makeRoom(axis: "x" | "y", line: number, amount: number): void {
    const { model } = this;
    const length = axis === "x" ? "width" : "height";
    const shift = (point: b.Point | undefined): void => {
      if (point && point[axis] >= line) model.set(point, axis, point[axis] + amount);
    };
    for (const shape of this.shapes) {
      const { bounds, bpmnElement, isExpanded } = shape;
      const isFrame = isExpanded || model.is(bpmnElement, b.Lane) || model.is(bpmnElement, b.Participant);
      if (bounds[axis] >= line) this.move(shape, { x: 0, y: 0, [axis]: amount });
      else if (isFrame && bounds[axis] + bounds[length] >= line - 1) model.set(bounds, length, bounds[length] + amount);
    }
    for (const { waypoints, label } of this.edges) for (const point of [...waypoints, label?.bounds]) shift(point);
  }

  /** The shapes, labels and lines that a new shape must keep clear of. A frame, and what is around it, does not count. */
  private obstaclesIn(frame: b.Bounds | undefined): b.Bounds[] {
    const isObstacle = ({ bounds, bpmnElement }: b.BPMNShape): boolean =>
      !(frame && contains(bounds, frame)) &&
      ![b.Lane, b.Participant, b.Group].some((type) => this.model.is<unknown>(bpmnElement, type));
    const shapes = this.shapes.filter(isObstacle);
    return [
      ...shapes.map(({ bounds }) => bounds),
      ...[...shapes, ...this.edges].flatMap(({ label }) => label?.bounds ?? []),
      ...this.edges.flatMap(({ waypoints }) => segmentsOf(waypoints)),
    ];
  }

  private drawingsOf(element: unknown): object[] {
    const references = typeof element === "object" && element !== null ? this.model.referencesTo(element) : [];
    return references
      .filter(({ object, property }) => property === "bpmnElement" && this.model.parentOf(object) === this.plane)
      .map(({ object }) => object);
  }

  private idFor({ id = "part" }: b.BaseElement): string {
    return this.model.freeKey(`${id}_di`);
  }
}
