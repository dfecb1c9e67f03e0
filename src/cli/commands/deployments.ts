import { Command } from "commander";
import { printable } from "../../errors/code-frame.js";
import type { Run } from "../io.js";
import { toJson } from "../json.js";
import { usingStore, withStoreOption } from "../store-option.js";

export function deployments(run: Run): Command {
  return withStoreOption(new Command("deployments").option("--json", "print JSON"))
    .description("list the deployed processes and their versions")
    .addHelpText("after", "\nExample:\n  propbind deployments --store deployed --json")
    .action(async (flags: { store: string; json?: boolean }) => {
      const all = await usingStore(flags.store, (store) => store.list());
      const lines = all.map(
        ({ name, version, deployedAt }) => `${printable(name)}\t${version}\t${deployedAt.toISOString()}\n`,
      );
      run.stdout.write(flags.json ? toJson(all) : lines.join(""));
      if (all.length === 0 && !flags.json) run.stderr.write("Nothing is deployed there.\n");
    });
}
