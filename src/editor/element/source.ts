import type { Edit, EditResult, Row, SheetSnapshot } from "../../descriptors/index.js";
import type { Choice, ModelChange } from "../../descriptors/sheet/protocol.js";
import type { Drafts } from "./drafts.js";

/** What the element shows. A `PropertySheet` is one, and so is a stand-in for one behind HTTP or in a worker. */
export interface SheetSource {
  /** It may tell the listener of the changes to the model. */
  subscribe(listener: (changes?: readonly ModelChange[]) => void): () => void;
  getSnapshot(): SheetSnapshot;
  apply(edit: Edit): EditResult | Promise<EditResult>;
  expand(path: string, open: boolean, items?: number): unknown;
  /** A name for the row at a path that stays its own when objects move. Default: the path. */
  keyOf?(path: string): string;
  /** With it, a copy and a new neighbour of the selected object are selected. */
  select?(...paths: string[]): unknown;
  /** With it, the selected object can be moved to another parent. */
  destinationsOf?(path: string): Choice[] | Promise<Choice[]>;
  /** The XML comments that stand before and after what a path leads to. */
  commentsAt?(path: string): { before: string[]; after: string[] } | undefined;
}

/** Makes the control for rows of one editor kind. It is called again when the row changes, unless the control has committed that. */
export type ControlFactory = (row: Row, commit: (text: string) => void) => HTMLElement;

export type Apply = (edit: Edit) => Promise<EditResult>;

export function keyOf(source: SheetSource, path: string): string {
  return source.keyOf?.(path) ?? path;
}

/** Separates the key of a list from what tells one of its simple items. */
export const ITEM_MARK = "\n";

/**
 * What the text that is typed into each of some rows is kept under. A simple item has no identity but its value, so the text
 * stays with that value when the list changes.
 */
export function draftKeysOf(source: SheetSource, rows: readonly Row[], list?: Row): string[] {
  const seen = new Map<string, number>();
  return rows.map(({ paths, text }) => {
    const key = paths.map((path) => keyOf(source, path)).join();
    if (!list || !/\[\d+\]$/.test(key)) return key;
    seen.set(text, (seen.get(text) ?? 0) + 1);
    return `${keyOf(source, list.path)}${ITEM_MARK}${seen.get(text)} ${text}`;
  });
}

export interface View {
  /** Gives a text of the element's own in the sheet's language. */
  say(text: string): string;
  drafts: Drafts;
  source: SheetSource;
  controls: Readonly<Record<string, ControlFactory>>;
}
