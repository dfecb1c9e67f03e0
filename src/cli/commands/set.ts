import { Command } from "commander";
import { ModelView } from "../../descriptors/model-view.js";
import { PropbindError } from "../../errors/propbind-error.js";
import type { Document } from "../../factory/index.js";
import { assign } from "../../iterators/path.js";
import { type EditFlags, editFile, withEditOptions } from "../edit-file.js";
import type { Run } from "../io.js";
import { isXPath } from "../open-file.js";
import { removeFrom } from "./remove.js";

/** Makes the record of `x.anyAttributes` that a path such as `otherAttributes["v:async"]` leads into, if it is absent. */
function addRecord({ mapper, root }: Document, path: string): void {
  const view = new ModelView(mapper.mapping, root);
  const holder = path.replace(/(?:\[\s*(?:"(?:[^"\\]|\\.)*"|'[^']*')\s*\]|(?<!\.)\.[^.[\]]+)$/, "");
  try {
    const match = view.find(holder, true);
    if (holder !== path && match.value === undefined && view.fieldOf(match)?.field.kind === "anyAttributes")
      assign(match, {});
  } catch (error) {
    // The whole path gives the better message.
    if (!(error instanceof PropbindError)) throw error;
  }
}

export function set(run: Run): Command {
  const command = withEditOptions(new Command("set"));
  return command
    .description("change one value, and no other byte; with a mapping, references follow a changed key")
    .argument("[value]", "the new value, as text")
    .option("--create", "make all that the path lacks, parents too")
    .option("--no-create", "make nothing, not even a missing last step")
    .option("--unset", "remove the value or the item")
    .addHelpText(
      "after",
      '\nExamples:\n  propbind set pom.xml version 2.0\n  propbind set processdefinition.xml \'..[name="Review Order"].name\' "Check Order"',
    )
    .action(
      (
        argument: string,
        path: string,
        text: string | undefined,
        flags: EditFlags & { unset?: boolean; create?: boolean },
      ) => {
        if ((text === undefined) !== (flags.unset === true)) command.error("error: give either a value or --unset");
        if (text === undefined) return removeFrom(run, argument, path, flags);
        return editFile(run, argument, flags, (opened) => {
          if (isXPath(opened, path))
            return { xml: (document, options) => document.set(path, text, { ...options, create: flags.create }) };
          return {
            objects() {
              if (flags.create !== false) addRecord(opened.document, path);
              const view = new ModelView(opened.document.mapper.mapping, opened.document.root);
              const match = view.find(path, flags.create !== false);
              assign(match, view.parse(match, text));
            },
          };
        });
      },
    );
}
