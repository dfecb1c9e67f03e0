import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { PropbindError } from "../errors/index.js";
import { toProblem } from "../errors/propbind-error.js";
import { add } from "./commands/add.js";
import { check } from "./commands/check.js";
import { convert } from "./commands/convert.js";
import { deploy } from "./commands/deploy.js";
import { deployments } from "./commands/deployments.js";
import { describe } from "./commands/describe.js";
import { diff } from "./commands/diff.js";
import { edit } from "./commands/edit.js";
import { generate } from "./commands/generate.js";
import { get } from "./commands/get.js";
import { infer } from "./commands/infer.js";
import { merge } from "./commands/merge.js";
import { pack } from "./commands/pack.js";
import { remove } from "./commands/remove.js";
import { rename } from "./commands/rename.js";
import { run as runProcess } from "./commands/run.js";
import { set } from "./commands/set.js";
import { show } from "./commands/show.js";
import { unpack } from "./commands/unpack.js";
import { Inputs } from "./inputs.js";
import type { Io, Run } from "./io.js";
import { problemPrinter } from "./report.js";

const COMMANDS = [
  show,
  get,
  set,
  add,
  remove,
  rename,
  check,
  diff,
  merge,
  convert,
  describe,
  generate,
  infer,
  edit,
  pack,
  unpack,
  deploy,
  deployments,
  runProcess,
];

/** Runs the `propbind` command, and gives its exit status: 0, or 1 for a fault in the input, or 2 for a wrong call. */
export async function runCommand(args: readonly string[], io: Io = process): Promise<number> {
  const inputs = new Inputs(io);
  const run: Run = {
    get stdin() {
      return io.stdin;
    },
    stdout: io.stdout,
    stderr: io.stderr,
    failed: false,
    inputs,
    format: problemPrinter((file) => inputs.bytesOf(file)),
  };
  const program = new Command("propbind")
    .description("Read, check and edit XML, with or without a typed mapping. Saving changes only what you changed.")
    .version(version)
    // Or a value such as "-Verbose" would be taken for the program's -V.
    .enablePositionalOptions()
    .showHelpAfterError("(--help shows how to call it)")
    .configureOutput({ writeOut: (text) => io.stdout.write(text), writeErr: (text) => io.stderr.write(text) })
    .exitOverride();
  for (const command of COMMANDS) program.addCommand(command(run).copyInheritedSettings(program));
  try {
    await program.parseAsync(args, { from: "user" });
    return run.failed ? 1 : 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof PropbindError)) throw error;
    io.stderr.write(run.format(toProblem(error)));
    return error.code === "invalid-path" || error.code === "invalid-argument" ? 2 : 1;
  }
}
