import { Command } from "commander";
import { inFile } from "../../errors/propbind-error.js";

import type { Json, JsonOptions } from "../../xmlio/json.js";
import { withReadOptions } from "../inputs.js";
import { type Run, writeResult } from "../io.js";
import { parseJson, toJson } from "../json.js";

function startsLikeJson(bytes: Uint8Array): boolean {
  // Skips white space, byte-order marks and the zero bytes of UTF-16.
  const first = bytes.find((byte) => byte > 0x20 && byte < 0x80);
  return first === 0x7b || first === 0x5b;
}

export function convert(run: Run): Command {
  const command = new Command("convert")
    .option("-o, --output <file>", "write here, and not to standard output")
    .option("--values", "turn true, false and numbers into JSON values, where that loses nothing")
    .option("--arrays <names...>", "elements that are arrays even when there is one")
    .option("--root <name>", "the element to put JSON in");
  return withReadOptions(command)
    .description("convert XML to plain JSON, or JSON to XML, with no mapping")
    .argument("<file>", 'the file, or "-" for standard input')
    .addHelpText("after", "\nExample:\n  propbind convert order.xml -o order.json")
    .action(async (argument: string, flags: JsonOptions & { output?: string; root?: string }) => {
      const { file, bytes } = await run.inputs.read(argument, flags);
      const { jsonToXml, xmlToJson } = await import("../../xmlio/json.js");
      const onProblem: JsonOptions["onProblem"] = (problem) => {
        run.stderr.write(run.format({ ...problem, file }));
        run.failed ||= problem.severity === "error";
      };
      const result = inFile(file, () =>
        startsLikeJson(bytes)
          ? jsonToXml(parseJson(bytes, true) as Json, flags)
          : toJson(xmlToJson(bytes, { ...flags, onProblem })),
      );
      await writeResult(run, flags.output, result);
    });
}
