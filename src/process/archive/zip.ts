import { PropbindError } from "../../errors/index.js";
import { quote } from "../../errors/wording.js";
import { joinBytes } from "../../xmlio/encoding/bytes.js";
import { textDecoder } from "../../xmlio/globals.js";
import { checkSize, type Limits } from "../../xmlio/limits.js";
import { zipLibrary } from "./zip-library.js";

export interface ArchiveLimits extends Limits {
  /** The most entries. Default: 10,000. `maxSize` bounds both the archive and all its entries together, unpacked. */
  maxEntries?: number;
}

export interface ZipEntry {
  /** As the zip has it. A folder's ends with a slash. */
  name: string;
  bytes: Uint8Array;
  modified?: Date;
  /** The system that made it, and its file attributes there. */
  origin?: { os: number; attrs: number };
  comment?: string;
  /** The extra fields of its entry in the directory, by their ids. */
  extra?: Record<number, Uint8Array>;
}

const [LOCAL, CENTRAL, END, END_64] = [0x04034b50, 0x02014b50, 0x06054b50, 0x06064b50];
const [ZIP_64, UNICODE_PATH, UNICODE_COMMENT] = [0x0001, 0x7075, 0x6375];
const UNIX = 3;
const OVERFLOW = 0xffffffff;
/** The upper half of code page 437, which names are in unless they are UTF-8. */
const CP_437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

export function badArchive(reason: string): never {
  throw new PropbindError("bad-archive", reason);
}

export function isZip(input: unknown): input is Uint8Array {
  return ArrayBuffer.isView(input) && (input as Uint8Array)[0] === 0x50 && (input as Uint8Array)[1] === 0x4b;
}

export function checkEntryCount(count: number, { maxEntries = 10_000 }: ArchiveLimits): void {
  if (count > maxEntries)
    throw new PropbindError(
      "limit-exceeded",
      `The number of entries is past the limit of ${maxEntries}. The option maxEntries raises it.`,
    );
}

function nameOf(bytes: Uint8Array): string {
  try {
    return textDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => (byte < 128 ? String.fromCharCode(byte) : CP_437[byte - 128])).join("");
  }
}

function checksumOf(bytes: Uint8Array): number {
  const sink = new (zipLibrary().ZipPassThrough)("");
  sink.ondata = () => undefined;
  sink.push(bytes, true);
  return sink.crc >>> 0;
}

function extraFieldsOf(bytes: Uint8Array): Record<number, Uint8Array> {
  const fields: Record<number, Uint8Array> = {};
  const u16 = (at: number): number => bytes[at] + 256 * bytes[at + 1];
  for (let at = 0; at + 4 <= bytes.length; at += 4 + u16(at + 2))
    fields[u16(at)] = Uint8Array.from(bytes.subarray(at + 4, at + 4 + u16(at + 2)));
  return fields;
}

/** A Unicode field has a version, the checksum of the text that it stands for, and UTF-8. With another checksum it is out of date. */
function textOf(plain: Uint8Array, unicode: Uint8Array | undefined): string {
  const isCurrent =
    unicode?.[0] === 1 && unicode.length > 5 && new DataView(unicode.buffer).getUint32(1, true) === checksumOf(plain);
  return nameOf(isCurrent ? unicode.subarray(5) : plain);
}

/** The permissions that an entry had, if it was made on Unix. */
export function modeOf({ origin }: ZipEntry): number | undefined {
  return (origin?.os === UNIX && (origin.attrs >>> 16) & 0o777) || undefined;
}

/** Where the record at the end of a zip starts. Only the zip's comment follows it. */
export function endOf(zip: Uint8Array): number {
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  for (let end = zip.length - 22; end >= Math.max(0, zip.length - 22 - 0xffff); end--)
    if (view.getUint32(end, true) === END) return end;
  return badArchive(isZip(zip) ? "The zip is cut off: its directory is missing." : "It is not a zip archive.");
}

export function commentOf(zip: Uint8Array): Uint8Array {
  const end = endOf(zip);
  return Uint8Array.from(zip.subarray(end + 22, end + 22 + zip[end + 20] + 256 * zip[end + 21]));
}

/** Stops as soon as the data is longer than it was said to be. */
function inflate(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let length = 0;
  const inflater = new (zipLibrary().Inflate)((chunk) => {
    bytes.set(chunk, length);
    length += chunk.length;
  });
  for (let at = 0; at < packed.length; at += 1 << 14)
    inflater.push(packed.subarray(at, at + (1 << 14)), at + (1 << 14) >= packed.length);
  return bytes.subarray(0, length);
}

/** fflate's own reader checks no checksum and no size, and loses the order, so the directory is read here. */
export function readZip(zip: Uint8Array, limits: ArchiveLimits): ZipEntry[] {
  checkSize(zip.length, limits);
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  const within = (at: number, length: number): number =>
    at >= 0 && at + length <= zip.length ? at : badArchive("The zip is damaged: its directory points outside it.");
  const [u16, u32] = [
    (at: number) => view.getUint16(within(at, 2), true),
    (at: number) => view.getUint32(within(at, 4), true),
  ];
  const u64 = (at: number): number => u32(at) + u32(at + 4) * 2 ** 32;
  const end = endOf(zip);
  const end64 = end >= 20 && u32(end - 20) === 0x07064b50 && u32(u64(end - 12)) === END_64 ? u64(end - 12) : undefined;
  const count = end64 === undefined ? u16(end + 10) : u64(end64 + 32);
  checkEntryCount(count, limits);

  let at = end64 === undefined ? u32(end + 16) : u64(end64 + 48);
  let total = 0;
  const readers = Array.from({ length: count }, () => {
    const head = at;
    if (u32(head) !== CENTRAL) badArchive("The zip is damaged: its directory cannot be read.");
    const extras = head + 46 + u16(head + 28);
    const entryComment = extras + u16(head + 30);
    at = entryComment + u16(head + 32);
    // These three describe the entry as it is stored here, and would be wrong in another zip.
    const {
      [ZIP_64]: _,
      [UNICODE_PATH]: path,
      [UNICODE_COMMENT]: note,
      ...extra
    } = extraFieldsOf(zip.subarray(extras, entryComment));
    const name = textOf(zip.subarray(head + 46, extras), path);
    const comment = textOf(zip.subarray(entryComment, at), note);
    let wide = extras;
    while (wide < extras + u16(head + 30) && u16(wide) !== ZIP_64) wide += 4 + u16(wide + 2);
    let next = wide - 4;
    const [size, packedSize, offset] = [24, 20, 42].map((field) => {
      if (u32(head + field) !== OVERFLOW) return u32(head + field);
      next += 8;
      return u64(next);
    });
    total += size;
    checkSize(total, limits, "The unpacked size of the archive");
    const method = u16(head + 10);
    if (u16(head + 8) & 1) badArchive(`The entry ${quote(name)} is encrypted.`);
    if (method !== 0 && method !== 8)
      badArchive(`The entry ${quote(name)} uses compression method ${method}. Only deflate is supported.`);
    return (): ZipEntry => {
      if (u32(offset) !== LOCAL) badArchive(`The zip is damaged at the entry ${quote(name)}.`);
      const start = within(offset + 30 + u16(offset + 26) + u16(offset + 28), packedSize);
      let bytes: Uint8Array | undefined;
      try {
        const packed = zip.subarray(start, start + packedSize);
        bytes = method === 8 ? inflate(packed, size) : packedSize === size ? Uint8Array.from(packed) : undefined;
      } catch {
        // Reported below.
      }
      if (bytes?.length !== size || checksumOf(bytes) !== u32(head + 16))
        badArchive(`The entry ${quote(name)} is damaged: its size or its checksum is wrong.`);
      const [time, day] = [u16(head + 12), u16(head + 14)];
      const modified = new Date(
        1980 + (day >> 9),
        ((day >> 5) & 15) - 1,
        day & 31,
        time >> 11,
        (time >> 5) & 63,
        (time & 31) * 2,
      );
      return { name, bytes, modified, origin: { os: zip[head + 5], attrs: u32(head + 38) }, comment, extra };
    };
  });
  return readers.map((read) => read());
}

/** The same entries always give the same bytes: one with no time of its own gets the earliest that a zip can hold. */
export function writeZip(entries: readonly ZipEntry[], zipComment: Uint8Array = new Uint8Array()): Uint8Array {
  if (entries.length > 0xffff)
    throw new PropbindError("limit-exceeded", "A zip that we write holds at most 65,535 entries.");
  const chunks: Uint8Array[] = [];
  const { Zip, ZipDeflate } = zipLibrary();
  const zip = new Zip((error, chunk) => (error ? badArchive(error.message) : chunks.push(chunk)));
  for (const { name, bytes, modified, origin, comment, extra } of entries) {
    const year = modified?.getFullYear() ?? 0;
    const file = Object.assign(new ZipDeflate(name), origin, {
      comment,
      extra,
      mtime: year >= 1980 && year < 2100 ? modified : new Date(1980, 0, 1, 12),
    });
    zip.add(file);
    file.push(bytes, true);
  }
  zip.end();
  // fflate ends with the length of an empty comment.
  const length = Uint8Array.of(zipComment.length & 255, zipComment.length >> 8);
  return joinBytes([joinBytes(chunks).subarray(0, -2), length, zipComment]);
}
