import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describeWith } from "./needs.js";

export const ROOT = join(import.meta.dirname, "../..");
const SHARED = join(ROOT, "../shared");
const CORPUS = join(SHARED, "corpus");

// The corpus is not part of the repository. Where its folder is there, CI insists on it.
export const describeCorpus = describeWith("the corpus in ../shared", existsSync(CORPUS), {
  ciProvides: existsSync(SHARED),
});
export const corpusPath = (...parts) => join(CORPUS, ...parts);
export const corpusFile = (...parts) => readFileSync(corpusPath(...parts));

/** The paths, from the corpus's root, of all files below a folder. */
export function corpusFiles(folder) {
  const paths = readdirSync(corpusPath(folder), { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(corpusPath(path)).isFile()).sort();
}

export function w3cCases() {
  return JSON.parse(corpusFile("w3c-xml.json")).map((entry) => ({
    ...entry,
    input: Buffer.from(entry.input, "base64"),
  }));
}
