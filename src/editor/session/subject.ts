import type { Problem } from "../../errors/index.js";
import type { Document } from "../../factory/index.js";
import type { Archive } from "../../process/index.js";
import type { Limits } from "../../xmlio/limits.js";

/** The texts of what is being edited: of each document of an archive by its path, or of a file by itself under "". */
export type Texts = ReadonlyMap<string, string>;

/** What is being edited. */
export interface Subject {
  file: string;
  document: Document;
  archive?: Archive;
  limits: Limits;
  /** The problems that it has with all edits so far. */
  check(): Problem[];
  /** What its XML Schema has against a text of the document, if it has one. That takes the place of `check`. */
  validate?(text: string): Problem[];
  /** The same file, with other texts for some of its documents. */
  withTexts(texts: Texts): Subject;
  toBytes(): Uint8Array;
  save(): Promise<void>;
  /** Whether the disk no longer has what was opened or last saved. */
  hasChanged(): Promise<boolean>;
}

export function textsOf({ archive, document }: Subject): Texts {
  return archive ? archive.documentTexts() : new Map([["", document.toString()]]);
}
