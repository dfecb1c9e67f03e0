import type { ErrorCode } from "./codes.js";

/** Where something is: in a file, in its text (both numbers count from 1), and among its objects. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
  path?: string;
}

/** A fault in the input that did not stop the work. */
export interface Problem extends Place {
  /** One of ours, or any that your own code has reported. */
  code: ErrorCode | (string & {});
  severity: "error" | "warning";
  message: string;
}

/** The fields of a place that are set, and nothing else that the object holds. */
export function placeOf({ file, line, column, path }: Place): Place {
  const place: Place = {};
  if (file !== undefined) place.file = file;
  if (line !== undefined) place.line = line;
  if (column !== undefined) place.column = column;
  if (path) place.path = path;
  return place;
}
