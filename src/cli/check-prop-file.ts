import { basename, dirname, resolve, sep } from "node:path";
import { checkPropFile } from "../descriptors/check.js";
import type { PropFile } from "../descriptors/index.js";
import type { Problem } from "../errors/index.js";
import type { Document } from "../factory/index.js";
import { type DescriptorFlags, loadDescriptors } from "./descriptor-options.js";

/** Checks a `Prop.xml` file. Without `--resources`, the root of the resources is found from the file's own place. */
export async function propFileProblems(
  file: string,
  document: Document<PropFile>,
  flags: DescriptorFlags,
): Promise<Problem[]> {
  const stem = basename(file).replace(/Prop\.xml$/, "");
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
  const type =
    stem.includes(".") && file.endsWith("Prop.xml")
      ? stem
      : liesInPackage && packageDepth > 0 && file.endsWith("Prop.xml")
        ? fromPath
        : undefined;
  return checkPropFile(document, descriptors, { type, editors });
}
