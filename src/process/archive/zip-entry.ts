// Replaces one entry of any zip, such as `word/document.xml`. All other entries keep their very bytes, stored or packed.

import { PropbindError } from "../../errors/propbind-error.js";
import { joinBytes } from "../../xmlio/encoding/bytes.js";
import { endOf, writeZip } from "./zip.js";

const [LOCAL_SIZE, CENTRAL_SIZE] = [30, 46];
/** The flag that says that the sizes follow the data. */
const HAS_DESCRIPTOR = 8;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Where the directory starts, and where each of its records does. */
function directoryOf(zip: Uint8Array): { start: number; records: number[] } {
  const [view, end] = [viewOf(zip), endOf(zip)];
  const start = view.getUint32(end + 16, true);
  const isWide = end >= 20 && view.getUint32(end - 20, true) === 0x07064b50;
  const records = [start];
  for (let left = isWide ? 0 : view.getUint16(end + 10, true); left > 0; left--) {
    const at = records[records.length - 1];
    records.push([28, 30, 32].reduce((next, field) => next + view.getUint16(at + field, true), at + CENTRAL_SIZE));
  }
  records.pop();
  if (isWide || records.some((at) => [20, 24, 42].some((field) => view.getUint32(at + field, true) === 0xffffffff)))
    throw new PropbindError("unsupported", "An entry of a ZIP64 archive cannot be replaced.");
  return { start, records };
}

/** The method, the checksum and the sizes of some content as a directory has them, and its packed bytes. */
function packed(content: Uint8Array): { checksumAndSizes: Uint8Array; data: Uint8Array } {
  const zip = writeZip([{ name: "a", bytes: content }]);
  const [view, { start }] = [viewOf(zip), directoryOf(zip)];
  const data = LOCAL_SIZE + view.getUint16(26, true) + view.getUint16(28, true);
  return {
    checksumAndSizes: zip.subarray(start + 16, start + 28),
    data: zip.subarray(data, data + view.getUint32(start + 20, true)),
  };
}

/** `zip` has been read without a fault, and `index` is the entry's place in it. */
export function replaceEntry(zip: Uint8Array, index: number, content: Uint8Array): Uint8Array {
  const [view, directory] = [viewOf(zip), directoryOf(zip)];
  const offsets = directory.records.map((at) => view.getUint32(at + 42, true));
  const start = offsets[index];
  const end = offsets.reduce((next, offset) => (offset > start ? Math.min(next, offset) : next), directory.start);
  const headerEnd = start + LOCAL_SIZE + view.getUint16(start + 26, true) + view.getUint16(start + 28, true);
  const { checksumAndSizes, data } = packed(content);
  const result = joinBytes([zip.subarray(0, headerEnd), data, zip.subarray(end)]);
  const [out, shift] = [viewOf(result), result.length - zip.length];
  // From the flags on, the local header and the directory's record have the same fields.
  for (const flags of [start + 6, directory.records[index] + shift + 8]) {
    out.setUint16(flags, out.getUint16(flags, true) & ~HAS_DESCRIPTOR, true);
    out.setUint16(flags + 2, 8, true);
    result.set(checksumAndSizes, flags + 8);
  }
  for (const [each, at] of directory.records.entries())
    if (offsets[each] > start) out.setUint32(at + shift + 42, offsets[each] + shift, true);
  out.setUint32(endOf(zip) + shift + 16, directory.start + shift, true);
  return result;
}
