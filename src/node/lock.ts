// Keeps two processes from replacing a file at the same moment.

import { createHash, randomBytes } from "node:crypto";
import { mkdir, readdir, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { PropbindError } from "../errors/propbind-error.js";
import { errnoOf } from "./file-errors.js";
import { isRunning, thisProcess } from "./owner.js";

/** A lock's name says whose it is: `.propbind-HOST-BOOT-PID-RANDOM.lock`. */
const LOCK = /^\.propbind-([\da-f]+)-(\d+)-(\d+)-[\da-f]+\.lock$/;

/** A lock is held for a comparison and a rename. One that is older than this, in milliseconds, has been left behind. */
const LONGEST_HOLD = 20_000;
const LONGEST_WAIT = 60_000;

const hashOf = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 12);

export function isLockName(name: string): boolean {
  return LOCK.test(name);
}

/** Whether a file is another's lock that still counts. One that does not is removed, which is safe since its name is its own. */
async function isLiveLock(folder: string, name: string): Promise<boolean> {
  const [, host, boot, pid] = LOCK.exec(name) ?? [];
  if (host === undefined) return false;
  const own = thisProcess();
  const hasEnded = host === hashOf(own.host) && !isRunning({ host: own.host, boot: Number(boot), pid: Number(pid) });
  const status = hasEnded ? undefined : await stat(join(folder, name)).catch(() => undefined);
  if (status && Date.now() - status.mtimeMs < LONGEST_HOLD) return true;
  await rm(join(folder, name), { force: true }).catch(() => undefined);
  return false;
}

/** Puts a lock into a folder, and gives the folder that has it. For a folder that takes no new file, another stands in. */
async function announce(folder: string, name: string): Promise<string> {
  try {
    await writeFile(join(folder, name), "", { flag: "wx" });
    return folder;
  } catch (error) {
    if (!["EACCES", "EPERM", "EROFS"].includes(errnoOf(error) ?? "")) throw error;
    const standIn = join(tmpdir(), `propbind-locks-${process.getuid?.() ?? ""}`, hashOf(folder));
    await mkdir(standIn, { recursive: true, mode: 0o700 });
    await writeFile(join(standIn, name), "", { flag: "wx" });
    return standIn;
  }
}

/**
 * Does some work while no other process that uses this does any in the same folders. Each puts a lock of its own into the folders,
 * and then looks for those of others. If it finds one, it takes its own back and tries again a little later.
 */
export async function whileLocked<T>(folders: readonly string[], work: () => Promise<T>): Promise<T> {
  const { host, boot, pid } = thisProcess();
  const deadline = Date.now() + LONGEST_WAIT;
  for (let attempt = 1; Date.now() < deadline; attempt++) {
    const name = `.propbind-${hashOf(host)}-${boot}-${pid}-${randomBytes(4).toString("hex")}.lock`;
    const held: string[] = [];
    try {
      let isFree = true;
      for (const folder of new Set(folders)) {
        const place = await announce(folder, name);
        held.push(place);
        for (const other of await readdir(place)) isFree &&= other === name || !(await isLiveLock(place, other));
        if (!isFree) break;
      }
      if (isFree) return await work();
    } finally {
      for (const place of held) await rm(join(place, name), { force: true });
    }
    await setTimeout(Math.random() * Math.min(5 * attempt, 200));
  }
  throw new PropbindError("changed-on-disk", "Other commands keep this folder locked, so nothing was written.", {
    file: folders[0],
  });
}
