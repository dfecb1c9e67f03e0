import { join } from "node:path";
import type { Command } from "commander";
import { type Problem, PropbindError } from "../errors/index.js";
import { type Document, loadFactory, type Mapper, unknownContent } from "../factory/index.js";
import { childItems, rootItem } from "../factory/internal.js";
import { isDirectory, readArchive } from "../node/archives.js";
import { localFiles } from "../node/directory.js";
import { writeAtomic } from "../node/files.js";
import type { PlainDocument } from "../plain/index.js";
import { isUntyped, untypedMapper } from "../plain/mapper.js";
import { isZip } from "../process/archive/zip.js";
import { type Archive, type ArchiveOptions, jpdl4, openArchive, openDocument } from "../process/index.js";
import { sameBytes } from "../xmlio/encoding/bytes.js";
import { isElement, type XmlElement } from "../xmlio/tree.js";
import { withArchiveOptions, withReadOptions } from "./inputs.js";
import { type Run, writeResult } from "./io.js";
import { loadModule } from "./load-module.js";
import { count } from "./report.js";
import { isSchemaFile, type LocationFlags, schemaAt, withLocationOption } from "./schemas.js";

export interface OpenFlags extends ArchiveOptions, LocationFlags {
  mapping?: string;
  entry?: string;
}

export function withMappingOption(command: Command): Command {
  return withLocationOption(
    command.option(
      "-m, --mapping <file>",
      "for your own format: an XML Schema, a mapping file, or a module whose default export is a mapper",
    ),
  );
}

export function withOpenOptions(command: Command): Command {
  return withArchiveOptions(
    withReadOptions(
      withMappingOption(command).option("--entry <path>", "in an archive, the file to use (default: its definition)"),
    ),
  );
}

export async function loadMapper(file: string, flags: LocationFlags): Promise<Mapper> {
  if (isSchemaFile(file)) return (await schemaAt([file], flags)).mapper();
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
  /** Whether it has no mapping. */
  isPlain: boolean;
  /** The problems that it has with all edits so far. */
  check(): Problem[];
  /** The same file with other text for its document. */
  withText(text: Uint8Array): OpenFile;
}

/** Opens a file of a known format, or one that `--mapping` describes. */
export function openFile(run: Run, argument: string, flags: OpenFlags): Promise<OpenFile> {
  return open(run, argument, flags, (read) => read(undefined));
}

/** The same, and any other well-formed file as an untyped tree. */
export function openAnyFile(run: Run, argument: string, flags: OpenFlags): Promise<OpenFile> {
  return open(run, argument, flags, (read) => {
    try {
      const document = read(undefined);
      if (!isMistakenForJpdl4(document)) return document;
    } catch (error) {
      if (!(error instanceof PropbindError) || error.code !== "wrong-root") throw error;
    }
    return read(untypedMapper() as Mapper);
  });
}

/** Other formats have a `<process>` in no namespace too, such as OpenBP's. Most of their child elements are not jPDL's. */
function isMistakenForJpdl4({ mapper, root }: Document): boolean {
  if (mapper !== jpdl4) return false;
  const unknown = unknownContent(root as object).children.filter((child) => isElement(child) && !child.namespace);
  return unknown.length > childItems(rootItem(mapper.mapping, root)).length;
}

/** `withoutMapping` opens the document where the user has named no mapping. */
async function open(
  run: Run,
  argument: string,
  flags: OpenFlags,
  withoutMapping: (read: (mapper: Mapper | undefined) => Document) => Document,
): Promise<OpenFile> {
  const own = flags.mapping === undefined ? undefined : await loadMapper(flags.mapping, flags);
  const { file, bytes } = (await isDirectory(argument))
    ? { file: argument, bytes: undefined }
    : await run.inputs.read(argument, flags);
  const options = { ...flags, file };
  const choose = (read: (mapper: Mapper | undefined) => Document): Document => (own ? read(own) : withoutMapping(read));
  const single = (document: Document): OpenFile => ({
    file,
    bytes,
    document,
    isPlain: isUntyped(document.mapper),
    check: () => document.check(),
    withText: (text) => single(document.mapper.open(text, options)),
  });
  const inArchive = (archive: Archive, document: Document): OpenFile => ({
    ...single(document),
    archive,
    check: () => archive.check(),
    withText(text) {
      const path = archive.pathOf(document);
      const changed = archive.withEntry(path, text);
      return inArchive(changed, changed.document(path, document.mapper));
    },
  });
  if (bytes && !isZip(bytes))
    return single(choose((mapper) => (mapper ? mapper.open(bytes, options) : openDocument(bytes, options))));
  const archive = bytes ? openArchive(bytes, options) : await readArchive(file, options);
  run.inputs.archives.push(archive);
  const { entry } = flags;
  return inArchive(
    archive,
    entry === undefined ? archive.definition : choose((mapper) => archive.document(entry, mapper)),
  );
}

/** A property path has a slash or an at sign only between brackets, as in `nodes[name="a/b"]`. */
export function isXPath({ isPlain }: OpenFile, path: string): boolean {
  return isPlain || /[/@]/.test(path.replace(/"[^"]*"|'[^']*'/g, "").replace(/\[(?!\s*@)[^\]]*\]/g, ""));
}

/** The document for use with XPath. Only this loads the XPath engine. */
export async function asPlain({ document, isPlain, file }: OpenFile, flags: OpenFlags): Promise<PlainDocument> {
  const { openXml, withPaths } = await import("../plain/open-xml.js");
  return isPlain ? withPaths(document as Document<XmlElement>) : openXml(document.toBytes(), { ...flags, file });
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
