// What passes between the editor's page and its session.

import type { Edit, EditResult, SheetSnapshot } from "../../descriptors/index.js";
import type { Choice } from "../../descriptors/sheet/protocol.js";
import type { Problem } from "../../errors/index.js";
import type { Draft } from "../element/drafts.js";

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
  /** The file as the viewer can draw it. Its ids may differ from the file's. */
  xml: string;
  /** The names of its diagrams. */
  diagrams: string[];
  /** What has no shape, and so is not drawn. */
  note?: string;
  /** Whether shapes have colours of their own, which are meant for white paper. */
  isColoured: boolean;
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
  /** The file's XML comments, by the path of what they stand beside. */
  comments: [path: string, comments: Comments][];
}

export interface Comments {
  before: string[];
  after: string[];
}

/** A place that an unsaved edit and the file on disk have both changed. The document has the disk's value until the user chooses. */
export interface EditConflict {
  id: number;
  /** XPath that names elements by their keys, after the name of the file in an archive. */
  path: string;
  /** The value or the XML of each side. It is absent where that side has removed it. */
  mine?: string;
  onDisk?: string;
}

/** The paths that a command names, in the order of its anchors. */
export function pathsOf(command: Command): string[] {
  if (command.type === "select") return command.paths;
  if (command.type === "expand" || command.type === "destinations") return [command.path];
  if (command.type !== "apply") return [];
  const { edit } = command;
  const other = edit.op === "move" ? edit.into : edit.op === "add" ? edit.near : undefined;
  return [edit.path, other ?? []].flat();
}

export type Command =
  | { type: "state" | "undo" | "redo" | "reload" | "restore" | "discard" | "dismiss" }
  /** With `ifValid`, a file that the edits have made invalid is not saved, and the reply has `newErrors`. */
  | { type: "save"; ifValid?: boolean }
  | { type: "resolve"; id: number; side: "mine" | "onDisk" }
  | { type: "destinations"; path: string }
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
  /** What has been typed or given up since the last request. One without its `text` is dropped. */
  drafts?: (Draft | Pick<Draft, "row" | "field">)[];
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
  /** The edits that could not be made again, each with the reason. The last ones are the `conflicts`, in words. */
  misfits: string[];
  conflicts: EditConflict[];
  /** What has been typed and is not in the model. */
  drafts: Draft[];
  /** Why the file was not saved. */
  newErrors?: Problem[];
  destinations?: Choice[];
  result?: EditResult;
  /** Why the command failed. */
  problem?: Problem;
}
