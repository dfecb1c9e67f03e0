// Checks files that refer to each other's keys.

import { dirname, isAbsolute, join, resolve } from "node:path";
import { type Problem, PropbindError } from "../errors/index.js";
import { quote } from "../errors/wording.js";
import type { Document, Mapper } from "../factory/index.js";
import type { Definitions } from "../process/bpmn/model.generated.js";
import { bpmn } from "../process/index.js";
import type { Run } from "./io.js";
import { type OpenFlags, readOptionsOf } from "./open-file.js";

interface Import {
  file: string;
  /** The warning for the case that the file cannot be read. */
  problem: Problem;
}

/** The BPMN files that a document imports by a relative or an absolute path. An address is never fetched. */
function importsOf(file: string, document: Document): Import[] {
  const imports = document.mapper === bpmn ? (document.root as Definitions).import : [];
  return imports.flatMap((each) => {
    const { location = "", importType = "" } = each;
    if (!/BPMN/i.test(importType) || location === "" || /^[a-z][\w+.-]+:/i.test(location)) return [];
    const path = location.replace(/(?:%[\da-f]{2})+/gi, (escaped) =>
      Buffer.from(escaped.replaceAll("%", ""), "hex").toString(),
    );
    const message = `The import ${quote(location)} is left out:`;
    const problem: Problem = { code: "file-error", severity: "warning", message, ...document.locate(each) };
    return { file: isAbsolute(path) ? path : join(dirname(file), path), problem };
  });
}

export function hasImports(file: string, document: Document): boolean {
  return importsOf(file, document).length > 0;
}

/** The problems of some documents of one mapper, when they share their keys with each other and with what they import. */
export async function problemsOfSet(run: Run, named: Map<string, Document>, flags: OpenFlags): Promise<Problem[]> {
  const [{ mapper }] = named.values();
  const documents = new Map(named);
  const seen = new Set([...named.keys()].map((file) => resolve(file)));
  const problems: Problem[] = [];
  for (const [importer, document] of documents) {
    for (const { file, problem } of importsOf(importer, document)) {
      if (seen.size === seen.add(resolve(file)).size) continue;
      try {
        documents.set(file, mapper.open((await run.inputs.read(file, flags)).bytes, readOptionsOf(flags, file)));
      } catch (error) {
        if (!(error instanceof PropbindError)) throw error;
        problems.push({ ...problem, message: `${problem.message} ${error.reason}` });
      }
    }
  }
  const inputs = new Map([...documents.keys()].map((file) => [file, run.inputs.files.get(file) as Uint8Array]));
  const set = (mapper as Mapper).openAll(inputs, readOptionsOf(flags, ""));
  return [...problems, ...[...named.keys()].flatMap((file) => set.documents.get(file)?.problems ?? [])];
}
