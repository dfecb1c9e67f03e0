import { spawn } from "node:child_process";
import { Command } from "commander";
import { guardedSave } from "../../node/editor/guarded-save.js";
import { type DescriptorFlags, loadDescriptors, withDescriptorOptions } from "../descriptor-options.js";
import { wholeNumber } from "../inputs.js";
import type { Run } from "../io.js";
import { type OpenFlags, openFile, withOpenOptions } from "../open-file.js";

function openBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ["open"], win32: ["rundll32", "url.dll,FileProtocolHandler"] };
  const [program, ...args] = openers[process.platform] ?? ["xdg-open"];
  // The address is printed too, so a machine with no browser needs no message.
  spawn(program, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => undefined)
    .unref();
}

/** Settles at Ctrl+C. With unsaved edits, it takes a second one. */
function interruption(run: Run, isDirty: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    process.once("SIGINT", () => {
      if (!isDirty()) return resolve();
      run.stderr.write("\nThere are unsaved edits. Save them in the browser, or press Ctrl+C again to lose them.\n");
      process.once("SIGINT", () => resolve());
    });
  });
}

export function edit(run: Run): Command {
  const command = new Command("edit")
    .option("--port <number>", "the port to listen on (default: a free one)", wholeNumber)
    .option("--no-open", "only print the address");
  return withDescriptorOptions(withOpenOptions(command))
    .description("edit a file in the browser, through its properties")
    .argument("<file>", "a file of a known format, an archive, or your own format with --mapping")
    .addHelpText("after", "\nExample:\n  propbind edit order.par")
    .action(async (argument: string, flags: OpenFlags & DescriptorFlags & { port?: number; open: boolean }) => {
      if (argument === "-" || (flags.port ?? 0) > 0xffff)
        command.error("error: edit needs a file that it can save, and a port up to 65535");
      const opened = await openFile(run, argument, flags);
      const [{ EditorSession }, { serveEditor }] = await Promise.all([
        import("../../editor/session/session.js"),
        import("../../node/editor/server.js"),
      ]);
      const whole = opened.archive ?? opened.document;
      const session = new EditorSession(
        { ...opened, save: guardedSave(argument, opened.bytes, whole) },
        await loadDescriptors(flags),
      );
      // A descriptor that is invalid should stop the command, and not the page.
      await session.handle({ type: "state" });
      const server = await serveEditor(session, () => whole.toBytes(), flags.port);
      run.stdout.write(`${server.url}\n`);
      run.stderr.write(`Editing ${opened.file}. Press Ctrl+C to stop.\n`);
      if (flags.open) openBrowser(server.url);
      await interruption(run, () => session.dirty);
      server.close();
    });
}
