import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Box, isWithin, type Line, type Picture, type Rectangle } from "../session/protocol.js";
import { PictureFrame } from "./picture-frame.js";
import { showing, zoomed } from "./viewport.js";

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
  const svg = useRef<SVGSVGElement>(null);
  /** Undefined while the whole picture is shown. */
  const [moved, setView] = useState<Rectangle>();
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
  // Where a line meets a small shape from below, a label there would lie on it.
  const ends = lines.flatMap(({ points }) => [points[0], points.at(-1)].filter((point) => point !== undefined));
  const isMetBelow = ({ x, y, width, height }: Box): boolean =>
    ends.some(([px, py]) => Math.abs(px - x - width / 2) < 6 && py > y + height / 2 && py <= y + height + 1);
  const part = (path: string, kind: string, content: JSX.Element): JSX.Element => (
    // biome-ignore lint/a11y/noStaticElementInteractions: see above
    <g class={`${kind}${path === current ? " selected" : ""}`} onClick={() => select([path])}>
      {content}
    </g>
  );
  // A small picture is not blown up.
  const { clientWidth = 0, clientHeight = 0 } = svg.current ?? {};
  const whole = { x: left, y: top, width, height };
  const view = moved ?? zoomed(whole, 1 / Math.max(1, Math.min(clientWidth / width, clientHeight / height)));
  const [, redraw] = useState({});
  useLayoutEffect(() => redraw({}), []);
  useLayoutEffect(() => {
    const [x, y] = lines.find(({ path }) => path === current)?.points[0] ?? [];
    const target =
      x === undefined ? boxes.find(({ path }) => path === current) : { x, y: y as number, width: 0, height: 0 };
    setView((old) => (old && target && showing(old, target)) ?? old);
  }, [current]);
  const toPicture = (): DOMMatrix => svg.current?.getScreenCTM()?.inverse() ?? new DOMMatrix();
  const pan = (dx: number, dy: number): void => {
    const { a: scale } = toPicture();
    setView((old = view) => ({ ...old, x: old.x + dx * scale, y: old.y + dy * scale }));
  };
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const about = new DOMPoint(event.clientX, event.clientY).matrixTransform(toPicture());
    if (event.ctrlKey || event.metaKey) setView(zoomed(view, 2 ** (-event.deltaY / 300), about));
    else pan(event.deltaX, event.deltaY);
  };
  return (
    <PictureFrame camera={{ zoom: (factor) => setView(zoomed(view, factor)), fit: () => setView(undefined) }}>
      <svg
        ref={svg}
        class="sketch"
        role="img"
        aria-label="The process"
        viewBox={`${view.x} ${view.y} ${view.width} ${view.height}`}
        onWheel={onWheel}
        onPointerMove={({ buttons, movementX, movementY }) => buttons === 1 && pan(-movementX, -movementY)}
      >
        <marker id="arrow" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" markerHeight="7" orient="auto">
          <path d="M0 1L10 5L0 9z" />
        </marker>
        {boxes
          .toSorted((a, b) => b.width * b.height - a.width * a.height)
          .map((box) => part(box.path, box.shape, <Shape box={box} sideways={isMetBelow(box)} />))}
        {lines.map((line) => part(line.path, "line", <Arrow line={line} />))}
      </svg>
    </PictureFrame>
  );
}
