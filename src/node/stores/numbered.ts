import { mkdir, readdir, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { errnoOf } from "../file-errors.js";
import { renamePatiently, syncFolder, temporaryBeside, writeNew } from "../files.js";

export async function ifThere<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (errnoOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** The numbers that the folders in `parent` are named by, ascending. */
export async function numbersIn(parent: string): Promise<number[]> {
  const names = (await ifThere(readdir(parent))) ?? [];
  return names
    .filter((name) => /^\d+$/.test(name))
    .map(Number)
    .sort((a, b) => a - b);
}

/**
 * Makes the folder `parent/number` with these files, whole or not at all, and tells whether the number was free. Renaming
 * onto a folder that holds anything fails, so this needs no lock that a killed process could leave behind. A number stays
 * taken for as long as one file stays in its folder.
 */
export async function claimNumber(
  parent: string,
  number: number,
  files: Record<string, string | Uint8Array>,
): Promise<boolean> {
  const target = join(parent, String(number));
  const temporary = temporaryBeside(target);
  try {
    await mkdir(temporary, { recursive: true });
    await Promise.all(Object.entries(files).map(([name, content]) => writeNew(join(temporary, name), content)));
    await syncFolder(temporary);
    await renamePatiently(temporary, target);
    await syncFolder(parent);
    // The first number brings its parent with it, and perhaps the folder of that.
    if (number === 1) for (const folder of [dirname(parent), dirname(dirname(parent))]) await syncFolder(folder);
    return true;
  } catch (error) {
    await rm(temporary, { recursive: true, force: true });
    if (["ENOTEMPTY", "EEXIST", "EPERM"].includes(errnoOf(error) ?? "") && (await numbersIn(parent)).includes(number))
      return false;
    throw error;
  }
}
