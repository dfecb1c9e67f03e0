import { Command } from "commander";
import { readFolder } from "../../node/archives.js";
import { type ArchiveOptions, openArchive } from "../../process/index.js";
import { withArchiveOptions, withSizeOption } from "../inputs.js";
import { type Run, writeResult } from "../io.js";

export function pack(run: Run): Command {
  return withArchiveOptions(
    withSizeOption(new Command("pack").requiredOption("-o, --output <archive>", "the archive to write")),
  )
    .description("pack a folder as a process archive; the same files give the same bytes")
    .argument("<folder>", "the folder with the definition")
    .addHelpText("after", "\nExample:\n  propbind pack order -o order.par")
    .action(async (folder: string, flags: ArchiveOptions & { output: string }) => {
      const archive = openArchive(await readFolder(folder, flags, flags.output), { ...flags, file: folder });
      for (const problem of archive.check()) run.stderr.write(run.format(problem));
      await writeResult(run, flags.output, archive.toBytes());
    });
}
