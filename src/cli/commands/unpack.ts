import { Command } from "commander";
import { locateError } from "../../errors/propbind-error.js";
import { unpackArchive } from "../../node/archives.js";
import type { ArchiveOptions } from "../../process/index.js";
import { withArchiveOptions, withSizeOption } from "../inputs.js";
import type { Run } from "../io.js";

export function unpack(run: Run): Command {
  return withArchiveOptions(
    withSizeOption(new Command("unpack").requiredOption("-o, --output <folder>", "a new or empty folder")),
  )
    .description("unpack a process archive, whole or not at all")
    .argument("<archive>", 'the archive, or "-" for standard input')
    .addHelpText("after", "\nExample:\n  propbind unpack order.par -o order")
    .action(async (argument: string, flags: ArchiveOptions & { output: string }) => {
      const { file, bytes } = await run.inputs.read(argument, flags);
      await unpackArchive(bytes, flags.output, flags).catch((error) => {
        throw locateError(error, { file });
      });
    });
}
