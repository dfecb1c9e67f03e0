// BPMN in its own notation, by bpmn-js. This is a bundle of its own, which the page loads only for BPMN.

import Viewer from "bpmn-js/lib/NavigatedViewer.js";
import type { Point, Rectangle } from "../session/protocol.js";
import type { Camera } from "./picture-frame.js";
import { showing, zoomed } from "./viewport.js";

/** The few parts of bpmn-js's objects that are used here. */
interface Drawn extends Partial<Rectangle> {
  id: string;
  businessObject?: { id: string };
  di?: object;
  children?: Drawn[];
  waypoints?: { x: number; y: number }[];
}
interface Canvas {
  viewbox(box?: Rectangle): Rectangle & { inner: Rectangle; outer: Pick<Rectangle, "width" | "height"> };
  resized(): void;
  findRoot(element: Drawn): Drawn | undefined;
  getRootElement(): Drawn;
  getRootElements(): Drawn[];
  setRootElement(root: Drawn): void;
}
interface Diagram {
  plane?: { bpmnElement?: { id: string }; planeElement?: { bpmnElement?: { id: string } }[] };
}

/** Which of the file's diagrams is in view, and what is missing from it. */
export interface Shown {
  index: number;
  note?: string;
}

const MARGIN = 40;

function boundsOf({ x = 0, y = 0, width = 0, height = 0, waypoints }: Drawn): Rectangle {
  const [left, top]: Point = waypoints ? [waypoints[0].x, waypoints[0].y] : [x, y];
  return { x: left, y: top, width, height };
}

export class BpmnViewer implements Camera {
  private readonly viewer: Viewer;
  private xml: string | undefined;
  /** Why elements were left out when the diagram was last imported. */
  private warnings: string[] = [];

  constructor(container: HTMLElement, onPick: (id: string) => void) {
    const bpmnRenderer = { defaultFillColor: "var(--surface)", defaultStrokeColor: "var(--text)" };
    this.viewer = new Viewer({ container, bpmnRenderer });
    this.viewer.on("element.click", ({ element }: { element: Drawn }) => onPick(element.businessObject?.id ?? ""));
    new ResizeObserver(() => this.canvas.resized()).observe(container);
  }

  get shown(): Shown {
    const root = this.canvas.getRootElement();
    const index = this.diagrams.findIndex(({ plane }) => plane !== undefined && plane === root.di);
    const [first] = this.warnings;
    let note =
      first &&
      `${this.warnings.length === 1 ? "1 element" : `${this.warnings.length} elements`} cannot be drawn: ${first}`;
    if (!root.children?.length) note ||= "This diagram is empty: nothing in it has a shape.";
    return { index: Math.max(index, 0), note };
  }

  async open(index: number): Promise<void> {
    await this.display(this.diagrams[index]);
    this.fit();
  }

  /** `ids` are those of the selected object and of the objects around it, from the inside. */
  async show(xml: string, ids: string[]): Promise<void> {
    if (xml !== this.xml) await this.load(xml);
    // A diagram with nothing in it is no place to show anything.
    const diagrams = this.diagrams.filter(({ plane }) => plane?.planeElement?.length);
    const current = this.diagrams[this.shown.index];
    for (const id of ids) {
      const hasShape = ({ plane }: Diagram): unknown =>
        plane?.planeElement?.some((each) => each.bpmnElement?.id === id);
      const other =
        [current, ...diagrams].find(hasShape) ?? diagrams.find(({ plane }) => plane?.bpmnElement?.id === id);
      if (!other) continue;
      const root = this.canvas.getRootElement();
      if (!this.find(id)) await this.display(other);
      const element = this.find(id);
      if (element) return this.reveal(element, root);
    }
    this.mark([]);
  }

  zoom(factor: number): void {
    this.canvas.viewbox(zoomed(this.canvas.viewbox(), factor));
  }

  fit(): void {
    const { inner, outer } = this.canvas.viewbox();
    if (outer.width === 0 || outer.height === 0) return;
    const scale = Math.min(1, outer.width / (inner.width + 2 * MARGIN), outer.height / (inner.height + 2 * MARGIN));
    const [width, height] = [outer.width / scale, outer.height / scale];
    this.canvas.viewbox({
      x: inner.x + (inner.width - width) / 2,
      y: inner.y + (inner.height - height) / 2,
      width,
      height,
    });
  }

  private get canvas(): Canvas {
    return this.viewer.get<Canvas>("canvas");
  }

  private get diagrams(): Diagram[] {
    return this.viewer.getDefinitions()?.diagrams ?? [];
  }

  /** The viewer imports the diagrams of collapsed sub-processes along with that of their process. */
  private async display(diagram: Diagram): Promise<void> {
    const rootOf = (): Drawn | undefined => this.canvas.getRootElements().find(({ di }) => di === diagram.plane);
    if (!rootOf()) this.note((await this.viewer.open(diagram)).warnings);
    const root = rootOf();
    if (root) this.canvas.setRootElement(root);
  }

  private note(warnings: unknown[]): void {
    const messages = warnings.map((warning) => (warning as Error).message.split("\n")[0]);
    // The others are about the XML, such as an extension that the viewer does not know.
    this.warnings = messages.filter((message) =>
      /not yet drawn|no bpmnElement|not specified|multiple DI|missing/.test(message),
    );
  }

  private find(id: string): Drawn | undefined {
    return this.viewer.get<{ get(id: string): Drawn | undefined }>("elementRegistry").get(id);
  }

  private mark(elements: Drawn[]): void {
    this.viewer.get<{ select(elements: Drawn[]): void }>("selection").select(elements);
  }

  /** An edit leaves the view where it is. */
  private async load(xml: string): Promise<void> {
    const before =
      this.xml === undefined ? undefined : { id: this.canvas.getRootElement().id, ...this.canvas.viewbox() };
    const index = before ? this.shown.index : 0;
    this.xml = undefined;
    this.note((await this.viewer.importXML(xml)).warnings);
    this.xml = xml;
    const drawn = this.diagrams.find(({ plane }) => plane?.planeElement?.length);
    await this.display((before && this.diagrams[index]) || drawn || this.diagrams[0]);
    if (before?.id === this.canvas.getRootElement().id) this.canvas.viewbox(before);
    else this.fit();
  }

  private reveal(element: Drawn, formerRoot: Drawn): void {
    const root = this.canvas.findRoot(element) ?? element;
    this.canvas.setRootElement(root);
    if (root !== formerRoot) this.fit();
    this.mark(root === element ? [] : [element]);
    const moved = root !== element && showing(this.canvas.viewbox(), boundsOf(element));
    if (moved) this.canvas.viewbox(moved);
  }
}
