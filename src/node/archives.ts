import { mkdir, readdir, rm, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { locateError, PropbindError } from "../errors/propbind-error.js";
import { type Archive, type ArchiveOptions, openArchive } from "../process/archive/archive.js";
import { byPath, isFolder } from "../process/archive/paths.js";
import { type ArchiveLimits, checkEntryCount, modeOf, readZip } from "../process/archive/zip.js";
import { checkSize } from "../xmlio/limits.js";
import { errnoOf, fileError } from "./file-errors.js";
import { isTemporaryName, readBytes, renamePatiently, temporaryBeside, writeNew } from "./files.js";
import { isLockName } from "./lock.js";

export async function isDirectory(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

/** The files below a folder, in an order that does not depend on the machine. `except` is left out. */
export async function readFolder(
  folder: string,
  limits: ArchiveLimits,
  except?: string,
): Promise<[string, Uint8Array][]> {
  const files: [string, Uint8Array][] = [];
  let size = 0;
  try {
    const folders = [""];
    for (const inner of folders) {
      for (const entry of await readdir(join(folder, inner), { withFileTypes: true })) {
        const file = join(folder, inner, entry.name);
        // Another command may be saving a file of the folder just now.
        if (isTemporaryName(entry.name) || isLockName(entry.name)) continue;
        if (entry.isDirectory()) folders.push(`${inner}${entry.name}/`);
        else if (!entry.isFile())
          throw new PropbindError("bad-archive", "An archive holds only plain files, and this is a link or a device.", {
            file,
          });
        else if (except === undefined || resolve(file) !== resolve(except)) {
          const bytes = await readBytes(file, limits);
          size += bytes.length;
          checkSize(size, limits, "The size of the folder");
          checkEntryCount(files.push([inner + entry.name, bytes]), limits);
        }
      }
    }
  } catch (error) {
    throw locateError(fileError("read", folder, error), { file: folder });
  }
  return files.sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Opens an archive from a zip or from a folder. */
export async function readArchive(path: string, options: ArchiveOptions = {}): Promise<Archive> {
  return openArchive(await ((await isDirectory(path)) ? readFolder : readBytes)(path, options), {
    file: path,
    ...options,
  });
}

/**
 * Unpacks a zip into a folder that is new or empty. A new folder appears whole, or not at all. An empty one stays the same folder,
 * and is filled once all files are on the disk.
 */
export async function unpackArchive(zip: Uint8Array, folder: string, limits: ArchiveLimits = {}): Promise<void> {
  const { paths } = byPath(readZip(zip, limits));
  const existing = await readdir(folder).catch(() => undefined);
  const notEmpty = new PropbindError("file-error", "The folder is not empty. Name a new one.", { file: folder });
  if (existing?.length) throw notEmpty;
  const temporary = temporaryBeside(existing ? resolve(folder, "unpacking") : resolve(folder));
  const moved: string[] = [];
  try {
    await mkdir(temporary, { recursive: true });
    for (const [path, entry] of paths) {
      const target = join(temporary, path);
      await mkdir(isFolder(entry) ? target : dirname(target), { recursive: true });
      const mode = modeOf(entry);
      if (!isFolder(entry)) await writeNew(target, entry.bytes, mode ? (handle) => handle.chmod(mode) : undefined);
    }
    if (!existing) return await renamePatiently(temporary, resolve(folder));
    for (const name of await readdir(temporary)) {
      await renamePatiently(join(temporary, name), resolve(folder, name));
      moved.push(resolve(folder, name));
    }
    await rm(temporary, { recursive: true });
  } catch (error) {
    for (const path of [temporary, ...moved]) await rm(path, { recursive: true, force: true }).catch(() => undefined);
    throw errnoOf(error) === "ENOTEMPTY" ? notEmpty : fileError("write", folder, error);
  }
}
