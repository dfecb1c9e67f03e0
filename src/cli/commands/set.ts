import { Command } from "commander";
import { ModelView } from "../../descriptors/model-view.js";
import { assign } from "../../iterators/path.js";
import { type EditFlags, editFile, withEditOptions } from "../edit-file.js";
import type { Run } from "../io.js";
import { isXPath } from "../open-file.js";
import { removeFrom } from "./remove.js";

export function set(run: Run): Command {
  const command = withEditOptions(new Command("set"));
  return command
    .description("change one value, and no other byte; with a mapping, references follow a changed key")
    .argument("[value]", "the new value, as text")
    .option("--unset", "remove the value or the item")
    .addHelpText(
      "after",
      '\nExamples:\n  propbind set pom.xml version 2.0\n  propbind set processdefinition.xml \'..[name="Review Order"].name\' "Check Order"',
    )
    .action((argument: string, path: string, text: string | undefined, flags: EditFlags & { unset?: boolean }) => {
      if ((text === undefined) !== (flags.unset === true)) command.error("error: give either a value or --unset");
      if (text === undefined) return removeFrom(run, argument, path, flags);
      return editFile(run, argument, flags, (opened) => {
        if (isXPath(opened, path)) return { xml: (document) => document.set(path, text, flags) };
        return {
          objects() {
            const view = new ModelView(opened.document.mapper.mapping, opened.document.root);
            const match = view.find(path, true);
            assign(match, view.parse(match, text));
          },
        };
      });
    });
}
