// Where unsaved work outlasts the program.

import type { Journal1 } from "./journal-1.js";
import type { PortableDraft } from "./kept-drafts.js";
import type { EditedText, OpenMerge } from "./merging.js";

/** A journal of version 2. */
export interface Unsaved {
  /** The edits in words. */
  descriptions: string[];
  texts: EditedText[];
  merges: OpenMerge[];
  drafts: PortableDraft[];
}

/** What a run that has ended left unsaved. */
export interface Leftover {
  content: Unsaved | Journal1;
  discard(): Promise<void>;
}

export interface Journal {
  leftovers(): Promise<Leftover[]>;
  /** Keeps what this run has unsaved, or with undefined, notes that there is nothing. It tells whether that has worked. */
  write(unsaved: Unsaved | undefined): Promise<boolean>;
}

export function describeLeftover({ content }: Leftover): string[] {
  if ("steps" in content) return content.steps.map(({ description }) => description);
  return [
    ...content.descriptions,
    ...(content.merges.length > 0 ? ["Edits that conflict with the file, and were not decided"] : []),
    ...content.drafts.map(({ text, label }) => `Typed "${text}" in ${label}`),
  ];
}
