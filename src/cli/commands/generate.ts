import { Command } from "commander";
import { type GenerateOptions, generate as generateCode } from "../../codegen/index.js";
import { inFile, PropbindError } from "../../errors/propbind-error.js";
import { besidePath, inMemory, layered } from "../../factory/resources.js";
import { isPlainObject } from "../../iterators/members.js";
import { localFiles } from "../../node/directory.js";

import { addPair } from "../inputs.js";
import { type Run, writeResult } from "../io.js";
import { parseJson } from "../json.js";

interface GenerateFlags {
  output?: string;
  options?: string;
  documentation: boolean;
  location?: Record<string, string>;
}

async function readOptions(run: Run, argument: string | undefined): Promise<GenerateOptions> {
  if (argument === undefined) return {};
  const { file, bytes } = await run.inputs.read(argument, {});
  const options = inFile(file, () => parseJson(bytes, false));
  if (!isPlainObject(options)) throw new PropbindError("invalid-value", "The options must be a JSON object.", { file });
  const locations = Object.entries(options.locations ?? {}).map(([name, path]) => [
    name,
    besidePath(file, String(path)),
  ]);
  return { ...options, locations: Object.fromEntries(locations) };
}

export function generate(run: Run): Command {
  return new Command("generate")
    .description("make TypeScript types and a mapper from an XML Schema")
    .argument("<schema>", "the .xsd file")
    .option("-o, --output <file>", "write here, and not to standard output")
    .option("--options <file>", "a JSON file that renames things and marks references")
    .option(
      "--location <namespace=file>",
      "the local file for an imported namespace or address (may repeat)",
      addPair("last"),
    )
    .option("--no-documentation", "leave out the text of xs:documentation")
    .addHelpText("after", "\nExample:\n  propbind generate order.xsd -o order.ts")
    .action(async (schema: string, flags: GenerateFlags) => {
      const options = await readOptions(run, flags.options);
      const resources =
        schema === "-" ? layered(inMemory({ "-": (await run.inputs.read(schema, {})).bytes }), localFiles) : localFiles;
      const locations = { ...options.locations, ...flags.location };
      const { code, problems } = generateCode(schema, {
        ...options,
        ...(!flags.documentation && { documentation: false }),
        locations,
        resources,
      });
      for (const problem of problems) run.stderr.write(run.format(problem));
      await writeResult(run, flags.output, code);
    });
}
