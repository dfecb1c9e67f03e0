import { spawn } from "node:child_process";
import { Command } from "commander";
import type { EditorSession } from "../../editor/session/session.js";
import type { Subject } from "../../editor/session/subject.js";
import { type DescriptorFlags, loadDescriptors, warnIfUnused, withDescriptorOptions } from "../descriptor-options.js";
import { subjectOf } from "../edit-subject.js";
import { wholeNumber } from "../inputs.js";
import { type Run, withInPlaceOption } from "../io.js";
import { type OpenFlags, openAnyFile, withOpenOptions } from "../open-file.js";
import { schemaAt, schemaFilesOf, withSchemaOption } from "../schemas.js";

function openBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ["open"], win32: ["rundll32", "url.dll,FileProtocolHandler"] };
  const [program, ...args] = openers[process.platform] ?? ["xdg-open"];
  // The address is printed too, so a machine with no browser needs no message.
  spawn(program, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => undefined)
    .unref();
}

/** Settles at Ctrl+C. With unsaved edits it takes a second one, with no edit between the two. */
function interruption(run: Run, session: EditorSession): Promise<void> {
  let warnedAt: number | undefined;
  return new Promise((resolve) => {
    const onInterrupt = (): void => {
      if (!session.dirty || warnedAt === session.revision) {
        process.off("SIGINT", onInterrupt);
        resolve();
        return;
      }
      warnedAt = session.revision;
      run.stderr.write(
        "\nThere are unsaved edits. Save them in the browser, or press Ctrl+C again to leave them for the next start.\n",
      );
    };
    process.on("SIGINT", onInterrupt);
  });
}

export function edit(run: Run): Command {
  const command = new Command("edit")
    .option("--port <number>", "the port to listen on (default: a free one)", wholeNumber)
    .option("--no-open", "only print the address");
  return withDescriptorOptions(withSchemaOption(withOpenOptions(withInPlaceOption(command))))
    .description("edit a file in the browser, through its properties")
    .argument("<file>", "any XML file, or an archive")
    .addHelpText("after", "\nExample:\n  propbind edit order.par")
    .action(
      async (
        argument: string,
        flags: OpenFlags & DescriptorFlags & { port?: number; open: boolean; schema?: string[] },
      ) => {
        if (argument === "-" || (flags.port ?? 0) > 0xffff)
          command.error("error: edit needs a file that it can save, and a port up to 65535");
        const [{ EditorSession }, { serveEditor }, { journalOf }] = await Promise.all([
          import("../../editor/session/session.js"),
          import("../../node/editor/server.js"),
          import("../../node/editor/journal.js"),
        ]);
        const schemas = schemaFilesOf(flags);
        const schema = schemas && (await schemaAt(schemas, flags));
        const options = { ...(await loadDescriptors(flags)), set: flags.set };
        let isFirst = true;
        const open = async (): Promise<Subject> => {
          const opened = await openAnyFile(run, argument, flags);
          if (isFirst) warnIfUnused(run, opened.document, options.descriptors, flags);
          isFirst = false;
          return subjectOf(argument, opened, schema, flags);
        };
        const journal = await journalOf(argument, flags.entry ?? "", (message) => run.stderr.write(`${message}\n`));
        const session = await EditorSession.start(open, journal, options);
        // A descriptor that is invalid should stop the command, and not the page.
        const { file } = await session.handle({ command: { type: "state" } });
        const server = await serveEditor(session, flags.port);
        const interrupted = interruption(run, session);
        run.stdout.write(`${server.url}\n`);
        run.stderr.write(`Editing ${file}. Press Ctrl+C to stop.\n`);
        if (flags.open) openBrowser(server.url);
        await interrupted;
        server.close();
      },
    );
}
