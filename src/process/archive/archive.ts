import { type Problem, PropbindError } from "../../errors/index.js";
import { inFile, toProblem } from "../../errors/propbind-error.js";
import { alternatives, quote } from "../../errors/wording.js";
import type { Document, Mapper, ReadOptions } from "../../factory/index.js";
import { sameBytes } from "../../xmlio/encoding/bytes.js";
import { bytesOf } from "../../xmlio/encoding/file-bytes.js";
import { type Forms, forms } from "../forms/index.js";
import { gpd, type LayoutNode } from "../gpd/index.js";
import { openDocument } from "../open-document.js";
import { crossCheck } from "./cross-check.js";
import { byPath, isDefinition, isFolder, safePath } from "./paths.js";
import { archiveRules } from "./rules.js";
import { Ties } from "./ties.js";
import { type ArchiveLimits, badArchive, commentOf, readZip, writeZip, type ZipEntry } from "./zip.js";

/** The options of `openArchive` and `readArchive`. */
export interface ArchiveOptions extends Omit<ReadOptions, "onProblem">, ArchiveLimits {}

/** A process with all its files. Edit its documents as any others: a renamed node or task is followed in the rest. */
export class Archive {
  readonly definition: Document;
  /** `gpd.xml` and `forms.xml`, if they are there and can be opened. */
  readonly layout: Document<LayoutNode> | undefined;
  readonly forms: Document<Forms> | undefined;
  private readonly prefix: string;
  private readonly paths: Map<string, ZipEntry>;
  private readonly documents = new Map<string, Document>();
  private readonly unopened: Problem[] = [];
  private readonly ties: Ties;

  /** @internal `zip` is what the entries were read from, for as long as none is added, replaced or removed. */
  constructor(
    private entries: ZipEntry[],
    private zip: Uint8Array | undefined,
    private readonly options: ArchiveOptions,
    private readonly comment = zip && commentOf(zip),
  ) {
    ({ prefix: this.prefix, paths: this.paths } = byPath(entries));
    const main = this.names.find((path) => path === "processdefinition.xml") ?? this.names.find(isDefinition);
    this.definition = this.document(
      main ?? badArchive("The archive has no processdefinition.xml, *.jpdl.xml or *.bpmn."),
    );
    this.layout = this.companion("gpd.xml", gpd);
    this.forms = this.companion("forms.xml", forms);
    this.ties = new Ties(this.definition, this.layout?.root, this.forms?.root);
    this.definition.rules = archiveRules(this.definition, this.layout, this.forms, this.ties);
  }

  /** The paths of its files, in their order. */
  get names(): string[] {
    return [...this.paths].filter(([, entry]) => !isFolder(entry)).map(([path]) => path);
  }

  /** A file's bytes, with all edits so far. */
  get(path: string): Uint8Array | undefined {
    this.ties.follow();
    return this.documents.get(path)?.toBytes() ?? this.paths.get(path)?.bytes;
  }

  /**
   * Adds or replaces a file. Text is stored in UTF-8, unless it is XML that declares another encoding.
   * A file that is open as a document is changed through that.
   */
  set(path: string, content: Uint8Array | string): void {
    const bytes = bytesOf(path, content);
    const clean = this.changeable(path);
    const entry = this.paths.get(clean) ?? { name: this.prefix + clean, bytes };
    if (!this.paths.has(clean)) this.entries.push(entry);
    this.paths.set(clean, Object.assign(entry, { bytes }));
  }

  delete(path: string): boolean {
    const clean = this.changeable(path);
    this.entries = this.entries.filter((entry) => entry !== this.paths.get(clean));
    return this.paths.delete(clean);
  }

  /** Opens any file as a document, whose edits are saved with the archive. */
  document<T = unknown>(path: string, mapper?: Mapper<T>): Document<T> {
    if (!this.documents.has(path)) {
      const { bytes } = this.paths.get(path) ?? {};
      if (!bytes)
        throw new PropbindError(
          "file-error",
          `The archive has no file ${quote(path)}.${alternatives(path, this.names)}`,
          { file: this.options.file },
        );
      const options = { ...this.options, file: this.placeOf(path) };
      this.documents.set(path, mapper ? mapper.open(bytes, options) : openDocument(bytes, options));
    }
    return this.documents.get(path) as Document<T>;
  }

  /** The problems of its documents and between them, as they are now. */
  check(): Problem[] {
    const now = new Archive(this.currentEntries(), undefined, this.options);
    for (const path of now.names.filter(isDefinition)) now.companion(path);
    return [...now.unopened, ...[...now.documents.values()].flatMap(({ problems }) => problems), ...crossCheck(now)];
  }

  /** The zip. With no change, it is the very one that was opened. */
  toBytes(): Uint8Array {
    const entries = this.currentEntries();
    return this.zip && entries.every((entry, index) => entry === this.entries[index])
      ? this.zip
      : writeZip(entries, this.comment);
  }

  /** @internal The path of one of its documents. */
  pathOf(document: Document): string {
    return [...this.documents].find(([, each]) => each === document)?.[0] as string;
  }

  /** @internal The same with the folder that all its files may be in. */
  entryNameOf(document: Document): string {
    return (this.paths.get(this.pathOf(document)) as ZipEntry).name;
  }

  /** @internal The bytes that one of its documents was opened from. */
  storedBytesOf(document: Document): Uint8Array {
    return (this.paths.get(this.pathOf(document)) as ZipEntry).bytes;
  }

  /** @internal The same for an entry, by its name as stored. */
  storedBytesNamed(name: string): Uint8Array | undefined {
    return this.entries.find((entry) => entry.name === name)?.bytes;
  }

  /** @internal A copy in which one file has other bytes, even if it is open as a document here. */
  withEntry(path: string, bytes: Uint8Array): Archive {
    const { name } = this.paths.get(path) as ZipEntry;
    const entries = this.currentEntries().map((entry) => (entry.name === name ? { ...entry, bytes } : entry));
    return new Archive(entries, undefined, this.options, this.comment);
  }

  /** @internal How problems name one of its files. */
  placeOf(path: string): string {
    return this.options.file === undefined ? path : `${this.options.file}/${path}`;
  }

  /** @internal The files whose documents have been edited, by their names as stored. */
  editedEntries(): ZipEntry[] {
    return this.currentEntries().filter((entry, index) => entry !== this.entries[index]);
  }

  /** @internal The text of each file that is open as a document. */
  documentTexts(): Map<string, string> {
    this.ties.follow();
    return new Map([...this.documents].map(([path, document]) => [path, document.toString()]));
  }

  /** @internal */
  currentEntries(): ZipEntry[] {
    const now = new Map([...this.documents.keys()].map((path) => [this.paths.get(path), this.get(path)]));
    return this.entries.map((entry) => {
      const bytes = now.get(entry);
      return bytes && !sameBytes(bytes, entry.bytes) ? { ...entry, bytes } : entry;
    });
  }

  private companion<T>(path: string, mapper?: Mapper<T>): Document<T> | undefined {
    try {
      return this.paths.has(path) ? this.document(path, mapper) : undefined;
    } catch (error) {
      if (!(error instanceof PropbindError)) throw error;
      this.unopened.push(toProblem(error));
      return undefined;
    }
  }

  private changeable(path: string): string {
    const clean = safePath(path);
    if (clean === "" || this.documents.has(clean))
      throw new PropbindError(
        "invalid-argument",
        `${quote(path)} is no file, or is open as a document. Edit the document.`,
      );
    this.zip = undefined;
    return clean;
  }
}

/** Opens a `.par` or `.bar`, from the bytes of its zip or from its files by path. */
export function openArchive(
  input: Uint8Array | Iterable<readonly [path: string, content: Uint8Array | string]>,
  options: ArchiveOptions = {},
): Archive {
  return inFile(options.file, () => {
    if (ArrayBuffer.isView(input)) return new Archive(readZip(input, options), input, options);
    return new Archive(
      [...input].map(([name, content]) => ({ name, bytes: bytesOf(name, content) })),
      undefined,
      options,
    );
  });
}
