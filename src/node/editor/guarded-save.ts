import { stat } from "node:fs/promises";
import { sameBytes } from "../../xmlio/encoding/bytes.js";
import { differsFrom, type SaveOptions, writeAllAtomic } from "../replace.js";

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

export function guardedSave(opened: Contents, options: SaveOptions): Guard {
  const known = new Map(opened);
  const differs = (file: string): Promise<boolean> => differsFrom(file, known.get(file) as Uint8Array);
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
      await writeAllAtomic(
        edited.map(([file, bytes]) => [file, bytes, known.get(file)]),
        options,
      );
      for (const [file, bytes] of edited) known.set(file, bytes);
    },
  };
}
