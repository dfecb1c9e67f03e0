import { type Command, Option } from "commander";
import { type Problem, PropbindError } from "../errors/index.js";
import { inFile } from "../errors/propbind-error.js";
import { alternatives, quote } from "../errors/wording.js";
import { type Document, loadFactory, type Mapper, unknownContent } from "../factory/index.js";
import { childItems, rootItem } from "../factory/internal.js";
import { isDirectory, readArchive } from "../node/archives.js";
import { localFiles } from "../node/directory.js";
import type { PlainDocument } from "../plain/index.js";
import { isUntyped, untypedMapper } from "../plain/mapper.js";
import { isDefinition } from "../process/archive/paths.js";
import { isZip, readZip } from "../process/archive/zip.js";
import { replaceEntry } from "../process/archive/zip-entry.js";
import { type Archive, type ArchiveOptions, jpdl4, openArchive, openDocument } from "../process/index.js";
import { sameBytes } from "../xmlio/encoding/bytes.js";
import { isElement, type XmlElement } from "../xmlio/tree.js";
import { addPair, withArchiveOptions, withReadOptions } from "./inputs.js";
import type { Run } from "./io.js";
import { loadModule } from "./load-module.js";
import { count } from "./report.js";
import { isSchemaFile, type LocationFlags, schemaAt, withLocationOption } from "./schemas.js";

export interface OpenFlags extends ArchiveOptions, LocationFlags {
  mapping?: string;
  entry?: string;
  /** The texts of entities, by name. */
  entity?: Record<string, string>;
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
      withMappingOption(command)
        .option("--entry <path>", "in a zip, the file to use (default: a process archive's definition)")
        .addOption(
          new Option("--entities <keep>", "keep references to entities that the file does not declare")
            .choices(["keep"])
            .conflicts("entity"),
        )
        .option("--entity <name=text>", "the text of such an entity (may repeat)", addPair("first")),
    ),
  );
}

export async function loadMapper(file: string, flags: LocationFlags): Promise<Mapper> {
  if (isSchemaFile(file)) return (await schemaAt([file], flags)).mapper();
  if (!/\.[cm]?[jt]s$/.test(file)) return loadFactory(file, { resources: localFiles }).mapper();
  const mapper = (await loadModule(file)).default;
  if (isMapper(mapper)) return mapper;
  throw new PropbindError(
    "invalid-argument",
    "The module's default export must be a mapper, as in: export default x.mapper(...).",
    { file },
  );
}

export function isMapper(value: unknown): value is Mapper {
  return typeof (value as Mapper | undefined)?.open === "function";
}

/** A file, or an archive with one of its documents picked. */
export interface OpenFile {
  file: string;
  document: Document;
  archive?: Archive;
  /** Undefined for a folder. */
  bytes?: Uint8Array;
  /** How messages name the document, and its bytes as they were read. */
  entry: { place: string; bytes: Uint8Array };
  /** The whole file, with all edits so far. */
  toBytes(): Uint8Array;
  /** Whether it has no mapping. */
  isPlain: boolean;
  /** The problems that it has with all edits so far. */
  check(): Problem[];
  /** The same file with other text for its document, or for another `entry` of its archive. */
  withText(text: Uint8Array, entry?: string): OpenFile;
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

export function readOptionsOf(flags: OpenFlags, file: string): OpenFlags {
  return { ...flags, entities: flags.entity ?? flags.entities, file };
}

/** An entry of a zip that is no process archive, such as a Word file or a jar. Undefined for a process archive. */
function entryOfForeignZip(
  zip: Uint8Array,
  name: string,
  limits: ArchiveOptions,
): { index: number; bytes: Uint8Array } | undefined {
  const entries = readZip(zip, limits);
  const names = entries.map((entry) => entry.name);
  if (names.some(isDefinition)) return undefined;
  const index = names.indexOf(name);
  if (index < 0)
    throw new PropbindError("file-error", `The archive has no file ${quote(name)}.${alternatives(name, names)}`);
  return { index, bytes: entries[index].bytes };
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
  const options = readOptionsOf(flags, file);
  const choose = (read: (mapper: Mapper | undefined) => Document): Document => (own ? read(own) : withoutMapping(read));
  const single = (document: Document): OpenFile => ({
    file,
    entry: { place: file, bytes: bytes as Uint8Array },
    toBytes: () => document.toBytes(),
    bytes,
    document,
    isPlain: isUntyped(document.mapper),
    check: () => document.check(),
    withText: (text) => single(document.mapper.open(text, options)),
  });
  const inArchive = (archive: Archive, document: Document): OpenFile => ({
    ...single(document),
    archive,
    entry: { place: archive.placeOf(archive.pathOf(document)), bytes: archive.storedBytesOf(document) },
    toBytes: () => archive.toBytes(),
    check: () => archive.check(),
    withText(text, entry) {
      const path = archive.pathOf(document);
      const changed = archive.withEntry(entry ?? path, text);
      return inArchive(changed, changed.document(path, document.mapper));
    },
  });
  const openOne = (input: Uint8Array, place: string): Document =>
    choose((mapper) =>
      mapper ? mapper.open(input, { ...options, file: place }) : openDocument(input, { ...options, file: place }),
    );
  if (bytes && !isZip(bytes)) return single(openOne(bytes, file));
  const foreign =
    bytes && flags.entry !== undefined
      ? inFile(file, () => entryOfForeignZip(bytes, flags.entry as string, options))
      : undefined;
  if (bytes && foreign) {
    const entry = { place: `${file}/${flags.entry}`, bytes: foreign.bytes };
    run.inputs.files.set(entry.place, entry.bytes);
    const inZip = (document: Document): OpenFile => ({
      ...single(document),
      entry,
      toBytes: () =>
        sameBytes(document.toBytes(), entry.bytes) ? bytes : replaceEntry(bytes, foreign.index, document.toBytes()),
      withText: (text) => inZip(document.mapper.open(text, options)),
    });
    return inZip(openOne(entry.bytes, entry.place));
  }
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
  return isPlain
    ? withPaths(document as Document<XmlElement>)
    : openXml(document.toBytes(), readOptionsOf(flags, file));
}

/** For commands that do their work in spite of problems. */
export function mentionProblems(run: Run, { file, document }: OpenFile): void {
  const { length } = document.problems;
  if (length > 0) run.stderr.write(`${file} has ${count(length, "problem")}. "propbind check" lists them.\n`);
}
