import { randomBytes } from "node:crypto";
import { constants, createReadStream } from "node:fs";
import { access, type FileHandle, open, readlink, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { inFile, PropbindError, reasonOf } from "../errors/propbind-error.js";
import type { Document, DocumentSet } from "../factory/index.js";
import { checkSize, type Limits } from "../xmlio/limits.js";

const CAUSES: Record<string, string> = {
  ENOENT: "There is no such file or folder.",
  EACCES: "Permission is denied.",
  EPERM: "Permission is denied.",
  EISDIR: "It is a folder.",
  ENOTDIR: "A part of its path is not a folder.",
  ENOSPC: "The disk is full.",
  EROFS: "The file system is read-only.",
};

export function errnoOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A failure of the file system as a `PropbindError`. */
export function fileError(action: string, file: string, cause: unknown): PropbindError {
  if (cause instanceof PropbindError) return cause;
  return new PropbindError("file-error", `Cannot ${action} it. ${CAUSES[errnoOf(cause) ?? ""] ?? reasonOf(cause)}`, {
    file,
    cause,
  });
}

/** All bytes of a stream, refused as soon as they pass the size limit. */
export async function readAll(stream: AsyncIterable<Uint8Array>, limits: Limits): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkSize(size, limits);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

/** A file's bytes. One past the size limit is refused without being read. */
export async function readBytes(file: string, limits: Limits = {}): Promise<Uint8Array> {
  try {
    const { size } = await stat(file);
    inFile(file, () => checkSize(size, limits));
    return await readAll(createReadStream(file, { highWaterMark: 1 << 20 }), limits);
  } catch (error) {
    throw fileError("read", file, error);
  }
}

/** A name beside `path` for building what is to replace it. */
export function temporaryBeside(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 60)}.${randomBytes(6).toString("hex")}.tmp`);
}

/** Writes a file that must not exist yet, and waits until it is on the disk. */
export async function writeNew(
  path: string,
  content: string | Uint8Array,
  prepare?: (handle: FileHandle) => Promise<void>,
): Promise<void> {
  const handle = await open(path, "wx");
  try {
    await prepare?.(handle);
    await handle.writeFile(content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** A new or renamed entry survives a loss of power only once its folder is on the disk. */
export async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder, and needs no such call.
  const handle = await open(path, "r").catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

/** Where writing to a path ends up, also through links whose target is still missing. */
async function targetOf(file: string): Promise<string> {
  try {
    return await realpath(file);
  } catch (error) {
    if (errnoOf(error) === "ELOOP") throw fileError("write", file, error);
    const link = await readlink(file).catch(() => undefined);
    return link === undefined ? file : targetOf(resolve(await realpath(dirname(file)), link));
  }
}

/** New content that is ready to take the place of a file. */
interface Replacement {
  commit(): Promise<void>;
  discard(): Promise<void>;
}

async function prepareReplacement(file: string, content: string | Uint8Array): Promise<Replacement> {
  const target = await targetOf(file);
  const temporary = temporaryBeside(target);
  const discard = (): Promise<void> => rm(temporary, { force: true }).catch(() => undefined);
  const fail = async (error: unknown): Promise<never> => {
    await discard();
    throw fileError("write", file, error);
  };
  const old = await stat(target).catch(() => undefined);
  // A device or a pipe cannot be replaced.
  if (old && !old.isFile()) return { commit: () => writeFile(target, content).catch(fail), discard };
  if (old) await access(target, constants.W_OK).catch(fail);
  await writeNew(temporary, content, async (handle) => {
    if (!old) return;
    // Only root may give a file away. Others own the new file, and can keep its group if they are in it.
    await handle
      .chown(old.uid, old.gid)
      .catch(() => handle.chown(-1, old.gid))
      .catch(() => undefined);
    await handle.chmod(old.mode);
  }).catch(fail);
  return { commit: () => rename(temporary, target).then(() => syncFolder(dirname(target)), fail), discard };
}

/** Replaces several files. All new content is on the disk before the first is replaced, so a full disk changes none. */
export async function writeAllAtomic(
  files: Iterable<readonly [file: string, content: string | Uint8Array]>,
): Promise<void> {
  const waiting: Replacement[] = [];
  try {
    for (const [file, content] of files) waiting.push(await prepareReplacement(file, content));
    for (let next = waiting.shift(); next; next = waiting.shift()) await next.commit();
  } finally {
    for (const replacement of waiting) await replacement.discard();
  }
}

/** Replaces a file in one step, so that it is never half written. Its permissions stay, and a link to it stays a link. */
export function writeAtomic(file: string, content: string | Uint8Array): Promise<void> {
  return writeAllAtomic([[file, content]]);
}

/** Saves a document, or an archive, atomically. */
export async function saveFile(file: string, document: Pick<Document, "toBytes">): Promise<void> {
  await writeAtomic(file, document.toBytes());
}

/**
 * Saves the files of a set that have changed, and gives their names. A name is a path from `folder`. All new content is on
 * the disk before the first file is replaced.
 */
export async function saveFiles(set: DocumentSet, folder = "."): Promise<string[]> {
  const files = set.changed().map((name) => {
    const document = set.documents.get(name) as Document;
    return inFile(name, () => ({ name, bytes: document.toBytes(), text: document.toString() }));
  });
  await writeAllAtomic(files.map(({ name, bytes }) => [resolve(folder, name), bytes]));
  for (const { name, text } of files) set.markSaved(name, text);
  return files.map(({ name }) => name);
}
