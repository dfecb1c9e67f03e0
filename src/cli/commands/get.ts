import { Command } from "commander";
import { ModelView } from "../../descriptors/model-view.js";
import { inFile, PropbindError } from "../../errors/propbind-error.js";
import type { Bag } from "../../factory/internal.js";
import { isContainer } from "../../iterators/members.js";
import { findPath, type Match } from "../../iterators/path.js";
import { addPair } from "../inputs.js";
import type { Run } from "../io.js";
import { toJson } from "../json.js";
import { asPlain, isXPath, type OpenFile, type OpenFlags, openAnyFile, withOpenOptions } from "../open-file.js";
import { expand } from "../patterns.js";

interface GetFlags extends OpenFlags {
  all?: boolean;
  xml?: boolean;
  json?: boolean;
  var?: Record<string, string>;
}

/** A simple value as its text, and any other as data for JSON. */
function dataOf(view: ModelView, match: Match): unknown {
  const { value } = match;
  const place = view.fieldOf(match);
  const isWholeList = place?.field.repeated && !place.isItem;
  const text =
    place && !isWholeList && !(place.isItem && place.field.slots.length === 0)
      ? view.serialize(place.item, place.field, value)
      : undefined;
  if (text !== undefined) return text;
  const item = view.itemOf(value);
  if (item) return view.toPlain(item);
  if (!isContainer(value)) return value instanceof Date ? value.toISOString() : String(value);
  return place && !place.isItem ? (view.toPlain(place.item) as Bag)[place.field.property] : value;
}

/** One value, or with `--all` any number. */
async function valuesIn(opened: OpenFile, path: string, flags: GetFlags): Promise<unknown[]> {
  const { file, document } = opened;
  if (isXPath(opened, path)) {
    const [plain, options] = [await asPlain(opened, flags), { variables: flags.var }];
    return inFile(file, () => {
      if (flags.all) return plain[flags.xml ? "getAllXml" : "getAll"](path, options);
      return [plain[flags.xml ? "getXml" : "get"](path, options) ?? plain.refuseMissing(path, options)];
    });
  }
  if (flags.xml) throw new PropbindError("invalid-path", '--xml needs XPath, which starts with "/".', { file });
  const view = new ModelView(document.mapper.mapping, document.root);
  const paths = flags.all ? findPath(document.root, path).map((match) => match.path) : [path];
  return inFile(file, () => paths.map((each) => dataOf(view, view.find(each, false))));
}

export function get(run: Run): Command {
  return withOpenOptions(new Command("get"))
    .description("print a value: a simple one bare, any other as JSON")
    .option("--all", "print every match, each on its line")
    .option("--xml", "print the XML of a match, as the file has it")
    .option("--json", "print JSON: an array with --all, and for a pattern an object by file")
    .option("--var <name=value>", "the value of $name in an XPath (may repeat)", addPair("first"))
    .argument("<file>", 'the file, a pattern such as "**/pom.xml", or "-" for standard input')
    .argument("<path>", 'XPath; in a file that has a mapping, a path of properties unless it starts with "/"')
    .addHelpText(
      "after",
      "\nExample:\n  propbind get processdefinition.xml 'nodes[name=\"Review Order\"].transitions[0].to'",
    )
    .action(async (argument: string, path: string, flags: GetFlags) => {
      const { files, isPattern } = await expand(argument);
      const found: [file: string, values: unknown[]][] = [];
      for (const file of files) found.push([file, await valuesIn(await openAnyFile(run, file, flags), path, flags)]);
      const data = found.map(([file, values]) => [file, flags.all ? values : values[0]]);
      const lineOf = (file: string, value: unknown): string =>
        (isPattern ? `${file}: ` : "") + (typeof value === "string" ? `${value}\n` : toJson(value));
      if (flags.json) run.stdout.write(toJson(isPattern ? Object.fromEntries(data) : data[0][1]));
      else run.stdout.write(found.flatMap(([file, values]) => values.map((value) => lineOf(file, value))).join(""));
    });
}
