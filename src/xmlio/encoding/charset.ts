import { singleByteDecoder } from "#code-pages";
import { PropbindError } from "../../errors/propbind-error.js";
import { textDecoder } from "../globals.js";

/** Decodes the next bytes of one input, and throws at bytes that are not valid. `more` says that others follow. */
export type Decode = (bytes: Uint8Array, more: boolean) => string;

export interface Charset {
  /** In lower case, as the WHATWG Encoding Standard has it, save for `us-ascii` and `iso-8859-1`. */
  readonly name: string;
  readonly kind: "unicode" | "single-byte" | "multi-byte";
  decoder(): Decode;
}

const MULTI_BYTE = ["big5", "euc-jp", "euc-kr", "gb18030", "gbk", "shift_jis"];
/** What Java and Windows call encodings that the standard knows by another name. */
const ALIASES: [RegExp, string][] = [
  [/^(iso[-_]?)?8859[-_](\d+)$/, "iso-8859-$2"],
  [/^(cp|ms|win|windows)[-_]?(125\d|874)$/, "windows-$2"],
  [/^(cp|ms|windows-)932$/, "shift_jis"],
  [/^(cp|ms|windows-)936$/, "gbk"],
  [/^(cp|ms)949$/, "euc-kr"],
  [/^(cp|ms)950$/, "big5"],
  [/^mac-?roman$/, "macintosh"],
];

function platformCharset(name: string, kind: Charset["kind"]): Charset {
  const decoder = (): Decode => {
    const platform = textDecoder(name, { fatal: true, ignoreBOM: true });
    return (bytes, more) => platform.decode(bytes, { stream: more });
  };
  return { name, kind, decoder };
}

export const UTF_8 = platformCharset("utf-8", "unicode");
export const UTF_16LE = platformCharset("utf-16le", "unicode");
export const UTF_16BE = platformCharset("utf-16be", "unicode");

const ASCII: Charset = {
  name: "us-ascii",
  kind: "single-byte",
  decoder: () => (bytes) => {
    if (bytes.some((byte) => byte > 127)) throw new RangeError("Not ASCII");
    return textDecoder().decode(bytes);
  },
};

function standardName(label: string): string {
  // The standard reads these as Windows code pages. XML does not.
  if (/^iso-8859-(1|9|11|16)$/.test(label)) return label;
  if (label === "latin1" || label === "l1" || label === "latin-1") return "iso-8859-1";
  return textDecoder(label).encoding;
}

/** The charset that a declaration names. */
export function charsetNamed(declared: string): Charset {
  const label = ALIASES.reduce((name, [alias, standard]) => name.replace(alias, standard), declared.toLowerCase());
  if (/^(us-)?ascii$/.test(label)) return ASCII;
  try {
    const name = standardName(label);
    const unicode = [UTF_8, UTF_16LE, UTF_16BE].find((charset) => charset.name === name);
    if (unicode) return unicode;
    if (MULTI_BYTE.includes(name)) return platformCharset(name, "multi-byte");
    const decode = singleByteDecoder(name);
    return { name, kind: "single-byte", decoder: () => (bytes) => decode(bytes) };
  } catch (error) {
    if (error instanceof PropbindError) throw error;
    throw new PropbindError("bad-encoding", `The encoding "${declared}" is not supported. Save the file as UTF-8.`, {
      line: 1,
      column: 1,
    });
  }
}
