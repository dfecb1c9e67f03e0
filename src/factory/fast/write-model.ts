import { writeDocument } from "../../xmlio/write/document.js";
import type { Mapping } from "../plan/mapping.js";
import type { FieldPlan } from "../plan/plan.js";
import { topItem } from "../plan/walk.js";
import type { WriteOptions } from "../write/emitter.js";
import { FastEmitter } from "./fast-emitter.js";

/** A whole new document: bytes if `options` has an encoding, and otherwise text. */
export function writeModel(field: FieldPlan, value: unknown, options: WriteOptions): string | Uint8Array {
  return writeDocument(options, (writer) =>
    new FastEmitter(field.mapping as Mapping, topItem(field, value), writer, options).run(),
  );
}
