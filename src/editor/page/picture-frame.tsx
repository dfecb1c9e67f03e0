import type { ComponentChildren, JSX } from "preact";
import { ZOOM_STEP } from "./viewport.js";

export interface Camera {
  zoom(factor: number): void;
  fit(): void;
}

interface Props {
  camera: Camera;
  children: ComponentChildren;
  /** What is not drawn, and why. */
  notes?: (string | undefined)[];
  /** The names of the diagrams, which of them is shown, and how to show another. */
  switcher?: { names: string[]; shown: number; show(index: number): void };
}

export function PictureFrame({ camera, children, notes = [], switcher }: Props): JSX.Element {
  return (
    <section class="picture" aria-label="Picture">
      {children}
      <div class="undrawn" role="status">
        {notes.filter(Boolean).map((note) => (
          <p>{note}</p>
        ))}
      </div>
      <span class="zoom">
        {switcher && switcher.names.length > 1 && (
          <select
            aria-label="Diagram"
            value={switcher.shown}
            onChange={({ currentTarget }) => switcher.show(Number(currentTarget.value))}
          >
            {switcher.names.map((name, index) => (
              <option value={index}>{name}</option>
            ))}
          </select>
        )}
        <button type="button" aria-label="Zoom out" onClick={() => camera.zoom(1 / ZOOM_STEP)}>
          −
        </button>
        <button type="button" aria-label="Zoom in" onClick={() => camera.zoom(ZOOM_STEP)}>
          +
        </button>
        <button type="button" onClick={() => camera.fit()}>
          Fit
        </button>
      </span>
    </section>
  );
}
