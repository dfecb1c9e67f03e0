import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { reasonOf } from "../../errors/propbind-error.js";
import { type Diagram, isWithin } from "../session/protocol.js";
import type { BpmnViewer, Shown } from "./bpmn-viewer.js";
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
  const [shown, setShown] = useState<Shown>({ index: 0 });
  /** The text that the viewer could not draw, and why. The next edit gets another try. */
  const [failure, setFailure] = useState<{ xml: string; reason: string }>();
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
    const fail = (error: unknown): void => setFailure({ xml: latest.current.diagram.xml, reason: reasonOf(error) });
    const loaded = ready.current;
    const run = async (viewer: BpmnViewer): Promise<void> => {
      await job(viewer);
      setShown(viewer.shown);
    };
    ready.current = loaded
      .then(run)
      .catch(fail)
      .then(() => loaded);
    ready.current.catch(() => undefined);
  };
  useLayoutEffect(() => {
    ask((viewer) => {
      const { diagram, selection } = latest.current;
      const around = diagram.paths.filter(([, path]) => isWithin(selection, path));
      return viewer.show(diagram.xml, around.map(([id]) => id).reverse());
    });
  }, [diagram.xml, selection]);
  const hasFailed = failure?.xml === diagram.xml;
  const camera = {
    zoom: (factor: number) => ask((viewer) => viewer.zoom(factor)),
    fit: () => ask((viewer) => viewer.fit()),
  };
  const switcher = {
    names: diagram.diagrams,
    shown: shown.index,
    show: (index: number) => ask((viewer) => viewer.open(index)),
  };
  return (
    <div class={diagram.isColoured && !hasFailed ? "pictures paper" : "pictures"}>
      <div hidden={hasFailed}>
        <PictureFrame camera={camera} switcher={switcher} notes={[shown.note, diagram.note]}>
          <div ref={host} class="diagram" />
        </PictureFrame>
      </div>
      {hasFailed && props.fallback}
      {hasFailed && (
        <div class="undrawn" role="status">
          <p>The diagram cannot be drawn in BPMN's notation: {failure.reason}</p>
        </div>
      )}
    </div>
  );
}
