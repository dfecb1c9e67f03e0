import { lstat } from "node:fs/promises";
import { join } from "node:path";
import { PropbindError } from "../errors/index.js";

/** The files that an argument names. A pattern such as `*.xml` skips `node_modules` and `.git`, and must match. */
export async function expand(argument: string): Promise<{ files: string[]; isPattern: boolean }> {
  const isPattern = /[*?[{]/.test(argument) && !(await lstat(argument).catch(() => undefined));
  if (!isPattern) return { files: [argument], isPattern };
  const { glob } = await import("tinyglobby");
  const pattern = process.platform === "win32" ? argument.replaceAll("\\", "/") : argument;
  // The search starts where the pattern does, so that it skips these folders also outside the current one.
  const folder = pattern.slice(0, pattern.lastIndexOf("/", pattern.search(/[*?[{]/)) + 1);
  const found = await glob(pattern.slice(folder.length), {
    cwd: folder || ".",
    ignore: ["**/node_modules/**", "**/.git/**"],
    dot: true,
    expandDirectories: false,
    followSymbolicLinks: false,
  });
  const files = found.map((file) => join(folder, file));
  if (files.length === 0) throw new PropbindError("file-error", "No file matches this pattern.", { file: argument });
  return { files: files.sort(), isPattern };
}
