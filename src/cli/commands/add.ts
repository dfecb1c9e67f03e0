import { Command, Option } from "commander";
import { ModelView } from "../../descriptors/model-view.js";
import { PropbindError } from "../../errors/index.js";
import type { Document } from "../../factory/index.js";
import type { AddOptions, PlainDocument } from "../../plain/index.js";
import { type EditFlags, editFile, withEditOptions } from "../edit-file.js";
import type { Run } from "../io.js";
import { isXPath } from "../open-file.js";

interface AddFlags extends EditFlags {
  before?: boolean;
  after?: boolean;
  create?: boolean;
}

/** The XPath and the position that a path of properties stands for. For a list, that is after its last item. */
function placeOf(
  mapped: Document,
  plain: PlainDocument,
  path: string,
  position: AddOptions["position"],
): [string, AddOptions] {
  const view = new ModelView(mapped.mapper.mapping, mapped.root);
  const match = view.find(path === "." ? "" : path, false);
  const list = Array.isArray(match.value) && position === "append" ? view.fieldOf(match) : undefined;
  const last = list && view.itemOf((match.value as unknown[]).at(-1));
  const { line, column } = mapped.locate((list ? (last ?? list.item).value : match.value) as object);
  const index = plain.select("//*").findIndex((element) => {
    const place = plain.locate(element);
    return place.line === line && place.column === column;
  });
  if (index < 0)
    throw new PropbindError(
      "invalid-path",
      `${path} is no object and no list of objects. Use XPath, which starts with "/".`,
    );
  if (!list || last) return [`(//*)[${index + 1}]`, { position: last ? "after" : position }];
  const { name } = list.field.slots[0] ?? {};
  const isWrapped = !list.field.repeated && name !== undefined;
  return [`(//*)[${index + 1}]${isWrapped ? `/*:${name.local}` : ""}`, { position }];
}

export function add(run: Run): Command {
  return withEditOptions(new Command("add"))
    .description("add XML at the end of an element, indented for its place")
    .argument("<xml>", "one or more elements, with the prefixes of their place")
    .addOption(new Option("--before", "put it before the match").conflicts("after"))
    .option("--after", "put it after the match")
    .option("--create", "make the elements that the path lacks")
    .addHelpText("after", "\nExample:\n  propbind add pom.xml modules '<module>api</module>'")
    .action((argument: string, path: string, xml: string, flags: AddFlags) => {
      const position = flags.before ? "before" : flags.after ? "after" : "append";
      return editFile(run, argument, flags, (opened) => ({
        xml(document, common) {
          const [place, options] = isXPath(opened, path)
            ? [path, { position, create: flags.create } as const]
            : placeOf(opened.document, document, path, position);
          document.add(place, xml, { ...common, ...options });
        },
      }));
    });
}
