import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { runCommand } from "propbind/cli";
import { onTestFinished } from "vitest";

/** Runs the command in this process. */
export async function propbind(args, input = "") {
  const result = { stdout: "", stderr: "", status: 0 };
  const sink = (name) => ({
    write(chunk) {
      result[name] += Buffer.from(chunk).toString();
    },
  });
  result.status = await runCommand(args, {
    stdin: Readable.from([Buffer.from(input)]),
    stdout: sink("stdout"),
    stderr: sink("stderr"),
  });
  return result;
}

/** A folder with these files, which lasts as long as the test. Gives a function from names to paths in it. */
export function scratch(files = {}, parent = tmpdir()) {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, "propbind-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (...names) => join(folder, ...names);
}
