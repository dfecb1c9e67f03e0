import type { Command } from "commander";
import { PropbindError } from "../errors/index.js";
import { type Document, loadFactory, type Mapper, type ReadOptions } from "../factory/index.js";
import { localFiles } from "../node/directory.js";
import { openDocument } from "../process/index.js";
import { withReadOptions } from "./inputs.js";
import type { Run } from "./io.js";
import { loadModule } from "./load-module.js";
import { count } from "./report.js";

export interface OpenFlags extends ReadOptions {
  mapping?: string;
}

export function withMappingOption(command: Command): Command {
  return command.option(
    "-m, --mapping <file>",
    "for your own format: a mapping file, or a module whose default export is a mapper",
  );
}

export function withOpenOptions(command: Command): Command {
  return withReadOptions(withMappingOption(command));
}

export async function loadMapper(file: string): Promise<Mapper> {
  if (!/\.[cm]?[jt]s$/.test(file)) return loadFactory(file, { resources: localFiles }).mapper();
  const mapper = (await loadModule(file)).default as Mapper | undefined;
  if (typeof mapper?.open === "function") return mapper;
  throw new PropbindError(
    "invalid-argument",
    "The module's default export must be a mapper, as in: export default x.mapper(...).",
    { file },
  );
}

export interface OpenFile {
  file: string;
  bytes: Uint8Array;
  document: Document;
}

export async function openFile(run: Run, argument: string, flags: OpenFlags): Promise<OpenFile> {
  const mapper = flags.mapping === undefined ? undefined : await loadMapper(flags.mapping);
  const { file, bytes } = await run.inputs.read(argument, flags);
  const options = { ...flags, file };
  return { file, bytes, document: mapper ? mapper.open(bytes, options) : openDocument(bytes, options) };
}

/** For commands that do their work in spite of problems. */
export function mentionProblems(run: Run, { file, document }: OpenFile): void {
  const { length } = document.problems;
  if (length > 0) run.stderr.write(`${file} has ${count(length, "problem")}. "propbind check" lists them.\n`);
}
