import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Command } from "commander";
import { printable } from "../../errors/code-frame.js";
import { locateError, PropbindError } from "../../errors/propbind-error.js";
import { openStore } from "../../node/stores/open-store.js";
import type { Runner, RunnerOptions } from "../../runner/index.js";
import { decode } from "../../xmlio/encoding/decode.js";
import { addPair } from "../inputs.js";
import type { Run } from "../io.js";
import { loadModule } from "../load-module.js";
import { openFile } from "../open-file.js";
import { Dialog } from "../run-dialog.js";
import { STORE_FLAG, STORE_HELP } from "../store-option.js";

interface RunFlags {
  services?: string;
  store?: string;
  var?: Record<string, string>;
  varFile?: Record<string, string>;
}

async function runToEnd(runner: Runner, id: string, dialog: Dialog): Promise<void> {
  for (;;) {
    await runner.idle();
    const instance = await runner.instance(id);
    if (instance.faults.length > 0)
      throw new PropbindError("user-code-failed", `The process has stopped at a fault: ${instance.faults[0]}`);
    if (instance.ended) return;
    if (instance.tasks.length > 0) await dialog.doTask(runner, instance.tasks[0]);
    else if (instance.timers.length > 0) await setTimeout(200);
    else await dialog.doSignal(runner, instance);
  }
}

export function run(io: Run): Command {
  return new Command("run")
    .description("run a jPDL 3 process: print each step, and ask for the values of its tasks")
    .argument("<file>", "an archive, a folder or a bare definition")
    .option("--services <module>", 'its default export maps "Category/Name" to a function; it may export types too')
    .option("--var <name=text>", "a variable to start with (may repeat)", addPair("first"))
    .option("--var-file <name=file>", "the same, with the text of a file", addPair("first"))
    .option(STORE_FLAG, `${STORE_HELP} (default: a temporary folder)`)
    .addHelpText(
      "after",
      "\nExample:\n  propbind run order-process.xml --services services.js --var-file orderXml=order.xml",
    )
    .action(async (argument: string, flags: RunFlags) => {
      const { file, bytes, archive } = await openFile(io, argument, {});
      const module = flags.services === undefined ? {} : await loadModule(flags.services);
      const variables = new Map(Object.entries(flags.var ?? {}));
      for (const [name, path] of Object.entries(flags.varFile ?? {}))
        variables.set(name, decode((await io.inputs.read(path, {})).bytes).text);
      const { Runner } = await import("../../runner/index.js");
      const location = flags.store ?? (await mkdtemp(join(tmpdir(), "propbind-")));
      const runner = new Runner({
        store: openStore(location),
        services: (module.services ?? module.default) as RunnerOptions["services"],
        types: module.types as RunnerOptions["types"],
        onStep: ({ event, node, detail }) =>
          io.stdout.write(`${printable(`${event.padEnd(10)}${detail ?? node ?? ""}`).trimEnd()}\n`),
      });
      const dialog = new Dialog(io);
      try {
        const { name, version } = await runner.deploy(archive ?? (bytes as Uint8Array));
        await runToEnd(
          runner,
          (await runner.start(name, { version, variables: Object.fromEntries(variables) })).id,
          dialog,
        );
      } catch (error) {
        throw locateError(error, { file });
      } finally {
        dialog.close();
        await runner.close();
        if (flags.store === undefined) await rm(location, { recursive: true, force: true });
      }
    });
}
