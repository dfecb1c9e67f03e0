import { PropbindError } from "../../errors/propbind-error.js";
import { describeValue } from "../../errors/wording.js";
import { codePointName, FORBIDDEN_CHAR, isNcName } from "../chars.js";

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};
const escapeChar = (char: string): string => ESCAPES[char];

/** What XML 1.1 can hold only as a reference. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const RESTRICTED = /[\x01-\x08\x0B\x0C\x0E-\x1F\x7F-\x9F\u2028]/g;

let isVersion11 = false;

/** Runs `write`, which must not wait, by the rules of a version of XML. They hold for every escape below it. */
export function inVersion<T>(version: string | undefined, write: () => T): T {
  const outer = isVersion11;
  isVersion11 = version === "1.1";
  try {
    return write();
  } finally {
    isVersion11 = outer;
  }
}

function withRestricted(text: string, before = "", after = ""): string {
  return isVersion11
    ? text.replace(RESTRICTED, (char) => `${before}&#x${char.charCodeAt(0).toString(16)};${after}`)
    : text;
}

/** Finds all that any context must escape or refuse. Most strings have none, and pass with this one test. */
const NOTABLE = /[^ !#-%(-;=?-\uD7FF\uE000-\uFFFD]/;

function needsNoEscape(text: string): boolean {
  if (typeof text !== "string" || isVersion11) return false;
  if (text.length > 12) return !NOTABLE.test(text);
  // For a few characters, such as a number, a loop is cheaper than starting the pattern.
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 0x28 || code === 0x3c || code === 0x3e || code > 0x7e) return false;
  }
  return true;
}

export function unwritable(reason: string): never {
  throw new PropbindError("unwritable", reason);
}

/** Gives the text back, or throws if XML cannot hold it. */
export function checkWritable(text: string, takesReferences = true): string {
  if (typeof text !== "string") unwritable(`Expected text, but found ${describeValue(text)}.`);
  const found = FORBIDDEN_CHAR.exec(takesReferences ? withRestricted(text) : text);
  return found ? unwritable(`XML cannot hold the character ${codePointName(found[0])}.`) : text;
}

export function escapeText(text: string): string {
  return needsNoEscape(text) ? text : withRestricted(checkWritable(text).replace(/[&<>\r]/g, escapeChar));
}

/** The inside of an attribute value. Tabs and line ends become references, since a parser turns them into spaces. */
export function escapeAttribute(text: string, quote = '"'): string {
  if (needsNoEscape(text)) return text;
  return withRestricted(checkWritable(text).replace(quote === '"' ? /[&<>"\t\n\r]/g : /[&<>'\t\n\r]/g, escapeChar));
}

export function cdataSection(text: string): string {
  const inner = checkWritable(text).replaceAll("]]>", "]]]]><![CDATA[>").replaceAll("\r", "]]>&#13;<![CDATA[");
  return `<![CDATA[${withRestricted(inner, "]]>", "<![CDATA[")}]]>`;
}

export function commentMarkup(text: string): string {
  if (/--|-$/.test(checkWritable(text, false))) unwritable('A comment may not hold "--" or end with "-".');
  return `<!--${text}-->`;
}

export function instructionMarkup(target: string, data: string): string {
  if (!isNcName(target) || target.toLowerCase() === "xml")
    unwritable(`${describeValue(target)} cannot name a processing instruction.`);
  if (checkWritable(data, false).includes("?>")) unwritable('A processing instruction may not hold "?>".');
  return data === "" ? `<?${target}?>` : `<?${target} ${data}?>`;
}

const CHARS = Object.fromEntries(Object.entries(ESCAPES).map(([char, escaped]) => [escaped, char]));

/** The reverse of the two escapes above, for text that they made. */
export function unescapeOwn(text: string): string {
  return text.replace(/&#?\w+;/g, (escaped) => CHARS[escaped]);
}
