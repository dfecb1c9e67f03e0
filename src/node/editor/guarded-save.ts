import { join } from "node:path";
import { PropbindError } from "../../errors/index.js";
import type { Document } from "../../factory/index.js";
import type { Archive } from "../../process/index.js";
import { sameBytes } from "../../xmlio/encoding/bytes.js";
import { readBytes, writeAtomic } from "../files.js";

/**
 * Gives a function that saves a file, or the edited files of an archive's folder. If any of them is not what was opened or
 * last saved, it writes nothing. `opened` is undefined for a folder.
 */
export function guardedSave(
  path: string,
  opened: Uint8Array | undefined,
  subject: Document | Archive,
): () => Promise<void> {
  const contents = (): [string, Uint8Array][] =>
    opened
      ? [[path, subject.toBytes()]]
      : (subject as Archive).currentEntries().map(({ name, bytes }) => [join(path, name), bytes]);
  const known = new Map(opened ? [[path, opened]] : contents());
  return async () => {
    const edited = contents().filter(([file, bytes]) => !sameBytes(bytes, known.get(file) as Uint8Array));
    for (const [file] of edited) {
      const now = await readBytes(file, { maxSize: Number.POSITIVE_INFINITY }).catch(() => undefined);
      if (now && sameBytes(now, known.get(file) as Uint8Array)) continue;
      throw new PropbindError(
        "changed-on-disk",
        "The file has changed on disk since it was opened, so it was not overwritten. Your edits are still here.",
        { file },
      );
    }
    for (const [file, bytes] of edited) {
      await writeAtomic(file, bytes);
      known.set(file, bytes);
    }
  };
}
