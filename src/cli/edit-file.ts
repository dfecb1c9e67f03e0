// What `set`, `add`, `remove` and `rename` share: opening, checking and saving.

import { join, resolve } from "node:path";
import type { Command } from "commander";
import { printable } from "../errors/code-frame.js";
import { type Problem, PropbindError } from "../errors/index.js";
import { inFile } from "../errors/propbind-error.js";
import { nearMisses } from "../errors/wording.js";
import { groupBy } from "../iterators/group-by.js";
import { type Rewrite, type SaveOptions, writeAllAtomic } from "../node/replace.js";
import type { SetOptions } from "../plain/api.js";
import type { PlainDocument } from "../plain/index.js";
import { sameBytes } from "../xmlio/encoding/bytes.js";
import { addPair } from "./inputs.js";
import { type Run, withInPlaceOption, writeResult } from "./io.js";
import { asPlain, type OpenFile, type OpenFlags, openAnyFile, withOpenOptions } from "./open-file.js";
import { expand } from "./patterns.js";
import { textOf } from "./report.js";
import { unifiedDiff } from "./unified-diff.js";

/** How long an edit is made again while other commands keep changing its file, in milliseconds. */
const PATIENCE = 60_000;

export interface EditFlags extends OpenFlags, SaveOptions {
  output?: string;
  force?: boolean;
  dryRun?: boolean;
  all?: boolean;
  optional?: boolean;
  unless?: string;
  var?: Record<string, string>;
}

export function withEditOptions(command: Command): Command {
  return withOpenOptions(
    withInPlaceOption(command)
      .argument("<file>", 'the file, a pattern such as "**/pom.xml", or "-" for standard input and output')
      .argument("<path>", 'XPath; in a file that has a mapping, a path of properties unless it starts with "/"')
      .option("-o, --output <file>", 'write here, and leave the file as it is ("-" is standard output)')
      .option("--all", "take every match of an XPath")
      .option("--optional", "do nothing where the path has no match")
      .option("--unless <xpath>", "do nothing where this path matches")
      .option("--var <name=value>", "the value of $name in an XPath (may repeat)", addPair("first"))
      .option("--dry-run", "print the diff, and write nothing")
      .option("--force", "save even if the edit adds an error, such as a reference to nothing"),
  );
}

/** An edit, made either through XPath or through the objects of a mapping. */
export type Edit = { xml(document: PlainDocument, options: SetOptions): unknown } | { objects(): void };

/** The options of an XPath edit. What it creates is said once, with the name that the user may have meant. */
function optionsOf(file: string, { all, optional, unless, var: variables }: EditFlags, notes: Set<string>): SetOptions {
  const onCreate: SetOptions["onCreate"] = (name, parent, siblings) => {
    const what = name[0] === "@" ? `the attribute "${name.slice(1)}"` : `<${name}>`;
    // A prefix that two names share does not make them alike.
    const localOf = (each: string): string => each.replace(/^@?(?:.*:)?/, "");
    const others = siblings.map(localOf).filter((each) => each !== localOf(name));
    const near = nearMisses(localOf(name), others);
    notes.add(`${printable(`${file}: created ${what} in <${parent}>.${near}`)}\n`);
  };
  return { all, optional, unless, variables, onCreate };
}

function editObjects(work: () => void, flags: EditFlags): void {
  if (flags.unless !== undefined)
    throw new PropbindError("invalid-path", '--unless needs an edit by XPath, which starts with "/".');
  try {
    work();
  } catch (error) {
    if (!(flags.optional && error instanceof PropbindError && error.code === "path-not-found")) throw error;
  }
}

/** A file as it was opened and as it is after the edit, and what the user is to be told once it is saved. */
interface Edited {
  argument: string;
  opened: OpenFile;
  edited: OpenFile;
  notes: Set<string>;
}

async function editOne(
  run: Run,
  argument: string,
  flags: EditFlags,
  choose: (opened: OpenFile) => Edit,
): Promise<Edited> {
  const opened = await openAnyFile(run, argument, flags);
  const { document, archive, file } = opened;
  const notes = new Set(
    document.problems.filter(({ code }) => code === "repaired" || code === "migrated").map((each) => run.format(each)),
  );
  const edit = inFile(file, () => choose(opened));
  const plain = "xml" in edit ? await asPlain(opened, flags) : undefined;
  return inFile(file, () => {
    const before = archive || (document.problems.length > 0 && !opened.isPlain) ? opened.check() : [];
    if ("objects" in edit) editObjects(edit.objects, flags);
    else edit.xml(plain as PlainDocument, optionsOf(file, flags, notes));
    const edited = plain && plain !== document ? opened.withText(plain.toBytes()) : opened;
    const fault = flags.force || opened.isPlain ? undefined : newError(before, edited.check());
    if (!fault) return { argument, opened, edited, notes };
    throw new PropbindError(fault.code, `Not saved: ${fault.message} Use --force to save it anyway.`, {
      path: fault.path,
    });
  });
}

/** The files that saving in place would replace, with their new bytes. In a folder, that is each edited entry. */
function replacementsOf({ argument, opened, edited }: Edited): Rewrite[] {
  const { archive, bytes, document } = opened;
  if (!archive || bytes) {
    const saved = edited.toBytes();
    return sameBytes(saved, bytes as Uint8Array) ? [] : [[argument, saved, bytes]];
  }
  const entries =
    edited === opened
      ? archive.editedEntries()
      : [{ name: archive.entryNameOf(document), bytes: edited.document.toBytes() }];
  return entries.map((entry) => [join(argument, entry.name), entry.bytes, archive.storedBytesNamed(entry.name)]);
}

/** A terminal would obey a file's control characters. A diff that goes elsewhere stays exact, so that it can be applied. */
async function printDiff(run: Run, { opened, edited }: Edited): Promise<void> {
  const diff = await unifiedDiff(opened.entry.place, textOf(opened.entry.bytes), textOf(edited.document.toBytes()));
  run.stdout.write(run.stdout.isTTY ? printable(diff.replaceAll("\r\n", "\n")) : diff);
}

/**
 * Edits a file, or each file of a pattern. If one of them cannot be edited, none is written. If another program has changed one
 * meanwhile, as under `make -j`, the edit is made again on what that has written.
 */
export async function editFile(
  run: Run,
  pattern: string,
  flags: EditFlags,
  choose: (opened: OpenFile) => Edit,
): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await editOnce(run, pattern, flags, choose);
    } catch (error) {
      if (!(error instanceof PropbindError) || error.code !== "changed-on-disk" || Date.now() > deadline) throw error;
      run.inputs.archives.length = 0;
    }
  }
}

async function editOnce(
  run: Run,
  pattern: string,
  flags: EditFlags,
  choose: (opened: OpenFile) => Edit,
): Promise<void> {
  const { files } = await expand(pattern);
  const isOwnFile = flags.output !== undefined && resolve(flags.output) === resolve(pattern);
  const output = (isOwnFile ? undefined : flags.output) ?? (pattern === "-" ? pattern : undefined);
  if (files.length > 1 && output !== undefined)
    throw new PropbindError("invalid-argument", `--output takes one file, and ${files.length} match.`);
  const results: Edited[] = [];
  for (const file of files) results.push(await editOne(run, file, flags, choose));
  if (flags.dryRun) for (const result of results) await printDiff(run, result);
  else if (output !== undefined) await writeResult(run, output, results[0].edited.toBytes(), flags);
  else await writeAllAtomic(results.flatMap(replacementsOf), flags);
  for (const note of results.flatMap(({ notes }) => [...notes])) run.stderr.write(note);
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
