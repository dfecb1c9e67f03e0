import { writeDocument } from "../xmlio/write/document.js";
import type { WriteOptions } from "./api.js";
import { CompiledEmitter } from "./compile/compiled-emitter.js";
import type { Mapping } from "./plan/mapping.js";
import { rootItem } from "./plan/walk.js";

/** A whole new document: bytes if `options` has an encoding, and otherwise text. */
export function writeModel(mapping: Mapping, value: unknown, options: WriteOptions): string | Uint8Array {
  return writeDocument(options, (writer) =>
    new CompiledEmitter(mapping, rootItem(mapping, value), writer, options).run(),
  );
}
