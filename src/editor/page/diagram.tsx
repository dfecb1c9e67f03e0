import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Diagram, isWithin } from "../session/protocol.js";
import type { BpmnViewer } from "./bpmn-viewer.js";
import { PictureFrame } from "./picture-frame.js";

/** A variable, so that the bundler leaves the viewer out of the page. */
const VIEWER = "/bpmn-viewer.js";

interface Props {
  diagram: Diagram;
  selection: string;
  select(paths: string[]): void;
  /** Shown where the viewer cannot draw the file. */
  fallback: JSX.Element | false;
}

export function DiagramView(props: Props): JSX.Element | false {
  const { diagram, selection } = props;
  const host = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const [hasFailed, setFailed] = useState(false);
  /** The viewer, once it has done all that it was asked so far. */
  const ready = useRef<Promise<BpmnViewer>>(null);
  const ask = (job: (viewer: BpmnViewer) => unknown): void => {
    const pick = (id: string): unknown => {
      const { diagram, select } = latest.current;
      return select(
        diagram.paths
          .filter(([each]) => each === id)
          .map(([, path]) => path)
          .slice(0, 1),
      );
    };
    ready.current ??= import(VIEWER).then((module) => new module.BpmnViewer(host.current, pick));
    ready.current = ready.current.then(async (viewer) => {
      await job(viewer);
      return viewer;
    });
    ready.current.catch(() => setFailed(true));
  };
  useLayoutEffect(() => {
    ask((viewer) => {
      const { diagram, selection } = latest.current;
      const around = diagram.paths.filter(([, path]) => isWithin(selection, path));
      return viewer.show(diagram.xml, around.map(([id]) => id).reverse());
    });
  }, [diagram.xml, selection]);
  if (hasFailed) return props.fallback;
  return (
    <PictureFrame
      camera={{ zoom: (factor) => ask((viewer) => viewer.zoom(factor)), fit: () => ask((viewer) => viewer.fit()) }}
    >
      <div ref={host} class="diagram" />
    </PictureFrame>
  );
}
