import { Command } from "commander";
import { printable } from "../../errors/code-frame.js";
import { PropbindError } from "../../errors/index.js";
import type { XmlChange } from "../../merge/index.js";
import type { Limits } from "../../xmlio/limits.js";
import { withLimitOptions } from "../inputs.js";
import type { Run } from "../io.js";
import { toJson } from "../json.js";
import { textOf } from "../report.js";
import { unifiedDiff } from "../unified-diff.js";
import { withFileNames } from "../versions.js";

interface DiffFlags extends Limits {
  json?: boolean;
}

function describe({ kind, path, before, after }: XmlChange): string {
  const lines = (xml = ""): string => xml.replace(/^/gm, "    ").replace(/\r\n? {4}\n?/g, "\n");
  const [old, now] = [before, after].map((value) => (value === undefined ? "(none)" : JSON.stringify(value)));
  switch (kind) {
    case "insert":
      return `+ ${path}\n${lines(after)}`;
    case "remove":
      return `- ${path}\n${lines(before)}`;
    case "move":
      return before === path ? `> ${path}: moved among its siblings` : `> ${path}: moved from ${before}`;
    case "rename":
      return `~ ${path}: renamed from <${before}> to <${after}>`;
    case "attribute":
    case "text":
      return `~ ${path}: ${old} → ${now}`;
  }
}

async function changesOf(run: Run, before: string, after: string, flags: DiffFlags): Promise<XmlChange[]> {
  const { diffXml } = await import("../../merge/index.js");
  const [old, now] = [await run.inputs.read(before, flags), await run.inputs.read(after, flags)];
  return withFileNames({ before: old.file, after: now.file }, () => diffXml(old.bytes, now.bytes, flags));
}

function print(run: Run, changes: XmlChange[], { json }: DiffFlags): void {
  run.stdout.write(json ? toJson(changes) : changes.map((change) => `${printable(describe(change))}\n`).join(""));
}

/** git stops at any status but 0. It also asks about files that are new, gone or malformed, which are compared by lines. */
async function printForGit(run: Run, [name, before, , , after]: string[], flags: DiffFlags): Promise<void> {
  try {
    const changes = await changesOf(run, before, after, flags);
    if (changes.length > 0 && !flags.json) run.stdout.write(printable(`--- a/${name}\n+++ b/${name}\n`));
    print(run, changes, flags);
  } catch (error) {
    if (!(error instanceof PropbindError) || !["malformed-xml", "bad-encoding"].includes(error.code)) throw error;
    const [old, now] = [before, after].map((file) => textOf(run.inputs.files.get(file) as Uint8Array));
    run.stdout.write(await unifiedDiff(name, old, now));
  }
}

export function diff(run: Run): Command {
  const command = withLimitOptions(new Command("diff"));
  return command
    .description("list what has changed in meaning between two XML files; exit 1 if anything has")
    .usage("[options] <before> <after>")
    .argument("<files...>", "the two files, or the arguments that git gives to an external diff")
    .option("--json", "print the changes as JSON")
    .addHelpText(
      "after",
      "\nExamples:\n  propbind diff old.bpmn new.bpmn\n  git config diff.xml.command 'propbind diff'",
    )
    .action(async (files: string[], flags: DiffFlags) => {
      if (files.length === 7 || files.length === 9) return printForGit(run, files, flags);
      if (files.length === 1 && process.env.GIT_DIFF_PATH_COUNTER)
        return void run.stdout.write(`* Unmerged path ${files[0]}\n`);
      if (files.length !== 2) command.error("error: give two files");
      const changes = await changesOf(run, files[0], files[1], flags);
      print(run, changes, flags);
      run.failed = changes.length > 0;
    });
}
