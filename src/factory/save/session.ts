import type { Prefixes } from "../../xmlio/write/prefixes.js";
import type { Mapping } from "../plan/mapping.js";
import type { Origins } from "../read/origins.js";
import type { Draft } from "./draft.js";
import type { Style } from "./style.js";

/** What the parts of one save share. */
export interface Session {
  readonly mapping: Mapping;
  readonly origins: Origins;
  readonly text: string;
  readonly style: Style;
  readonly prefixes: Prefixes;
  /** By ordinal: whether a draft stands for the element. */
  readonly claimed: Uint8Array;
}

/** Copy the opened text up to `start`, add `text`, and go on copying from `end`. To move an element, `end` jumps to it. */
export interface Cut {
  start: number;
  end: number;
  text: string;
}

/** The work of a save is a sequence of these. A draft stands for all the cuts within it. */
export type Task = Cut | Draft;

export function cut(start: number, end: number, text = ""): Cut {
  return { start, end, text };
}
