// What passes between a sheet and its UI. All of it is plain JSON.

import type { Problem } from "../../errors/index.js";

/** One of the values that a row offers. */
export interface Choice {
  label: string;
  /** The text to send in an edit. */
  value: string;
}

/** One row of a sheet: a property, or an item of a collection, with all that a UI needs to draw it. */
export interface Row {
  /** Its property path from the root. Send it in edits. With several objects selected, `paths` has it for each. */
  path: string;
  paths: string[];
  /** The display name of its property. For an item, it is the value that tells it from its siblings, or else its number. */
  label: string;
  help: string | null;
  /** "string", "multi-line", "boolean", "integer", "number", "selection", "reference", "object", "collection", or one of yours. */
  editor: string;
  params: Record<string, string>;
  /** Null if it is absent or not simple. What JSON cannot hold exactly is its text. */
  value: string | number | boolean | null;
  /** The value as text, or a summary of an object or a collection. */
  text: string;
  /** Whether the selected objects differ in it. */
  mixed: boolean;
  required: boolean;
  readOnly: boolean;
  choices?: Choice[];
  /** For a property that has a default: whether that is its value. Empty text sets it back. */
  isDefault?: boolean;
  /** Whether its text starts with a day, as `2024-05-31`. */
  isDate?: true;
  /** The types that an "add" edit can make here. Without it, nothing can be added. */
  addable?: (Choice & {
    /** Whether it is given as `text`. */
    simple?: true;
    /** Whether it is a free-form element, whose tag is given as `key`. It may have a `text`. */
    named?: true;
  })[];
  /** Names that a UI can offer as the `key` of an "add" edit. */
  suggestions?: string[];
  /** Whether an "add" edit needs a `key`. */
  keyed?: boolean;
  removable: boolean;
  /** For an item that can be moved: its place, and how many there are. */
  position?: { index: number; count: number };
  /** Whether a "duplicate" edit is allowed. */
  duplicable?: true;
  /** For an element with a value, as `<total currency="EUR">12.50</total>`: the row of that value. A "set" edit of either sets it. */
  content?: Row;
  problems: Problem[];
  /** Whether it has child rows. They are in `children` if it is expanded, or is within the sheet's `depth`. */
  expandable: boolean;
  expanded: boolean;
  children?: Row[];
  /** How many items of a long collection are not in `children`. */
  omitted?: number;
}

/** The rows that stand under one heading. */
export interface Group {
  /** "" for the properties that name none. */
  name: string;
  rows: Row[];
}

/** All that a sheet shows at one moment. It is plain JSON. */
export interface SheetSnapshot {
  selection: string[];
  title: string;
  help: string | null;
  groups: Group[];
  /** The problems of the selected objects as a whole. Each row has its own. */
  problems: Problem[];
  /** Whether one object is selected, and can be removed. */
  removable?: boolean;
  /** Whether it can be duplicated. */
  duplicable?: true;
  /** The other types that a "changeType" edit can give it. */
  types?: Choice[];
  /** Its collection, and the objects that an "add" edit can put `near` it there. */
  beside?: { path: string; addable: Choice[] };
  /** The translations that are in force, for the texts of a UI. */
  messages?: Readonly<Record<string, string>>;
  dirty: boolean;
  canUndo: boolean;
  canRedo: boolean;
}

/** One edit for a sheet's `apply`. It is plain JSON, and its `path` is a property path, as a row has it. */
export type Edit =
  /** Give `text` or `value`. Empty text, or null, unsets. Several paths are set together. */
  | { op: "set"; path: string | string[]; text?: string; value?: unknown }
  /**
   * Adds an item to a collection, or makes a complex property that is absent. A simple item is given as `text`. `near` is the path
   * of an object that the new one belongs beside, which a format's rules may use to place it. `namespace` declares the prefix of a
   * free-form element's or an attribute's `key`, where nothing does yet.
   */
  | {
      op: "add";
      path: string;
      type?: string;
      index?: number;
      key?: string;
      text?: string;
      near?: string;
      namespace?: string;
    }
  | { op: "remove"; path: string }
  /** Moves an item within its collection. */
  | { op: "move"; path: string; to: number; into?: undefined }
  /** Moves it into another collection, by default to the end, or into a complex property that is absent. A map needs a `key`. */
  | { op: "move"; path: string; into: string; to?: number; key?: string }
  /** Puts a copy after an item. Its objects get new keys, and the references among them follow. A map needs a `key`. */
  | { op: "duplicate"; path: string; key?: string }
  /** Gives an object another of the types that can stand in its place. It keeps the properties that both have. */
  | { op: "changeType"; path: string; type: string };

/** One thing that has happened to the model. Its path is as of that moment, after the changes before it. */
export interface ModelChange {
  op: "set" | "add" | "remove";
  path: string;
}

/** What a sheet's `apply` gives. */
export interface EditResult {
  /** If false, nothing has changed. */
  ok: boolean;
  /** Why it was refused, or what an accepted edit has entailed or left dangling. */
  problems: Problem[];
  /** Where the last item that was added, moved or made by copying is now. */
  path?: string;
}
