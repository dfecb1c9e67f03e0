import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { Command, Option } from "commander";
import { type PropFile, propFile } from "../../descriptors/index.js";
import { parsePropFileName } from "../../descriptors/locales.js";
import { PropertySheet } from "../../descriptors/sheet/property-sheet.js";
import { type Problem, PropbindError } from "../../errors/index.js";
import { toProblem } from "../../errors/propbind-error.js";
import type { Document } from "../../factory/index.js";
import { groupBy } from "../../iterators/group-by.js";
import { isContainer } from "../../iterators/members.js";
import { isUntyped } from "../../plain/mapper.js";
import type { Schema } from "../../schema/index.js";
import { propFileProblems } from "../check-prop-file.js";
import { hasImports, problemsOfSet } from "../check-set.js";
import { type DescriptorFlags, loadDescriptors, warnIfUnused, withDescriptorOptions } from "../descriptor-options.js";
import type { Io, Run } from "../io.js";
import { toJson } from "../json.js";
import { type OpenFile, type OpenFlags, openAnyFile, withOpenOptions } from "../open-file.js";
import { expand } from "../patterns.js";
import { count, forGithub } from "../report.js";
import { schemaAt, schemaFilesOf, withSchemaOption } from "../schemas.js";

/** A larger file is validated as a stream, and its problems are shown without their lines of text. */
const LARGEST_WHOLE = 1 << 24;

interface CheckFlags extends OpenFlags, DescriptorFlags {
  strict?: boolean;
  schema?: string[];
  format?: string;
  together?: boolean;
}

function open(run: Run, argument: string, flags: CheckFlags): Promise<OpenFile> {
  // A Prop.xml file is no document of the user's format. The mapping only tells of the types that it describes.
  return openAnyFile(run, argument, parsePropFileName(argument) ? { ...flags, mapping: undefined } : flags);
}

function hasDescriptors({ resources, types, set }: CheckFlags): boolean {
  return (resources ?? types ?? set) !== undefined;
}

const loadedDescriptors = new WeakMap<CheckFlags, ReturnType<typeof loadDescriptors>>();

/** With `--resources`, `--types` or `--set`, it adds what the descriptors have against a document. */
async function withDescribed(
  run: Run,
  problems: Problem[],
  documents: Document[],
  flags: CheckFlags,
): Promise<Problem[]> {
  if (!hasDescriptors(flags)) return problems;
  const isFirst = !loadedDescriptors.has(flags);
  const loading = loadedDescriptors.get(flags) ?? loadDescriptors(flags);
  loadedDescriptors.set(flags, loading);
  const options = await loading;
  if (isFirst && documents[0].mapper !== propFile) warnIfUnused(run, documents[0], options.descriptors, flags);
  const described = documents
    .filter(({ mapper, root }) => mapper !== propFile && !isUntyped(mapper) && isContainer(root))
    .flatMap((document) => {
      const { file } = document.locate(document.root as object);
      const known = problems.filter((problem) => problem.file === file);
      return new PropertySheet(document as Document<object>, options).checkBeside(known).slice(known.length);
    });
  return [...problems, ...described];
}

async function problemsOf(run: Run, opened: OpenFile, flags: CheckFlags): Promise<Problem[]> {
  return withDescribed(run, await ownProblemsOf(run, opened, flags), [opened.document], flags);
}

async function ownProblemsOf(
  run: Run,
  { file, document, archive, entry }: OpenFile,
  flags: CheckFlags,
): Promise<Problem[]> {
  if (archive) return archive.check();
  if (entry.place === file && hasImports(file, document)) return problemsOfSet(run, new Map([[file, document]]), flags);
  if (document.mapper !== propFile) return document.problems;
  return [...document.problems, ...(await propFileProblems(file, document as Document<PropFile>, flags))];
}

async function violationsOf(run: Run, schema: Schema, argument: string, flags: OpenFlags): Promise<Problem[]> {
  const isLarge = argument !== "-" && ((await stat(argument).catch(() => undefined))?.size ?? 0) > LARGEST_WHOLE;
  if (isLarge) return schema.validateStream(createReadStream(argument), { ...flags, file: argument });
  const { file, bytes } = await run.inputs.read(argument, flags);
  return schema.validate(bytes, { ...flags, file });
}

/** Prints each problem as it comes, and at the end what only the end can tell. */
class Report {
  private readonly all: Problem[] = [];

  constructor(
    private readonly run: Run,
    private readonly flags: CheckFlags,
  ) {}

  /** What stops the check of one file is a problem too. */
  async add(work: () => Promise<Problem[]>): Promise<void> {
    try {
      for (const problem of await work()) this.print(problem, this.run.stdout);
    } catch (error) {
      if (!(error instanceof PropbindError)) throw error;
      this.print(toProblem(error), this.run.stderr);
    }
  }

  end(files: number): void {
    const { run, flags, all } = this;
    if (flags.format === "json") run.stdout.write(toJson(all));
    const errors = all.filter(({ severity }) => severity === "error").length;
    run.stderr.write(
      `${count(files, "file")} checked: ${count(errors, "error")}, ${count(all.length - errors, "warning")}.\n`,
    );
    run.failed = (flags.strict ? all.length : errors) > 0;
  }

  private print(problem: Problem, stream: Io["stderr"]): void {
    this.all.push(problem);
    if (this.flags.format === "github") this.run.stdout.write(forGithub(problem));
    else if (this.flags.format !== "json") stream.write(this.run.format(problem));
  }
}

async function checkEach(run: Run, files: string[], flags: CheckFlags, report: Report): Promise<void> {
  const schemas = schemaFilesOf(flags);
  const schema = schemas && (await schemaAt(schemas, flags));
  for (const problem of schema?.problems ?? []) run.stderr.write(run.format(problem));
  for (const argument of files) {
    await report.add(async () => {
      if (!schema) return problemsOf(run, await open(run, argument, flags), flags);
      const violations = await violationsOf(run, schema, argument, flags);
      if (!hasDescriptors(flags) || argument === "-") return violations;
      const { document } = await open(run, argument, { ...flags, mapping: flags.mapping ?? schemas[0] });
      return withDescribed(run, violations, [document], flags);
    });
    run.inputs.files.clear();
    run.inputs.archives.length = 0;
  }
}

/** The files of each format are one set. An archive is a set of its own. */
async function checkTogether(run: Run, files: string[], flags: CheckFlags, report: Report): Promise<void> {
  const members: OpenFile[] = [];
  for (const argument of files)
    await report.add(async () => {
      const opened = await open(run, argument, flags);
      if (opened.entry.place !== opened.file || opened.document.mapper === propFile)
        return problemsOf(run, opened, flags);
      members.push(opened);
      return [];
    });
  for (const set of groupBy(members, ({ document }) => flags.mapping ?? document.mapper).values())
    await report.add(async () => {
      const documents = new Map(set.map(({ file, document }) => [file, document]));
      return withDescribed(run, await problemsOfSet(run, documents, flags), [...documents.values()], flags);
    });
}

export function check(run: Run): Command {
  const command = withSchemaOption(new Command("check"))
    .addOption(new Option("--together", "let the files refer to each other's keys").conflicts("schema"))
    .option("--strict", "exit 1 on warnings too")
    .addOption(new Option("--format <format>", "how to print the problems").choices(["text", "json", "github"]));
  return withDescriptorOptions(withOpenOptions(command))
    .description("list every problem; exit 1 if any is an error")
    .argument("<files...>", 'the files, patterns such as "**/*.xml", or "-" for standard input')
    .addHelpText(
      "after",
      "\nExample:\n  propbind check processes/*.xml\n  propbind check invoices/*.xml --schema invoice.xsd",
    )
    .action(async (patterns: string[], flags: CheckFlags) => {
      const files = [...new Set((await Promise.all(patterns.map(expand))).flatMap((each) => each.files))];
      const report = new Report(run, flags);
      await (flags.together ? checkTogether : checkEach)(run, files, flags, report);
      report.end(files.length);
    });
}
