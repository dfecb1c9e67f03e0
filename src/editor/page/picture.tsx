import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Box, Line, Picture } from "../session/protocol.js";
import { isWithin } from "./tree.js";

const MARGIN = 24;
const LETTER = 6.6;

function Label({
  text,
  x,
  y,
  width,
  anchor = "middle",
}: {
  text: string;
  x: number;
  y: number;
  width: number;
  anchor?: "middle" | "start";
}): JSX.Element {
  const lines = (
    text
      .replace(/\s+/g, " ")
      .match(new RegExp(`\\S.{0,${Math.max(6, Math.floor(width / LETTER))}}(?= |$)|\\S+`, "g")) ?? []
  ).slice(0, 4);
  return (
    <text text-anchor={anchor}>
      {lines.map((line, index) => (
        <tspan x={x} y={y + (index - (lines.length - 1) / 2) * 14 + 4}>
          {line}
        </tspan>
      ))}
    </text>
  );
}

function Shape({ box: { shape, label, x, y, width, height }, sideways }: { box: Box; sideways: boolean }): JSX.Element {
  const [cx, cy, r] = [x + width / 2, y + height / 2, Math.min(width, height) / 2];
  if (shape === "task" || shape === "container") {
    return (
      <>
        <rect x={x} y={y} width={width} height={height} rx={8} />
        {shape === "task" ? (
          <Label text={label} x={cx} y={cy} width={width - 14} />
        ) : (
          <Label text={label} x={x + 8} y={y + 12} width={width} anchor="start" />
        )}
      </>
    );
  }
  return (
    <>
      {shape === "gateway" && <polygon points={`${cx},${cy - r} ${cx + r},${cy} ${cx},${cy + r} ${cx - r},${cy}`} />}
      {shape === "note" && <rect x={x} y={y} width={width} height={height} />}
      {shape !== "gateway" && shape !== "note" && <circle cx={cx} cy={cy} r={r} />}
      {sideways ? (
        <Label text={label} x={cx + r + 7} y={cy} width={120} anchor="start" />
      ) : (
        <Label text={label} x={cx} y={y + height + 20} width={110} />
      )}
    </>
  );
}

function Arrow({ line: { points, label, dashed } }: { line: Line }): JSX.Element {
  const [[x1, y1] = [0, 0], [x2, y2] = [0, 0]] = [points[(points.length - 1) >> 1], points[points.length >> 1]];
  return (
    <>
      <polyline class="grip" points={points.join(" ")} />
      <polyline class={dashed ? "dashed" : undefined} points={points.join(" ")} marker-end="url(#arrow)" />
      <Label text={label} x={(x1 + x2) / 2} y={(y1 + y2) / 2} width={130} />
    </>
  );
}

/** Shows a process, and selects on a click. All that it does can be done in the tree too, so it takes no keys. */
export function PictureView({
  pictures,
  selection,
  select,
}: {
  pictures: Picture[];
  selection: string;
  select(paths: string[]): void;
}): JSX.Element {
  const [fits, setFits] = useState(true);
  const { boxes, lines } =
    pictures.find((each) => each.boxes.some(({ path }) => isWithin(selection, path))) ?? pictures[0];
  const current = [...boxes, ...lines]
    .map(({ path }) => path)
    .filter((path) => isWithin(selection, path))
    .sort()
    .at(-1);
  const corners = [
    ...boxes.flatMap(({ x, y, width, height }) => [
      [x - 30, y],
      [x + width + 70, y + height + 16],
    ]),
    ...lines.flatMap(({ points }) => points),
  ];
  const [left, top] = [0, 1].map((axis) => Math.min(...corners.map((corner) => corner[axis])) - MARGIN);
  const [width, height] = [left, top].map(
    (start, axis) => Math.max(...corners.map((corner) => corner[axis])) + MARGIN - start,
  );
  // Where the flow runs downwards, a label below a small shape would lie on its arrow.
  const travel = (axis: number): number =>
    lines.reduce((sum, { points }) => sum + Math.abs((points.at(-1)?.[axis] ?? 0) - (points[0]?.[axis] ?? 0)), 0);
  const part = (path: string, kind: string, content: JSX.Element): JSX.Element => (
    // biome-ignore lint/a11y/noStaticElementInteractions: see above
    <g class={`${kind}${path === current ? " selected" : ""}`} onClick={() => select([path])}>
      {content}
    </g>
  );
  const sideways = travel(1) > travel(0);
  return (
    <section class="picture" aria-label="Picture">
      <button type="button" onClick={() => setFits(!fits)}>
        {fits ? "Actual size" : "Fit"}
      </button>
      <div tabIndex={fits ? undefined : 0}>
        <svg
          role="img"
          aria-label="The process"
          viewBox={`${left} ${top} ${width} ${height}`}
          width={width}
          height={height}
          class={fits ? "fits" : undefined}
        >
          <marker id="arrow" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" markerHeight="7" orient="auto">
            <path d="M0 1L10 5L0 9z" />
          </marker>
          {boxes
            .toSorted((a, b) => b.width * b.height - a.width * a.height)
            .map((box) => part(box.path, box.shape, <Shape box={box} sideways={sideways} />))}
          {lines.map((line) => part(line.path, "line", <Arrow line={line} />))}
        </svg>
      </div>
    </section>
  );
}
