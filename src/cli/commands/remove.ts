import { Command } from "commander";
import { ModelView } from "../../descriptors/model-view.js";
import { assign } from "../../iterators/path.js";
import { type EditFlags, editFile, withEditOptions } from "../edit-file.js";
import type { Run } from "../io.js";
import { isXPath } from "../open-file.js";

export function removeFrom(run: Run, argument: string, path: string, flags: EditFlags): Promise<void> {
  return editFile(run, argument, flags, (opened) => {
    if (isXPath(opened, path)) return { xml: (document, options) => document.remove(path, options) };
    const { mapper, root } = opened.document;
    return { objects: () => assign(new ModelView(mapper.mapping, root).find(path, false), undefined) };
  });
}

export function remove(run: Run): Command {
  return withEditOptions(new Command("remove"))
    .description("remove an element, an attribute or a comment, and no other line")
    .addHelpText("after", "\nExample:\n  propbind remove pom.xml '//dependency[artifactId=\"junit\"]'")
    .action((argument: string, path: string, flags: EditFlags) => removeFrom(run, argument, path, flags));
}
