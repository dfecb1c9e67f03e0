// What passes between the editor's page and its session.

import type { Edit, EditResult, SheetSnapshot } from "../../descriptors/index.js";
import type { Problem } from "../../errors/index.js";

export interface OutlineEntry {
  path: string;
  depth: number;
  kind: string;
  name: string;
}

export type Point = [x: number, y: number];

export interface Box {
  path: string;
  label: string;
  shape: "start" | "end" | "event" | "gateway" | "task" | "container" | "note";
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Line {
  path: string;
  label: string;
  points: Point[];
  dashed?: boolean;
}

export interface Picture {
  boxes: Box[];
  lines: Line[];
}

export interface Hunk {
  file: string;
  line: number;
  /** Each starts with "+", "-" or a space. */
  lines: string[];
}

/** All that changes only with the model. */
export interface Overview {
  outline: OutlineEntry[];
  pictures: Picture[];
  hunks: Hunk[];
  problems: Problem[];
}

export type Command =
  | { type: "state" | "undo" | "redo" | "save" }
  | { type: "select"; paths: string[] }
  | { type: "expand"; path: string; open: boolean }
  | { type: "apply"; edit: Edit }
  | { type: "useSet"; name: string | null };

export interface Reply {
  file: string;
  sets: string[];
  set: string | null;
  sheet: SheetSnapshot;
  revision: number;
  /** Left out if the page already has this revision. */
  overview?: Overview;
  result?: EditResult;
  /** Why the command failed. */
  problem?: Problem;
}
