// What `set`, `add` and `remove` share: opening, checking and saving.

import { join } from "node:path";
import type { Command } from "commander";
import { type Problem, PropbindError } from "../errors/index.js";
import { inFile } from "../errors/propbind-error.js";
import { groupBy } from "../iterators/group-by.js";
import { writeAtomic } from "../node/files.js";
import type { PlainDocument } from "../plain/index.js";
import { decode } from "../xmlio/encoding/decode.js";
import type { Run } from "./io.js";
import { asPlain, type OpenFile, type OpenFlags, openAnyFile, saveOpenFile, withOpenOptions } from "./open-file.js";

export interface EditFlags extends OpenFlags {
  output?: string;
  force?: boolean;
  dryRun?: boolean;
  all?: boolean;
}

export function withEditOptions(command: Command): Command {
  return withOpenOptions(
    command
      .argument("<file>", 'the file, or "-" for standard input and output')
      .argument("<path>", 'XPath; in a file that has a mapping, a path of properties unless it starts with "/"')
      .option("-o, --output <file>", 'write here, and leave the file as it is ("-" is standard output)')
      .option("--all", "take every match of an XPath")
      .option("--dry-run", "print the diff, and write nothing")
      .option("--force", "save even if the edit adds an error, such as a reference to nothing"),
  );
}

/** An edit, made either through XPath or through the objects of a mapping. */
export type Edit = { xml(document: PlainDocument): void } | { objects(): void };

export async function editFile(
  run: Run,
  argument: string,
  flags: EditFlags,
  choose: (opened: OpenFile) => Edit,
): Promise<void> {
  const opened = await openAnyFile(run, argument, flags);
  const { document, archive, file } = opened;
  const original = flags.dryRun ? document.toBytes() : undefined;
  const edit = inFile(file, () => choose(opened));
  const plain = "xml" in edit ? await asPlain(opened, flags) : undefined;
  const edited = inFile(file, () => {
    const before = archive || document.problems.length > 0 ? opened.check() : [];
    if ("objects" in edit) edit.objects();
    else edit.xml(plain as PlainDocument);
    const result = plain && plain !== document ? opened.withText(plain.toBytes()) : opened;
    const fault = flags.force || opened.isPlain ? undefined : newError(before, result.check());
    if (!fault) return result;
    throw new PropbindError(fault.code, `Not saved: ${fault.message} Use --force to save it anyway.`, {
      path: fault.path,
    });
  });
  if (original)
    run.stdout.write(
      await diffOf(archive?.placeOf(archive.pathOf(document)) ?? file, original, edited.document.toBytes()),
    );
  else if (archive && !opened.bytes && edited !== opened && flags.output === undefined)
    await writeAtomic(join(argument, archive.entryNameOf(document)), edited.document.toBytes());
  else await saveOpenFile(run, argument, edited, flags.output);
}

async function diffOf(file: string, before: Uint8Array, after: Uint8Array): Promise<string> {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const [old, now] = [before, after].map((bytes) => decode(bytes, { maxSize: bytes.length }).text);
  return old === now
    ? ""
    : createTwoFilesPatch(file, file, old, now, undefined, undefined, { context: 1, headerOptions: FILE_HEADERS_ONLY });
}

/** An error of a kind of which there are now more. Paths and messages shift with an edit, so only counts compare. */
function newError(before: Problem[], after: Problem[]): Problem | undefined {
  const errors = (problems: Problem[]) =>
    groupBy(problems, ({ code, severity }) => (severity === "error" ? code : undefined));
  const old = errors(before);
  for (const [code, now] of errors(after)) {
    const known = new Set(old.get(code)?.map(({ message }) => message));
    if (now.length > (old.get(code)?.length ?? 0)) return now.find(({ message }) => !known.has(message)) ?? now[0];
  }
  return undefined;
}
