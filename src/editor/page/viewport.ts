import type { Rectangle } from "../session/protocol.js";

export const ZOOM_STEP = 1.25;

/** A view moved so that a part is in it. Undefined if the part is in it already, or fills it. */
export function showing(view: Rectangle, part: Rectangle): Rectangle | undefined {
  const isSeen = (axis: "x" | "y", length: "width" | "height"): boolean => {
    const overlap = Math.min(view[axis] + view[length], part[axis] + part[length]) - Math.max(view[axis], part[axis]);
    return overlap >= Math.min(part[length], view[length] / 2) - 1;
  };
  if (isSeen("x", "width") && isSeen("y", "height")) return undefined;
  const { width, height } = view;
  return { x: part.x + (part.width - width) / 2, y: part.y + (part.height - height) / 2, width, height };
}

/** A view that is closer by a factor, about a point that stays where it is. */
export function zoomed(
  { x, y, width, height }: Rectangle,
  factor: number,
  about = { x: x + width / 2, y: y + height / 2 },
): Rectangle {
  return {
    x: about.x - (about.x - x) / factor,
    y: about.y - (about.y - y) / factor,
    width: width / factor,
    height: height / factor,
  };
}
