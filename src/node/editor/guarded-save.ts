import { stat } from "node:fs/promises";
import { PropbindError } from "../../errors/index.js";
import { sameBytes } from "../../xmlio/encoding/bytes.js";
import { readBytes, writeAtomic } from "../files.js";

/** What changes whenever a file is written or replaced. */
async function stampOf(file: string): Promise<string> {
  const stats = await stat(file, { bigint: true }).catch(() => undefined);
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeNs} ${stats?.ctimeNs}`;
}

/** The files that are being edited, each with its bytes: one file, or those of an archive's folder. */
export type Contents = readonly (readonly [file: string, bytes: Uint8Array])[];

export interface Guard {
  /** Whether the disk no longer has what was opened or last saved. */
  hasChanged(): Promise<boolean>;
  /** Writes the files that were edited. If any of them is not what was opened or last saved, it writes nothing. */
  save(contents: Contents): Promise<void>;
}

export function guardedSave(opened: Contents): Guard {
  const known = new Map(opened);
  const differs = async (file: string): Promise<boolean> => {
    const now = await readBytes(file, { maxSize: Number.POSITIVE_INFINITY }).catch(() => undefined);
    return !now || !sameBytes(now, known.get(file) as Uint8Array);
  };
  /** A file is read again only when its stamp is new. */
  const verdicts = new Map<string, { stamp: string; differs: boolean }>();
  return {
    async hasChanged() {
      for (const file of known.keys()) {
        const stamp = await stampOf(file);
        if (verdicts.get(file)?.stamp !== stamp) verdicts.set(file, { stamp, differs: await differs(file) });
      }
      return [...verdicts.values()].some((verdict) => verdict.differs);
    },
    async save(contents) {
      const edited = contents.filter(([file, bytes]) => !sameBytes(bytes, known.get(file) as Uint8Array));
      for (const [file] of edited) {
        if (!(await differs(file))) continue;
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
    },
  };
}
