import { Command } from "commander";
import type { InferOptions } from "../../codegen/index.js";
import { parseXml } from "../../xmlio/parse-xml.js";
import type { XmlElement } from "../../xmlio/tree.js";
import { withReadOptions } from "../inputs.js";
import type { Run } from "../io.js";
import { OUTPUT_HELP, writeModule } from "../write-module.js";

export function infer(run: Run): Command {
  const command = new Command("infer")
    .option("-o, --output <file>", OUTPUT_HELP)
    .option("--values", "make booleans and numbers of the values that are such in every sample");
  return withReadOptions(command)
    .description("draft TypeScript types and a mapper from sample files")
    .argument("<files...>", 'the samples, or "-" for standard input')
    .addHelpText("after", "\nExample:\n  propbind infer orders/*.xml -o order.ts")
    .action(async (files: string[], flags: InferOptions & { output?: string }) => {
      const { infer: inferCode } = await import("../../codegen/index.js");
      const roots: XmlElement[] = [];
      for (const argument of files) {
        const { file, bytes } = await run.inputs.read(argument, flags);
        roots.push(parseXml(bytes, { ...flags, file }).root);
      }
      await writeModule(run, flags.output, inferCode(roots, flags));
    });
}
