// An opened file, as the editor's session needs it.

import { join } from "node:path";
import type { Subject } from "../editor/session/subject.js";
import { type Contents, type Guard, guardedSave } from "../node/editor/guarded-save.js";
import type { SaveOptions } from "../node/replace.js";
import type { Schema } from "../schema/index.js";
import { type OpenFile, type OpenFlags, readOptionsOf } from "./open-file.js";
import { encodedLike } from "./versions.js";

export function subjectOf(
  path: string,
  first: OpenFile,
  schema: Schema | undefined,
  flags: OpenFlags & SaveOptions,
): Subject {
  const contentsOf = ({ archive, bytes, toBytes }: OpenFile): Contents =>
    archive && !bytes
      ? archive.currentEntries().map((entry) => [join(path, entry.name), entry.bytes])
      : [[path, toBytes()]];
  const guard: Guard = guardedSave(first.bytes ? [[path, first.bytes]] : contentsOf(first), flags);
  const limits = readOptionsOf(flags, first.file);
  const withText = (opened: OpenFile, [name, text]: [string, string]): OpenFile => {
    const old = opened.archive?.get(name) ?? opened.entry.bytes;
    return opened.withText(encodedLike(old, text, limits), name || undefined);
  };
  const subject = (opened: OpenFile): Subject => ({
    ...opened,
    limits,
    validate: schema && ((text) => schema.validate(text, limits)),
    withTexts: (texts) => subject([...texts].reduce(withText, opened)),
    save: () => guard.save(contentsOf(opened)),
    hasChanged: guard.hasChanged,
  });
  return subject(first);
}
