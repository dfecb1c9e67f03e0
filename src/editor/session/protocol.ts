// What passes between the editor's page and its session.

import type { Edit, EditResult, SheetSnapshot } from "../../descriptors/index.js";
import type { Problem } from "../../errors/index.js";

export function isWithin(path: string, outer: string): boolean {
  return outer === "" || path === outer || (path.startsWith(outer) && ".[".includes(path[outer.length]));
}

export interface OutlineEntry {
  /** It stays with the object wherever that moves. */
  id: number;
  path: string;
  depth: number;
  kind: string;
  name: string;
  /** Its simple values, for the search. */
  words: string;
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

export type Rectangle = Pick<Box, "x" | "y" | "width" | "height">;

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

/** A BPMN file that has diagrams. */
export interface Diagram {
  xml: string;
  /** Of each object that has an id, parents first. */
  paths: [id: string, path: string][];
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
  diagram?: Diagram;
  hunks: Hunk[];
  problems: Problem[];
}

export type Command =
  | { type: "state" | "undo" | "redo" | "save" | "reload" | "restore" | "discard" | "dismiss" }
  | { type: "select"; paths: string[] }
  | { type: "expand"; path: string; open: boolean; items?: number }
  | { type: "apply"; edit: Edit }
  | { type: "useSet"; name: string | null };

/** A path as an object and a path from there, which stays true while other objects come and go. */
export interface Anchor {
  id: number;
  rest: string;
  /** For a simple item of a list, which has no id: the text that it must still have. */
  text?: string;
}

export interface Request {
  command: Command;
  /** That of the overview which the page has. */
  revision?: number;
  /** The ids of what this page has selected. */
  selection?: number[];
  /** One for each path of the command. */
  anchors?: Anchor[];
}

export interface Status {
  revision: number;
}

export interface Reply {
  file: string;
  sets: string[];
  set: string | null;
  sheet: SheetSnapshot;
  revision: number;
  /** Left out if the page already has this revision. */
  overview?: Overview;
  changedOnDisk: boolean;
  /** The edits that an earlier run left unsaved. */
  leftover: string[];
  /** The edits that could not be made again, each with the reason. */
  misfits: string[];
  result?: EditResult;
  /** Why the command failed. */
  problem?: Problem;
}
