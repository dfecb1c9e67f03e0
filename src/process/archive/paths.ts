import { quote } from "../../errors/wording.js";
import { badArchive, type ZipEntry } from "./zip.js";

const DEFINITION = /^processdefinition\.xml$|\.jpdl\.xml$|\.bpmn(2|20\.xml)?$/;
const LITTER = /(^|\/)(__MACOSX(\/|$)|\.DS_Store$)/;

/** The path that a name stands for, with "/" and in one Unicode form. It refuses one that would leave its folder. */
export function safePath(name: string): string {
  const steps = name.normalize().split(/[\\/]/);
  if (/^([\\/]|[a-z]:)|\0/i.test(name) || steps.includes(".."))
    badArchive(`The entry ${quote(name)} would lie outside the archive's folder.`);
  return steps.filter((step) => step !== "" && step !== ".").join("/");
}

export function isDefinition(path: string): boolean {
  return DEFINITION.test(path);
}

export function isFolder({ name }: ZipEntry): boolean {
  return /[\\/]$/.test(name);
}

/** The entries as a clean archive would have them: by path, without litter, and without a folder around them all. */
export function byPath(entries: readonly ZipEntry[]): { prefix: string; paths: Map<string, ZipEntry> } {
  const all = entries
    .map((entry) => [safePath(entry.name), entry] as const)
    .filter(([path]) => path !== "" && !LITTER.test(path));
  const files = all.filter(([, entry]) => !isFolder(entry)).map(([path]) => path);
  // A jPDL 4 definition may rightly lie in the folders of its package, so only one level is taken for a wrapper there.
  const main = files.find((path) => path.endsWith("/processdefinition.xml"));
  const candidate = main?.replace(/[^/]*$/, "") ?? /^[^/]+\/(?=[^/]+$)/.exec(files.find(isDefinition) ?? "")?.[0] ?? "";
  const prefix = files.every((path) => path.startsWith(candidate)) ? candidate : "";
  const paths = new Map<string, ZipEntry>();
  for (const [full, entry] of all.filter(([path]) => path.startsWith(prefix))) {
    const path = full.slice(prefix.length);
    if (paths.has(path) && !(isFolder(entry) && isFolder(paths.get(path) as ZipEntry)))
      badArchive(`Two entries have the path ${quote(path)}.`);
    paths.set(path, entry);
  }
  return { prefix, paths };
}
