import { Command } from "commander";
import type { GenerateOptions } from "../../codegen/index.js";
import { inFile, PropbindError } from "../../errors/propbind-error.js";
import { isPlainObject } from "../../iterators/members.js";
import { localFiles } from "../../node/directory.js";
import { besidePath, inMemory, layered } from "../../xmlio/resources.js";
import type { Run } from "../io.js";
import { parseJson } from "../json.js";
import { type LocationFlags, withLocationOption } from "../schemas.js";
import { OUTPUT_HELP, writeModule } from "../write-module.js";

interface GenerateFlags extends LocationFlags {
  output?: string;
  options?: string;
  documentation: boolean;
  root?: string[];
  splitChoices?: boolean;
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
  const command = new Command("generate")
    .option("-o, --output <file>", OUTPUT_HELP)
    .option(
      "--root <name>",
      "keep only this root element and what it can hold (may repeat)",
      (name, names: string[] = []) => [...names, name],
    )
    .option("--split-choices", "give a repeated choice a list for each name")
    .option("--options <file>", "a JSON file that renames things and marks references")
    .option("--no-documentation", "leave out the text of xs:documentation");
  return withLocationOption(command)
    .description("make TypeScript types and a mapper from XML Schemas")
    .argument("<schemas...>", "the .xsd or .wsdl files, which share one output")
    .addHelpText("after", "\nExample:\n  propbind generate order.xsd -o order.ts")
    .action(async (schemas: string[], flags: GenerateFlags) => {
      const options = await readOptions(run, flags.options);
      const piped = schemas.includes("-") ? [inMemory({ "-": (await run.inputs.read("-", {})).bytes })] : [];
      const { generate: generateCode } = await import("../../codegen/index.js");
      const generated = generateCode(schemas, {
        ...options,
        ...(!flags.documentation && { documentation: false }),
        ...(flags.root && { roots: flags.root, prune: true }),
        ...(flags.splitChoices && { splitChoices: true }),
        locations: { ...options.locations, ...flags.location },
        resources: layered(...piped, localFiles),
      });
      for (const problem of generated.problems) run.stderr.write(run.format(problem));
      await writeModule(run, flags.output, generated);
    });
}
