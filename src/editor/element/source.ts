import type { Edit, EditResult, Row, SheetSnapshot } from "../../descriptors/index.js";
import type { Drafts } from "./drafts.js";

/** What the element shows. A `PropertySheet` is one, and so is a stand-in for one behind HTTP or in a worker. */
export interface SheetSource {
  subscribe(listener: () => void): () => void;
  getSnapshot(): SheetSnapshot;
  apply(edit: Edit): EditResult | Promise<EditResult>;
  expand(path: string, open: boolean, items?: number): unknown;
  /** A name for the row at a path that stays its own when objects move. Default: the path. */
  keyOf?(path: string): string;
}

/** Makes the control for rows of one editor kind. It is called again when the row changes. */
export type ControlFactory = (row: Row, commit: (text: string) => void) => HTMLElement;

export type Apply = (edit: Edit) => Promise<EditResult>;

export function keyOf(source: SheetSource, path: string): string {
  return source.keyOf?.(path) ?? path;
}

export interface View {
  drafts: Drafts;
  source: SheetSource;
  controls: Readonly<Record<string, ControlFactory>>;
}
