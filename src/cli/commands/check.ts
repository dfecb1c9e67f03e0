import { Command } from "commander";
import { type Problem, PropbindError } from "../../errors/index.js";
import { toProblem } from "../../errors/propbind-error.js";
import type { Run } from "../io.js";
import { type OpenFlags, openFile, withOpenOptions } from "../open-file.js";
import { count } from "../report.js";

export function check(run: Run): Command {
  return withOpenOptions(new Command("check").option("--strict", "exit 1 on warnings too"))
    .description("list every problem; exit 1 if any is an error")
    .argument("<files...>", 'the files, or "-" for standard input')
    .addHelpText("after", "\nExample:\n  propbind check processes/*.xml")
    .action(async (files: string[], flags: OpenFlags & { strict?: boolean }) => {
      const all: Problem[] = [];
      for (const argument of files) {
        try {
          for (const problem of (await openFile(run, argument, flags)).document.problems) {
            all.push(problem);
            run.stdout.write(run.format(problem));
          }
        } catch (error) {
          if (!(error instanceof PropbindError)) throw error;
          all.push(toProblem(error));
          run.stderr.write(run.format(toProblem(error)));
        }
        run.inputs.files.clear();
      }
      const errors = all.filter(({ severity }) => severity === "error").length;
      run.stderr.write(
        `${count(files.length, "file")} checked: ${count(errors, "error")}, ${count(all.length - errors, "warning")}.\n`,
      );
      run.failed = (flags.strict ? all.length : errors) > 0;
    });
}
