import { PropbindError } from "../errors/index.js";
import { x } from "../factory/index.js";
import type { Input } from "../xmlio/index.js";
import { repairBytes } from "../xmlio/recover/repair-bytes.js";

type Entry = [key: string, value: string];

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };
const ENTRY = /^((?:\\.|[^\\=: \t\f])*)[ \t\f]*[=:]?[ \t\f]*(.*)/s;

function unescaped(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.?)/gs, (_, code: string) => {
    if (code === "u")
      throw new PropbindError("invalid-value", "In a properties file, \\u needs four hexadecimal digits.");
    return code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code);
  });
}

/** The lines that hold an entry. One that ends in a backslash goes on in the next, which is then never a comment. */
function logicalLines(text: string): string[] {
  const lines: string[] = [];
  let pending = "";
  for (const natural of text.split(/\r\n?|\n/)) {
    const line = natural.replace(/^[ \t\f]+/, "");
    if (pending === "" && /^([#!]|$)/.test(line)) continue;
    const goesOn = line.replaceAll("\\\\", "").endsWith("\\");
    pending += goesOn ? line.slice(0, -1) : line;
    if (goesOn) continue;
    lines.push(pending);
    pending = "";
  }
  return pending === "" ? lines : [...lines, pending];
}

/** The entries of a Java properties file. Such files are UTF-8 or Latin-1, and do not say which. */
export function parseProperties(input: Input): Entry[] {
  const { text } = repairBytes(input, {});
  return logicalLines(text.replace(/^\uFEFF/, "")).map((line) => {
    const [, key, value] = ENTRY.exec(line) as RegExpExecArray;
    return [unescaped(key), unescaped(value)];
  });
}

const xmlProperties = /* @__PURE__ */ x.mapper(
  "properties",
  x.object({
    comment: x.element(),
    entries: x.list("entry", x.object({ key: x.attribute().required(), value: x.text() })),
  }),
);

/** The same for the form that Java's `Properties.storeToXML` writes. */
export function parseXmlProperties(input: Input, file: string): Entry[] {
  return xmlProperties.read(input, { file }).entries.map(({ key, value = "" }) => [key, value]);
}
