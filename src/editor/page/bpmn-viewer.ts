// BPMN in its own notation, by bpmn-js. This is a bundle of its own, which the page loads only for BPMN.

import Viewer from "bpmn-js/lib/NavigatedViewer.js";
import type { Point, Rectangle } from "../session/protocol.js";
import type { Camera } from "./picture-frame.js";
import { showing, zoomed } from "./viewport.js";

/** The few parts of bpmn-js's objects that are used here. */
interface Drawn extends Partial<Rectangle> {
  id: string;
  businessObject?: { id: string };
  waypoints?: { x: number; y: number }[];
}
interface Canvas {
  viewbox(box?: Rectangle): Rectangle & { inner: Rectangle; outer: Pick<Rectangle, "width" | "height"> };
  resized(): void;
  findRoot(element: Drawn): Drawn | undefined;
  getRootElement(): Drawn;
  setRootElement(root: Drawn): void;
}
interface Diagram {
  plane?: { bpmnElement?: { id: string }; planeElement?: { bpmnElement?: { id: string } }[] };
}

const MARGIN = 40;

function boundsOf({ x = 0, y = 0, width = 0, height = 0, waypoints }: Drawn): Rectangle {
  const [left, top]: Point = waypoints ? [waypoints[0].x, waypoints[0].y] : [x, y];
  return { x: left, y: top, width, height };
}

export class BpmnViewer implements Camera {
  private readonly viewer: Viewer;
  private xml: string | undefined;

  constructor(container: HTMLElement, onPick: (id: string) => void) {
    const bpmnRenderer = { defaultFillColor: "var(--surface)", defaultStrokeColor: "var(--text)" };
    this.viewer = new Viewer({ container, bpmnRenderer });
    this.viewer.on("element.click", ({ element }: { element: Drawn }) => onPick(element.businessObject?.id ?? ""));
    new ResizeObserver(() => this.canvas.resized()).observe(container);
  }

  /** `ids` are those of the selected object and of the objects around it, from the inside. */
  async show(xml: string, ids: string[]): Promise<void> {
    if (xml !== this.xml) await this.load(xml);
    const diagrams: Diagram[] = this.viewer.getDefinitions().diagrams;
    for (const id of ids) {
      const diagram = diagrams.find(({ plane }) => plane?.planeElement?.some((each) => each.bpmnElement?.id === id));
      const other = diagram ?? diagrams.find(({ plane }) => plane?.bpmnElement?.id === id);
      if (!other) continue;
      const root = this.canvas.getRootElement();
      if (!this.find(id)) await this.viewer.open(other);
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
    await this.viewer.importXML(xml);
    this.xml = xml;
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
