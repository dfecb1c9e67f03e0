import { Command } from "commander";
import { printable } from "../../errors/code-frame.js";
import { locateError } from "../../errors/propbind-error.js";
import type { Run } from "../io.js";
import { openFile } from "../open-file.js";
import { usingStore, withStoreOption } from "../store-option.js";

export function deploy(run: Run): Command {
  return withStoreOption(new Command("deploy"))
    .description("store a process as the next version of its name")
    .argument("<file>", "an archive, a folder or a bare definition")
    .addHelpText("after", "\nExample:\n  propbind deploy order.par --store deployed")
    .action(async (argument: string, flags: { store: string }) => {
      const { file, bytes, archive } = await openFile(run, argument, {});
      const { name, version } = await usingStore(flags.store, (store) =>
        store.deploy(archive ?? (bytes as Uint8Array)),
      ).catch((error) => {
        throw locateError(error, { file });
      });
      run.stdout.write(`Deployed ${printable(name)}, version ${version}.\n`);
    });
}
