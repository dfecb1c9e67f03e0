import { createHash } from "node:crypto";
import { mkdir, readFile, realpath, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import type { Journal } from "../../editor/session/session.js";
import { PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { writeAtomic } from "../files.js";

const VERSION = 1;

/**
 * Keeps the unsaved edits of a file, or of one entry of an archive, in the user's state folder. Editing must go on where that
 * cannot be written, so `warn` hears of it once.
 */
export async function journalOf(path: string, entry: string, warn: (message: string) => void): Promise<Journal> {
  const subject = await realpath(path).catch(() => path);
  const name = createHash("sha256").update(`${subject}\0${entry}`).digest("hex").slice(0, 32);
  const file = join(process.env.XDG_STATE_HOME || join(homedir(), ".local/state"), "propbind", `${name}.json`);
  let hasWarned = false;
  return {
    async read() {
      const text = await readFile(file, "utf8").catch(() => undefined);
      if (text === undefined) return [];
      try {
        const { version, steps } = JSON.parse(text);
        if (version === VERSION && Array.isArray(steps)) return steps;
        throw new Error(`its version is not ${VERSION}`);
      } catch (cause) {
        const reason = `These unsaved edits of ${path} cannot be read: ${reasonOf(cause)}. Move the file away to go on.`;
        throw new PropbindError("file-error", reason, { file, cause });
      }
    },
    async write(steps) {
      try {
        if (steps.length === 0) return await rm(file, { force: true });
        await mkdir(dirname(file), { recursive: true, mode: 0o700 });
        await writeAtomic(file, JSON.stringify({ version: VERSION, file: subject, steps }));
      } catch (error) {
        if (!hasWarned) warn(`Unsaved edits will not be kept for the next start: ${reasonOf(error)}`);
        hasWarned = true;
      }
    },
  };
}
