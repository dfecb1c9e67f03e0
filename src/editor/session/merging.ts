// Brings unsaved edits into a file that has changed since, by a three-way merge of the texts.

import { type Conflict, mergeXml } from "../../merge/index.js";
import type { Limits } from "../../xmlio/limits.js";
import type { EditConflict } from "./protocol.js";
import type { Texts } from "./subject.js";

/** One document with unsaved edits: its text as it was opened or last saved, and as it was edited. */
export interface EditedText {
  name: string;
  base: string;
  edited: string;
}

/** A merge whose conflicts are not all decided. It is plain data, and goes into the journal. */
export interface OpenMerge extends EditedText {
  onDisk: string;
  /** The keys of the conflicts that the user has decided for the edit, and for the disk. */
  forMine: string[];
  forDisk: string[];
}

export function editedTexts(saved: Texts, now: Texts): EditedText[] {
  return [...now].flatMap(([name, edited]) =>
    edited === saved.get(name) ? [] : { name, base: saved.get(name) ?? edited, edited },
  );
}

function keyOf({ path, ours, theirs }: Conflict): string {
  return JSON.stringify([path, ours, theirs]);
}

/** The edits are spliced into the text from the disk, so that a save changes only what they change. */
function run(
  { base, onDisk, edited }: OpenMerge,
  forMine: readonly string[],
  limits: Limits,
): { text: string; conflicts: Conflict[] } {
  const prefer = (conflict: Conflict): "ours" | "theirs" => (forMine.includes(keyOf(conflict)) ? "theirs" : "ours");
  return mergeXml(base, onDisk, edited, { ...limits, prefer });
}

/** The conflicts that wait for the user. */
export class Conflicts {
  private entries: { shown: EditConflict; merge: OpenMerge; key: string }[] = [];
  private lastId = 0;

  get shown(): EditConflict[] {
    return this.entries.map(({ shown }) => shown);
  }

  get merges(): OpenMerge[] {
    return [...new Set(this.entries.map(({ merge }) => merge))];
  }

  /**
   * The texts that have the edits too, with the disk's value wherever there is a conflict. `keep` lists the conflicts, and is
   * called once those texts are in use.
   */
  merge(edits: readonly EditedText[], current: Texts, limits: Limits): { texts: Texts; keep(): void } {
    const results = edits.map((edit) => {
      const merge = { ...edit, onDisk: current.get(edit.name) as string, forMine: [], forDisk: [] };
      return { merge, ...run(merge, [], limits) };
    });
    return {
      texts: new Map(results.map(({ merge, text }) => [merge.name, text])),
      keep: () => {
        for (const { merge, conflicts } of results) this.list(merge, conflicts);
      },
    };
  }

  /** Takes on the conflicts that an earlier run left undecided. */
  reopen(merge: OpenMerge, limits: Limits): void {
    this.list(merge, run(merge, merge.forMine, limits).conflicts);
  }

  /** The same for putting the edit in place of the disk's value, in texts that may have been edited further meanwhile. */
  takeMine(id: number, current: Texts, limits: Limits): { texts: Texts; keep(): void } | undefined {
    const { merge, key } = this.entries.find(({ shown }) => shown.id === id) ?? {};
    if (!merge || key === undefined || !current.has(merge.name)) return undefined;
    const [before, after] = [merge.forMine, [...merge.forMine, key]].map((keys) => run(merge, keys, limits));
    const { text } = mergeXml(before.text, current.get(merge.name) as string, after.text, {
      ...limits,
      prefer: "theirs",
    });
    return {
      texts: new Map([[merge.name, text]]),
      keep: () => {
        merge.forMine.push(key);
        this.list(merge, after.conflicts);
      },
    };
  }

  /** Without an id, for all of them. */
  keepDisk(id?: number): void {
    for (const { shown, merge, key } of this.entries) if (id === undefined || shown.id === id) merge.forDisk.push(key);
    this.entries = this.entries.filter(({ merge, key }) => !merge.forDisk.includes(key));
  }

  private list(merge: OpenMerge, conflicts: Conflict[]): void {
    const ids = new Map(this.entries.filter((entry) => entry.merge === merge).map(({ key, shown }) => [key, shown.id]));
    const open = new Map(conflicts.map((conflict) => [keyOf(conflict), conflict]));
    for (const key of [...merge.forMine, ...merge.forDisk]) open.delete(key);
    const entries = [...open].map(([key, { path, ours, theirs, message }]) => {
      // Where there is no value to show, as for the order of children, the message says what differs.
      const values =
        ours === undefined && theirs === undefined
          ? { mine: message, onDisk: message }
          : { mine: theirs, onDisk: ours };
      return {
        merge,
        key,
        shown: { id: ids.get(key) ?? ++this.lastId, path: `${merge.name} ${path}`.trim(), ...values },
      };
    });
    this.entries = [...this.entries.filter((entry) => entry.merge !== merge), ...entries];
  }
}
