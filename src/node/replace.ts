// Replaces files: atomically, by a rename, or where that cannot be, in place.

import { constants } from "node:fs";
import { access, open, readlink, realpath, rm, stat, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { PropbindError } from "../errors/propbind-error.js";
import { sameBytes } from "../xmlio/encoding/bytes.js";
import { errnoOf, fileError } from "./file-errors.js";
import { readBytes, renamePatiently, syncFolder, temporaryBeside, writeNew } from "./files.js";
import { whileLocked } from "./lock.js";
import { descriptorAt, writeFully } from "./open-streams.js";

/** The options of `saveFile` and `saveFiles`. */
export interface SaveOptions {
  /**
   * Writes into the file itself, and does not replace it by a new one. That keeps its hard links and its ACL, and works for a
   * file that is mounted by itself. It is not atomic: a crash can leave the file half written.
   */
  inPlace?: boolean;
}

/** A file, its new content, and what it must still hold for that to be written. */
export type Rewrite = readonly [file: string, content: string | Uint8Array, expected?: Uint8Array];

const ADVICE = "To write into the file itself, which is not atomic, use --in-place, or the option inPlace.";

/** Where writing to a path ends up, also through links whose target is still missing. */
async function targetOf(file: string): Promise<string> {
  if (descriptorAt(file) !== undefined) return file;
  const link = await readlink(file).catch(() => undefined);
  const next = link === undefined ? undefined : resolve(await realpath(dirname(file)), link);
  try {
    return next !== undefined && descriptorAt(next) !== undefined ? next : await realpath(file);
  } catch (error) {
    if (errnoOf(error) === "ELOOP") throw fileError("write", file, error);
    return next === undefined ? file : targetOf(next);
  }
}

/** A file that grows gets its new end first, so that a full disk leaves it as it was. */
async function overwrite(file: string, content: string | Uint8Array): Promise<void> {
  const bytes = Buffer.from(content);
  const handle = await open(file, "r+");
  const write = async (from: number, to: number): Promise<void> => {
    for (let at = from; at < to; ) at += (await handle.write(bytes, at, to - at, at)).bytesWritten;
  };
  try {
    const { size } = await handle.stat();
    await write(size, bytes.length).catch((error) => handle.truncate(size).then(() => Promise.reject(error)));
    await write(0, Math.min(size, bytes.length));
    await handle.truncate(bytes.length);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** New content that is ready to take the place of a file. */
interface Replacement {
  /** The regular file that it replaces, if there is one. */
  replaces?: string;
  commit(): Promise<void>;
  discard?(): Promise<void>;
}

async function prepare([file, content]: Rewrite, { inPlace }: SaveOptions): Promise<Replacement> {
  const target = await targetOf(file);
  const fail = (error: unknown, advice?: string): never => {
    throw fileError("write", file, error, advice);
  };
  const descriptor = descriptorAt(target);
  if (descriptor !== undefined)
    return {
      commit: () =>
        Promise.resolve()
          .then(() => writeFully(descriptor, content))
          .catch(fail),
    };
  const old = await stat(target).catch(() => undefined);
  // A device or a pipe cannot be replaced.
  if (old && !old.isFile()) return { commit: () => writeFile(target, content).catch(fail) };
  if (old) await access(target, constants.W_OK).catch(fail);
  if (old && inPlace) return { replaces: target, commit: () => overwrite(target, content).catch(fail) };

  const temporary = temporaryBeside(target);
  const discard = (): Promise<void> => rm(temporary, { force: true }).catch(() => undefined);
  const giveUp = async (error: unknown): Promise<never> => {
    await discard();
    // The file itself can be written, and only its folder or its mount is in the way.
    const isInTheWay = old && ["EBUSY", "EXDEV", "EACCES", "EPERM", "EROFS"].includes(errnoOf(error) ?? "");
    return fail(error, isInTheWay ? ADVICE : "");
  };
  await writeNew(temporary, content, async (handle) => {
    if (!old) return;
    // Only root may give a file away. Others own the new file, and can keep its group if they are in it.
    await handle
      .chown(old.uid, old.gid)
      .catch(() => handle.chown(-1, old.gid))
      .catch(() => undefined);
    await handle.chmod(old.mode);
  }).catch(giveUp);
  const commit = (): Promise<void> =>
    renamePatiently(temporary, target).then(() => syncFolder(dirname(target)), giveUp);
  return { replaces: old && target, commit, discard };
}

/** Whether a file no longer holds some bytes. */
export async function differsFrom(file: string, bytes: Uint8Array): Promise<boolean> {
  const now = await readBytes(file, { maxSize: bytes.length }).catch(() => undefined);
  return !now || !sameBytes(now, bytes);
}

/**
 * Replaces several files. All new content is on the disk before the first is replaced, so a full disk changes none. If one of
 * them does not hold what is expected, it throws `changed-on-disk`, and changes none.
 */
export async function writeAllAtomic(files: readonly Rewrite[], options: SaveOptions = {}): Promise<void> {
  const waiting: Replacement[] = [];
  try {
    for (const file of files) waiting.push(await prepare(file, options));
    const guarded = files.flatMap(([file, , expected], index) => {
      const { replaces } = waiting[index];
      // A pipe cannot be read again, and a file that has gone has changed.
      const isStream = replaces === undefined && !waiting[index].discard;
      return expected && !isStream ? { file, expected, folder: dirname(replaces ?? resolve(file)) } : [];
    });
    await whileLocked(
      guarded.map(({ folder }) => folder),
      async () => {
        for (const { file, expected } of guarded)
          if (await differsFrom(file, expected))
            throw new PropbindError(
              "changed-on-disk",
              "The file has changed on disk since it was opened, so it was not overwritten.",
              { file },
            );
        for (let next = waiting.shift(); next; next = waiting.shift()) await next.commit();
      },
    ).catch((error) => Promise.reject(fileError("write", files[0][0], error)));
  } finally {
    for (const replacement of waiting) await replacement.discard?.();
  }
}

/** Replaces a file in one step, so that it is never half written. Its permissions stay, and a link to it stays a link. */
export function writeAtomic(file: string, content: string | Uint8Array, options?: SaveOptions): Promise<void> {
  return writeAllAtomic([[file, content]], options);
}
