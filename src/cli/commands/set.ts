import { Command } from "commander";
import { type Problem, PropbindError } from "../../errors/index.js";
import { inFile } from "../../errors/propbind-error.js";
import { ModelView } from "../../factory/model-view.js";
import { groupBy } from "../../iterators/group-by.js";
import { assign } from "../../iterators/path.js";
import type { Run } from "../io.js";
import { type OpenFlags, openFile, saveOpenFile, withOpenOptions } from "../open-file.js";

interface SetFlags extends OpenFlags {
  output?: string;
  unset?: boolean;
  force?: boolean;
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

export function set(run: Run): Command {
  const command = new Command("set")
    .option("-o, --output <file>", 'write here, and leave the file as it is ("-" is standard output)')
    .option("--unset", "remove the value or the item")
    .option("--force", "save even if the edit adds an error, such as a reference to nothing");
  return withOpenOptions(command)
    .description("change one value, and no other byte; references follow a changed key")
    .argument("<file>", 'the file, or "-" for standard input and output')
    .argument("<path>", 'such as nodes[2].name, or ..[name="Review"].name for any depth')
    .argument("[value]", "the new value, as the file would spell it")
    .addHelpText(
      "after",
      '\nExample:\n  propbind set processdefinition.xml \'..[name="Review Order"].name\' "Check Order"',
    )
    .action(async (argument: string, path: string, text: string | undefined, flags: SetFlags) => {
      if ((text === undefined) !== (flags.unset === true)) command.error("error: give either a value or --unset");
      const opened = await openFile(run, argument, flags);
      const { document, archive } = opened;
      inFile(opened.file, () => {
        const before = archive || document.problems.length > 0 ? opened.check() : [];
        const view = new ModelView(document.mapper.mapping, document.root);
        const match = view.find(path, text !== undefined);
        assign(match, text === undefined ? undefined : view.parse(match, text));
        const fault = flags.force ? undefined : newError(before, opened.check());
        if (fault)
          throw new PropbindError(fault.code, `Not saved: ${fault.message} Use --force to save it anyway.`, {
            path: fault.path,
          });
      });
      await saveOpenFile(run, argument, opened, flags.output);
    });
}
