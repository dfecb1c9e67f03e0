import type { ComponentChildren, JSX } from "preact";
import { ZOOM_STEP } from "./viewport.js";

export interface Camera {
  zoom(factor: number): void;
  fit(): void;
}

export function PictureFrame({ camera, children }: { camera: Camera; children: ComponentChildren }): JSX.Element {
  return (
    <section class="picture" aria-label="Picture">
      {children}
      <span class="zoom">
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
