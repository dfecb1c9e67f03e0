import { Command } from "commander";
import { ModelView } from "../../descriptors/model-view.js";
import { inFile } from "../../errors/propbind-error.js";
import type { Bag } from "../../factory/internal.js";
import { isContainer } from "../../iterators/members.js";
import type { Match } from "../../iterators/path.js";
import type { Run } from "../io.js";
import { toJson } from "../json.js";
import { asPlain, isXPath, type OpenFlags, openAnyFile, withOpenOptions } from "../open-file.js";

function printed(view: ModelView, match: Match): string {
  const { value } = match;
  const place = view.fieldOf(match);
  const isWholeList = place?.field.repeated && !place.isItem;
  const text =
    place && !isWholeList && !(place.isItem && place.field.slots.length === 0)
      ? view.serialize(place.item, place.field, value)
      : undefined;
  if (text !== undefined) return `${text}\n`;
  const item = view.itemOf(value);
  if (item) return toJson(view.toPlain(item));
  if (!isContainer(value)) return `${value instanceof Date ? value.toISOString() : String(value)}\n`;
  return toJson(place && !place.isItem ? (view.toPlain(place.item) as Bag)[place.field.property] : value);
}

export function get(run: Run): Command {
  return withOpenOptions(new Command("get"))
    .description("print one value: a simple one bare, any other as JSON")
    .argument("<file>", 'the file, or "-" for standard input')
    .argument("<path>", 'XPath; in a file that has a mapping, a path of properties unless it starts with "/"')
    .addHelpText(
      "after",
      "\nExample:\n  propbind get processdefinition.xml 'nodes[name=\"Review Order\"].transitions[0].to'",
    )
    .action(async (argument: string, path: string, flags: OpenFlags) => {
      const opened = await openAnyFile(run, argument, flags);
      const { file, document } = opened;
      if (isXPath(opened, path)) {
        const [plain, { refuseMissing }] = [await asPlain(opened, flags), await import("../../plain/open-xml.js")];
        run.stdout.write(`${inFile(file, () => plain.get(path) ?? refuseMissing(plain, path))}\n`);
        return;
      }
      const view = new ModelView(document.mapper.mapping, document.root);
      run.stdout.write(inFile(file, () => printed(view, view.find(path, false))));
    });
}
