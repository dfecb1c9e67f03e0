import { Command } from "commander";
import { ModelView } from "../../descriptors/model-view.js";
import type { XmlElement } from "../../xmlio/tree.js";
import type { Run } from "../io.js";
import { toJson } from "../json.js";
import { mentionProblems, type OpenFlags, openAnyFile, withOpenOptions } from "../open-file.js";
import { outline, plainOutline } from "../outline.js";

export function show(run: Run): Command {
  return withOpenOptions(new Command("show").option("--json", "print JSON, with references as keys"))
    .description("print a file's model as a tree")
    .argument("<file>", 'the file, or "-" for standard input')
    .addHelpText("after", "\nExample:\n  propbind show processdefinition.xml --json")
    .action(async (argument: string, flags: OpenFlags & { json?: boolean }) => {
      const opened = await openAnyFile(run, argument, flags);
      const view = new ModelView(opened.document.mapper.mapping, opened.document.root);
      run.stdout.write(
        flags.json
          ? toJson(view.toPlain(view.root))
          : opened.isPlain
            ? plainOutline(view.root.value as XmlElement)
            : outline(view),
      );
      mentionProblems(run, opened);
    });
}
