import type { JSX } from "preact";
import { useState } from "preact/hooks";

const [LEAST, MOST, STEP] = [12, 45, 2];

/** The movable border of the pane on one side. The pane's width, in percent, is the CSS variable of that side's name. */
export function Splitter({ side, start }: { side: "left" | "right"; start: number }): JSX.Element {
  const [share, setShare] = useState(start);
  const resize = (wanted: number): void => {
    const next = Math.max(LEAST, Math.min(MOST, wanted));
    document.body.style.setProperty(`--${side}`, `${next}%`);
    setShare(next);
  };
  const outwards = side === "left" ? "ArrowRight" : "ArrowLeft";
  return (
    <hr
      class={`splitter ${side}`}
      tabIndex={0}
      aria-label={`Width of the ${side} pane`}
      aria-orientation="vertical"
      aria-valuenow={Math.round(share)}
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      onKeyDown={({ key }) => /^Arrow(Left|Right)$/.test(key) && resize(share + (key === outwards ? STEP : -STEP))}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={({ currentTarget, pointerId, clientX }) => {
        if (currentTarget.hasPointerCapture(pointerId))
          resize((100 * (side === "left" ? clientX : innerWidth - clientX)) / innerWidth);
      }}
    />
  );
}
