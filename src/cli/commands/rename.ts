import { Command } from "commander";
import { type EditFlags, editFile, withEditOptions } from "../edit-file.js";
import type { Run } from "../io.js";

export function rename(run: Run): Command {
  return withEditOptions(new Command("rename"))
    .description("give an element or an attribute another name, or a namespace another URI; the path is always XPath")
    .argument("<name>", "the new name, or the new URI")
    .option("--namespace", "take <path> as the URI of a namespace")
    .addHelpText(
      "after",
      "\nExamples:\n  propbind rename plan.xml //task/@owner assignee --all\n  propbind rename plan.xml --namespace urn:plan:1 urn:plan:2",
    )
    .action((argument: string, path: string, name: string, flags: EditFlags & { namespace?: boolean }) =>
      editFile(run, argument, flags, () => ({
        xml: (document, options) =>
          flags.namespace ? document.renameNamespace(path, name) : document.rename(path, name, options),
      })),
    );
}
