import type { Bounds, Point } from "../model.generated.js";

export type Size = Pick<Bounds, "width" | "height">;

/** The least distance between two shapes. */
export const GAP = 30;

export const rightOf = ({ x, width }: Bounds): number => x + width;
export const bottomOf = ({ y, height }: Bounds): number => y + height;

function centreOf({ x, y, width, height }: Bounds): Point {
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

/** The leftmost place in an area that keeps clear of all that is taken. */
export function freePlace(size: Size, area: Bounds, taken: readonly Bounds[], gap = GAP): Bounds | undefined {
  const ascending = (values: number[]): number[] => [...new Set(values.map(Math.round))].sort((a, b) => a - b);
  const columns = ascending([area.x, ...taken.map((each) => rightOf(each) + gap + 1)]);
  const rows = ascending([area.y, ...taken.map((each) => bottomOf(each) + gap + 1)]);
  const fits = (start: number, length: number, from: number, to: number): boolean =>
    start >= Math.round(from) && start + length <= Math.ceil(to);
  for (const x of columns.filter((each) => fits(each, size.width, area.x, rightOf(area)))) {
    for (const y of rows.filter((each) => fits(each, size.height, area.y, bottomOf(area)))) {
      const place = { x, y, width: size.width, height: size.height };
      if (!taken.some((each) => isNear(place, each, gap))) return place;
    }
  }
  return undefined;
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
