import type { Edit, EditResult, Row, SheetSnapshot } from "../../descriptors/index.js";

/** What the element shows. A `PropertySheet` is one, and so is a stand-in for one behind HTTP or in a worker. */
export interface SheetSource {
  subscribe(listener: () => void): () => void;
  getSnapshot(): SheetSnapshot;
  apply(edit: Edit): EditResult | Promise<EditResult>;
  expand(path: string, open: boolean): unknown;
}

/** Makes the control for rows of one editor kind. It is called again when the row changes. */
export type ControlFactory = (row: Row, commit: (text: string) => void) => HTMLElement;

export interface View {
  source: SheetSource;
  controls: Readonly<Record<string, ControlFactory>>;
}
