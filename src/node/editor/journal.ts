import { createHash, randomBytes } from "node:crypto";
import { mkdir, readdir, readFile, realpath, rm, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Journal, Leftover } from "../../editor/session/journal.js";
import { PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { errnoOf } from "../file-errors.js";
import { isRunning, thisProcess } from "../owner.js";
import { writeAtomic } from "../replace.js";

const VERSION = 2;

/** When a file was last written. For an archive's folder, that is the latest time of anything in it. */
async function writtenAt(path: string): Promise<number> {
  const inside = await readdir(path, { recursive: true }).catch((): string[] => []);
  const all = await Promise.all([path, ...inside.map((name) => join(path, name))].map((each) => stat(each)));
  return all.reduce((latest, { mtimeMs }) => Math.max(latest, mtimeMs), 0);
}

/** Undefined if the editor that writes the journal is still running. */
async function readJournal(file: string, subject: string): Promise<Leftover["content"] | undefined> {
  const { version, owner, steps, ...unsaved } = JSON.parse(await readFile(file, "utf8"));
  if (version === 1 && Array.isArray(steps))
    return { steps, isFileUnchanged: (await writtenAt(subject)) <= (await writtenAt(file)) };
  if (version !== VERSION) throw new Error(`its version is not 1 or ${VERSION}`);
  if (![unsaved.descriptions, unsaved.texts, unsaved.merges, unsaved.drafts].every(Array.isArray))
    throw new Error("a part of it is missing");
  // In a container, each run may have the same number.
  return owner.pid !== process.pid && isRunning(owner) ? undefined : unsaved;
}

/**
 * Keeps the unsaved edits of a file, or of one entry of an archive, in the user's state folder. Each run has a journal of its own,
 * and offers those of the runs that have ended. Editing must go on where that cannot be written, so `warn` hears of it once.
 */
export async function journalOf(path: string, entry: string, warn: (message: string) => void): Promise<Journal> {
  const subject = await realpath(path).catch(() => path);
  const stem = createHash("sha256").update(`${subject}\0${entry}`).digest("hex").slice(0, 32);
  const folder = join(process.env.XDG_STATE_HOME || join(homedir(), ".local/state"), "propbind");
  const own = join(folder, `${stem}.${Date.now().toString(36)}-${randomBytes(4).toString("hex")}.json`);
  let hasWarned = false;
  return {
    async leftovers() {
      const names = (await readdir(folder).catch((): string[] => [])).filter(
        (name) => name.startsWith(stem) && name.endsWith(".json"),
      );
      const leftovers: Leftover[] = [];
      for (const file of names.sort().map((name) => join(folder, name))) {
        const content = await readJournal(file, subject).catch((cause) => {
          if (errnoOf(cause) === "ENOENT") return null;
          const reason = `These unsaved edits of ${path} cannot be read: ${reasonOf(cause)}. Move the file away to go on.`;
          throw new PropbindError("file-error", reason, { file, cause });
        });
        if (content === undefined)
          warn(`Another editor has unsaved edits of ${path}. Whichever saves last is asked to merge.`);
        if (content) leftovers.push({ content, discard: () => rm(file, { force: true }) });
      }
      return leftovers;
    },
    async write(unsaved) {
      try {
        if (unsaved) {
          await mkdir(folder, { recursive: true, mode: 0o700 });
          await writeAtomic(own, JSON.stringify({ version: VERSION, file: subject, owner: thisProcess(), ...unsaved }));
        } else await rm(own, { force: true });
        return true;
      } catch (error) {
        if (!hasWarned) warn(`Unsaved edits will not be kept for the next start: ${reasonOf(error)}`);
        hasWarned = true;
        return false;
      }
    },
  };
}
