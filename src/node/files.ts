import { randomBytes } from "node:crypto";
import { createReadStream } from "node:fs";
import { type FileHandle, open, rename, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { inFile } from "../errors/propbind-error.js";
import { checkSize, type Limits } from "../xmlio/limits.js";
import { errnoOf, fileError } from "./file-errors.js";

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

export function isTemporaryName(name: string): boolean {
  return /^\..*\.[\da-f]{12}\.tmp$/s.test(name);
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

/** How long a rename is tried again on Windows, in milliseconds. */
const PATIENCE = 10_000;

/** On Windows a rename fails while a virus scanner or an indexer has the file open, which lasts a moment. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  for (let pause = 10; ; pause = Math.min(pause * 2, 200)) {
    try {
      return await rename(from, to);
    } catch (error) {
      const isHeld = process.platform === "win32" && ["EPERM", "EACCES", "EBUSY"].includes(errnoOf(error) ?? "");
      // Windows gives the same codes for a folder that is in the way, and that stays.
      const isFolder = isHeld && (await stat(to).catch(() => undefined))?.isDirectory();
      if (!isHeld || isFolder || Date.now() > deadline) throw error;
      await setTimeout(pause);
    }
  }
}
