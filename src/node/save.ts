import { resolve } from "node:path";
import { inFile } from "../errors/propbind-error.js";
import type { Document, DocumentSet } from "../factory/index.js";
import { bytesOf } from "../xmlio/encoding/file-bytes.js";
import { type SaveOptions, writeAllAtomic, writeAtomic } from "./replace.js";

/** Saves a document, an archive, or the text or bytes that a mapper's `write` has given. It replaces the file atomically. */
export async function saveFile(
  file: string,
  document: Pick<Document, "toBytes"> | string | Uint8Array,
  options?: SaveOptions,
): Promise<void> {
  const content = Object(document).toBytes ? (document as Document).toBytes() : (document as string | Uint8Array);
  await writeAtomic(file, bytesOf(file, content), options);
}

/**
 * Saves the files of a set that have changed, and gives their names. A name is a path from `folder`. All new content is on
 * the disk before the first file is replaced.
 */
export async function saveFiles(set: DocumentSet, folder = ".", options?: SaveOptions): Promise<string[]> {
  const files = set.changed().map((name) => {
    const document = set.documents.get(name) as Document;
    return inFile(name, () => ({ name, bytes: document.toBytes(), text: document.toString() }));
  });
  await writeAllAtomic(
    files.map(({ name, bytes }) => [resolve(folder, name), bytes]),
    options,
  );
  for (const { name, text } of files) set.markSaved(name, text);
  return files.map(({ name }) => name);
}
