import type { Bounds, Point } from "../model.generated.js";

export type Size = Pick<Bounds, "width" | "height">;

/** The least distance between two shapes. */
export const GAP = 30;

export const rightOf = ({ x, width }: Bounds): number => x + width;
export const bottomOf = ({ y, height }: Bounds): number => y + height;

export function centreOf({ x, y, width, height }: Bounds): Point {
  return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
}

export function contains(outer: Bounds, inner: Bounds): boolean {
  const { x, y } = centreOf(inner);
  const isLarger = outer.width >= inner.width && outer.height >= inner.height;
  return isLarger && x >= outer.x && x <= rightOf(outer) && y >= outer.y && y <= bottomOf(outer);
}

function isNear(a: Bounds, b: Bounds, gap: number): boolean {
  return a.x < rightOf(b) + gap && b.x < rightOf(a) + gap && a.y < bottomOf(b) + gap && b.y < bottomOf(a) + gap;
}

/** The stretches of a line, each as the rectangle that it spans. */
export function segmentsOf(points: readonly Point[]): Bounds[] {
  return points.slice(1).map(({ x, y }, index) => {
    const before = points[index];
    return {
      x: Math.min(x, before.x),
      y: Math.min(y, before.y),
      width: Math.abs(x - before.x),
      height: Math.abs(y - before.y),
    };
  });
}

/** The place in an area that keeps clear of all that is taken, and is nearest to the `wanted` corner, or else leftmost. */
export function freePlace(
  size: Size,
  area: Bounds,
  all: readonly Bounds[],
  gap = GAP,
  wanted?: Point,
): Bounds | undefined {
  const taken = all.filter((each) => isNear(area, each, gap));
  const starts = (axis: "x" | "y", length: "width" | "height"): number[] => {
    const after = taken.map((each) => each[axis] + each[length] + gap + 1);
    const before = wanted ? [wanted[axis], ...taken.map((each) => each[axis] - gap - size[length] - 1)] : [];
    const fits = (start: number): boolean =>
      start >= Math.round(area[axis]) && start + size[length] <= Math.ceil(area[axis] + area[length]);
    return [...new Set([area[axis], ...after, ...before].map(Math.round))].filter(fits).sort((a, b) => a - b);
  };
  const rows = starts("y", "height");
  const places = starts("x", "width").flatMap((x) =>
    rows.map((y) => ({ x, y, width: size.width, height: size.height })),
  );
  if (wanted) {
    const distance = ({ x, y }: Point): number => Math.hypot(x - wanted.x, y - wanted.y);
    places.sort((a, b) => distance(a) - distance(b));
  }
  return places.find((place) => !taken.some((each) => isNear(place, each, gap)));
}

const turned = ({ x, y, width, height }: Bounds): Bounds => ({ x: y, y: x, width: height, height: width });

/** From the side of one shape to the facing side of another that is to its left or right. */
function routeAcross(from: Bounds, to: Bounds): Point[] {
  const isForward = from.x < to.x;
  const start = { x: isForward ? rightOf(from) : from.x, y: centreOf(from).y };
  const end = { x: isForward ? to.x : rightOf(to), y: centreOf(to).y };
  const middle = Math.round((start.x + end.x) / 2);
  return start.y === end.y ? [start, end] : [start, { x: middle, y: start.y }, { x: middle, y: end.y }, end];
}

/** A line with right angles between two shapes. */
export function route(from: Bounds, to: Bounds): Point[] {
  if (rightOf(from) <= to.x || rightOf(to) <= from.x) return routeAcross(from, to);
  if (bottomOf(from) <= to.y || bottomOf(to) <= from.y)
    return routeAcross(turned(from), turned(to)).map(({ x, y }) => ({ x: y, y: x }));
  // They overlap, or are one: out on the right, and in from below.
  const corner = { x: Math.max(rightOf(from), rightOf(to)) + GAP, y: Math.max(bottomOf(from), bottomOf(to)) + GAP };
  const start = { x: rightOf(from), y: centreOf(from).y };
  const end = { x: centreOf(to).x, y: bottomOf(to) };
  return [start, { x: corner.x, y: start.y }, corner, { x: end.x, y: corner.y }, end];
}
