import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { inFile } from "../errors/propbind-error.js";
import { checkSize } from "../xmlio/limits.js";
import { joinPath, type Resources } from "../xmlio/resources.js";
import { errnoOf, fileError } from "./file-errors.js";

function ifPresent<T>(path: string, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"].includes(errnoOf(error) ?? "")) return undefined;
    throw fileError("read", path, error);
  }
}

/** Every regular file of the machine, by its own path. It is for files that the user names on the command line. */
export const localFiles: Resources = {
  read: (path) =>
    ifPresent(path, () => {
      const status = statSync(path);
      inFile(path, () => checkSize(status.size, {}));
      return status.isFile() ? readFileSync(path) : undefined;
    }),
  list: (folder) =>
    ifPresent(folder, () =>
      readdirSync(folder)
        .map((name) => (statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory() ? `${name}/` : name))
        .sort(),
    ),
};

/** The files below a folder. No path leads out of it. */
export function directory(folder: string | URL): Resources {
  const root = resolve(typeof folder === "string" ? folder : fileURLToPath(folder));
  const within = <T>(path: string, use: (full: string) => T): T | undefined => {
    // A root, such as that of a share, is only a part of the path here.
    const inner = joinPath(".", path);
    return /^\.\.(\/|$)/.test(inner) ? undefined : use(join(root, inner));
  };
  return { read: (path) => within(path, localFiles.read), list: (path) => within(path, localFiles.list) };
}
