import { join } from "node:path";
import type { Command } from "commander";
import { type Problem, PropbindError } from "../errors/index.js";
import { type Document, loadFactory, type Mapper } from "../factory/index.js";
import { isDirectory, readArchive } from "../node/archives.js";
import { localFiles } from "../node/directory.js";
import { writeAtomic } from "../node/files.js";
import { isZip } from "../process/archive/zip.js";
import { type Archive, type ArchiveOptions, openArchive, openDocument } from "../process/index.js";
import { sameBytes } from "../xmlio/encoding/bytes.js";
import { withArchiveOptions, withReadOptions } from "./inputs.js";
import { type Run, writeResult } from "./io.js";
import { loadModule } from "./load-module.js";
import { count } from "./report.js";

export interface OpenFlags extends ArchiveOptions {
  mapping?: string;
  entry?: string;
}

export function withMappingOption(command: Command): Command {
  return command.option(
    "-m, --mapping <file>",
    "for your own format: a mapping file, or a module whose default export is a mapper",
  );
}

export function withOpenOptions(command: Command): Command {
  return withArchiveOptions(
    withReadOptions(
      withMappingOption(command).option("--entry <path>", "in an archive, the file to use (default: its definition)"),
    ),
  );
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

/** A file, or an archive with one of its documents picked. */
export interface OpenFile {
  file: string;
  document: Document;
  archive?: Archive;
  /** Undefined for a folder. */
  bytes?: Uint8Array;
  /** The problems that it has with all edits so far. */
  check(): Problem[];
}

export async function openFile(run: Run, argument: string, flags: OpenFlags): Promise<OpenFile> {
  const mapper = flags.mapping === undefined ? undefined : await loadMapper(flags.mapping);
  const { file, bytes } = (await isDirectory(argument))
    ? { file: argument, bytes: undefined }
    : await run.inputs.read(argument, flags);
  const options = { ...flags, file };
  if (bytes && !isZip(bytes)) {
    const document = mapper ? mapper.open(bytes, options) : openDocument(bytes, options);
    return { file, bytes, document, check: () => document.check() };
  }
  const archive = bytes ? openArchive(bytes, options) : await readArchive(file, options);
  run.inputs.archives.push(archive);
  return {
    file,
    bytes,
    archive,
    document: flags.entry === undefined ? archive.definition : archive.document(flags.entry, mapper),
    check: () => archive.check(),
  };
}

/** Saves to `output`, or else in place if anything has changed. In a folder, each edited file is replaced. */
export async function saveOpenFile(
  run: Run,
  argument: string,
  { bytes, document, archive }: OpenFile,
  output?: string,
): Promise<void> {
  if (archive && !bytes && output === undefined) {
    for (const entry of archive.editedEntries()) await writeAtomic(join(argument, entry.name), entry.bytes);
    return;
  }
  const saved = (archive ?? document).toBytes();
  if (output !== undefined || argument === "-" || !sameBytes(saved, bytes as Uint8Array))
    await writeResult(run, output ?? argument, saved);
}

/** For commands that do their work in spite of problems. */
export function mentionProblems(run: Run, { file, document }: OpenFile): void {
  const { length } = document.problems;
  if (length > 0) run.stderr.write(`${file} has ${count(length, "problem")}. "propbind check" lists them.\n`);
}
