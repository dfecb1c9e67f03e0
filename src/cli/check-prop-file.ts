import { basename, dirname, relative, resolve, sep } from "node:path";
import { checkPropFile } from "../descriptors/check.js";
import type { PropFile } from "../descriptors/index.js";
import { parsePropFileName } from "../descriptors/locales.js";
import type { Problem } from "../errors/index.js";
import type { Document } from "../factory/index.js";
import { type DescriptorFlags, loadDescriptors } from "./descriptor-options.js";

/** The type that a file describes by its place in the folder of `--resources`, if it lies there and is no custom one. */
function typeByFolder(path: string, stem: string, { resources }: DescriptorFlags): string | undefined {
  const folders = resources === undefined ? [".."] : relative(resources, dirname(path)).split(sep).filter(Boolean);
  return folders[0] === ".." ? undefined : [...(folders[0] === "custom" ? [] : folders), stem].join(".");
}

/** Checks a `Prop.xml` file. Without `--resources`, the root of the resources is found from the file's own place. */
export async function propFileProblems(
  file: string,
  document: Document<PropFile>,
  flags: DescriptorFlags,
): Promise<Problem[]> {
  const named = parsePropFileName(basename(file));
  const stem = named?.type ?? basename(file);
  const path = resolve(file);
  const { objectClass = "" } = document.root;
  const packageDepth = objectClass.split(".").length - 1;
  const fromPath = [
    ...dirname(path)
      .split(sep)
      .slice(-packageDepth || Number.POSITIVE_INFINITY),
    stem,
  ].join(".");
  const liesInPackage = objectClass.startsWith(fromPath.slice(0, -stem.length));
  const root = resolve(dirname(path), ...Array(liesInPackage ? packageDepth : 0).fill(".."));
  const { descriptors, editors } = await loadDescriptors(flags, root);
  // A custom file is named after its type. A regular one lies where its type says, whatever it claims itself.
  const isInPackage = liesInPackage && packageDepth > 0;
  const type = named && (stem.includes(".") ? stem : isInPackage ? fromPath : typeByFolder(path, stem, flags));
  return checkPropFile(document, descriptors, { type, editors, isTranslation: Boolean(named?.locale) });
}
