import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { Command, Option } from "commander";
import { type PropFile, propFile } from "../../descriptors/index.js";
import { type Problem, PropbindError } from "../../errors/index.js";
import { toProblem } from "../../errors/propbind-error.js";
import type { Document } from "../../factory/index.js";
import type { Schema } from "../../schema/index.js";
import { propFileProblems } from "../check-prop-file.js";
import { type DescriptorFlags, withDescriptorOptions } from "../descriptor-options.js";
import type { Io, Run } from "../io.js";
import { toJson } from "../json.js";
import { type OpenFlags, openAnyFile, withOpenOptions } from "../open-file.js";
import { expand } from "../patterns.js";
import { count, forGithub } from "../report.js";
import { isSchemaFile, schemaAt } from "../schemas.js";

/** A larger file is validated as a stream, and its problems are shown without their lines of text. */
const LARGEST_WHOLE = 1 << 24;

async function problemsOf(run: Run, argument: string, flags: OpenFlags & DescriptorFlags): Promise<Problem[]> {
  // A Prop.xml file is no document of the user's format. The mapping only tells of the types that it describes.
  const { file, document, archive } = await openAnyFile(
    run,
    argument,
    argument.endsWith("Prop.xml") ? { ...flags, mapping: undefined } : flags,
  );
  if (archive) return archive.check();
  if (document.mapper !== propFile) return document.problems;
  return [...document.problems, ...(await propFileProblems(file, document as Document<PropFile>, flags))];
}

async function violationsOf(run: Run, schema: Schema, argument: string, flags: OpenFlags): Promise<Problem[]> {
  const isLarge = argument !== "-" && ((await stat(argument).catch(() => undefined))?.size ?? 0) > LARGEST_WHOLE;
  if (isLarge) return schema.validateStream(createReadStream(argument), { ...flags, file: argument });
  const { file, bytes } = await run.inputs.read(argument, flags);
  return schema.validate(bytes, { ...flags, file });
}

export function check(run: Run): Command {
  const command = new Command("check")
    .option("--schema <file>", "validate against this XML Schema (may repeat)", (file, files: string[] = []) => [
      ...files,
      file,
    ])
    .option("--strict", "exit 1 on warnings too")
    .addOption(new Option("--format <format>", "how to print the problems").choices(["text", "json", "github"]));
  return withDescriptorOptions(withOpenOptions(command))
    .description("list every problem; exit 1 if any is an error")
    .argument("<files...>", 'the files, patterns such as "**/*.xml", or "-" for standard input')
    .addHelpText(
      "after",
      "\nExample:\n  propbind check processes/*.xml\n  propbind check invoices/*.xml --schema invoice.xsd",
    )
    .action(
      async (
        patterns: string[],
        flags: OpenFlags & DescriptorFlags & { strict?: boolean; schema?: string[]; format?: string },
      ) => {
        const files = [...new Set((await Promise.all(patterns.map(expand))).flatMap((each) => each.files))];
        const print = (problem: Problem, stream: Io["stderr"]): void => {
          if (flags.format === "github") run.stdout.write(forGithub(problem));
          else if (flags.format !== "json") stream.write(run.format(problem));
        };
        const schemas =
          flags.schema ?? (flags.mapping !== undefined && isSchemaFile(flags.mapping) ? [flags.mapping] : undefined);
        const schema = schemas && (await schemaAt(schemas, flags));
        for (const problem of schema?.problems ?? []) run.stderr.write(run.format(problem));
        const all: Problem[] = [];
        for (const argument of files) {
          try {
            for (const problem of await (schema
              ? violationsOf(run, schema, argument, flags)
              : problemsOf(run, argument, flags))) {
              all.push(problem);
              print(problem, run.stdout);
            }
          } catch (error) {
            if (!(error instanceof PropbindError)) throw error;
            all.push(toProblem(error));
            print(toProblem(error), run.stderr);
          }
          run.inputs.files.clear();
          run.inputs.archives.length = 0;
        }
        if (flags.format === "json") run.stdout.write(toJson(all));
        const errors = all.filter(({ severity }) => severity === "error").length;
        run.stderr.write(
          `${count(files.length, "file")} checked: ${count(errors, "error")}, ${count(all.length - errors, "warning")}.\n`,
        );
        run.failed = (flags.strict ? all.length : errors) > 0;
      },
    );
}
