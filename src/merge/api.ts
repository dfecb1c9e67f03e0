import type { Problem } from "../errors/problem.js";
import type { Limits } from "../xmlio/limits.js";

/** One change in the meaning of a document. */
export interface XmlChange {
  kind: "attribute" | "text" | "insert" | "remove" | "move" | "rename";
  /** XPath that names elements by their keys. For a removal it leads into the old document, and else into the new. */
  path: string;
  /** The old value or name, the XML that was removed, or the path that an element has left. */
  before?: string;
  /** The new value or name, or the XML that was inserted. */
  after?: string;
}

/** Something that the two sides have changed in ways that do not go together. */
export interface Conflict {
  /** XPath that names elements by their keys. For a problem that `check` has found, it is that problem's path. */
  path: string;
  message: string;
  /** Our value or XML. It is absent where we have removed it, and where there is nothing to choose. */
  ours?: string;
  theirs?: string;
}

/** The options of `mergeXml`. */
export interface MergeOptions extends Limits {
  /** Resolves each conflict for one side, so that the text has no conflict markers. The conflicts are still listed. */
  prefer?: "ours" | "theirs" | ((conflict: Conflict) => "ours" | "theirs");
  /** Gives the problems of a text, by a mapper or a schema. One that the result has and neither side had is a conflict. */
  check?(text: string): Problem[];
  /** How many characters a conflict marker has. Default: 7. */
  markerSize?: number;
}

/** What `mergeXml` gives. */
export interface MergeResult {
  /** With our line ends and our XML declaration. The lines that conflict stand between markers, as git writes them. */
  text: string;
  conflicts: Conflict[];
}
