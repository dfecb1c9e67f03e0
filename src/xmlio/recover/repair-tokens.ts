import { quote } from "../../errors/wording.js";
import { codePointName, FORBIDDEN_CHAR, isNcName } from "../chars.js";
import { type EntityOptions, suppliedEntities } from "../scan/entities.js";
import { forgivingParser, LOOSE_ATTRIBUTE } from "./forgiving-parser.js";
import type { Repair } from "./revision.js";

const SUSPECT = /&(?:(#\d+|#x[\da-fA-F]+|[\p{L}_][\p{L}\p{N}_.-]*);)?|<(?![\p{L}_/!?])|\]\]>/gu;
const SUSPECT_IN_VALUE = /&(?:(#\d+|#x[\da-fA-F]+|[\p{L}_][\p{L}\p{N}_.-]*);)?|</gu;
const FORBIDDEN = new RegExp(FORBIDDEN_CHAR, "gu");

/** Repairs what is wrong inside single tags and texts. sax finds where they are, and knows HTML's entities. */
export function repairTokens(text: string, standIn: string, options: EntityOptions): Repair[] {
  const repairs: Repair[] = [];
  const declared = new Set(["lt", "gt", "amp", "quot", "apos", ...suppliedEntities(options).keys()]);
  const parser = forgivingParser();
  const replace = (start: number, old: string, replacement: string, message: string): unknown =>
    repairs.push({ start, end: start + old.length, text: replacement, message });

  const repairCharacters = (start: number, end: number, suspects: RegExp): void => {
    for (const { 0: found, 1: body, index } of text.slice(start, end).matchAll(suspects)) {
      const isName = body !== undefined && body[0] !== "#";
      if (declared.has(body) || (isName && options.entities === "keep")) continue;
      const known: unknown = body === undefined ? undefined : parser.ENTITIES[body];
      if (body?.[0] === "#") {
        const code = Number(body.replace("#", "0"));
        if (code > 0x10ffff || FORBIDDEN_CHAR.test(String.fromCodePoint(code)))
          replace(start + index, found, "\uFFFD", `XML does not allow "${found}". It became U+FFFD.`);
      } else if (typeof known === "string")
        replace(start + index, found, `&#${known.codePointAt(0)};`, `"${found}" was read as HTML's entity.`);
      else if (isName && isNcName(body))
        replace(start + index, "", "", `"${found}" is not declared, and was kept as a reference.`);
      else {
        const escaped = found === "]]>" ? "]]&gt;" : found.replace("&", "&amp;").replace("<", "&lt;");
        replace(start + index, found, escaped, `A bare ${quote(found)} was read as text.`);
      }
    }
  };

  const repairTag = (start: number, end: number): void => {
    for (const { 0: found, 1: name, 2: equals, 3: value, index } of text.slice(start, end).matchAll(LOOSE_ATTRIBUTE)) {
      const valueEnd = start + index + found.length;
      if (/["']/.test(text[start + index - 1]))
        replace(start + index, "", " ", `A space was put before the attribute "${name}".`);
      if (equals === undefined)
        replace(valueEnd, "", `="${name}"`, `The attribute "${name}" has no value, and was given its name.`);
      else if (/^["']/.test(value)) repairCharacters(valueEnd - value.length, valueEnd, SUSPECT_IN_VALUE);
      else {
        const mark = value.includes('"') ? "'" : '"';
        replace(valueEnd - value.length, "", mark, `The value of "${name}" was put in quotes.`);
        repairCharacters(valueEnd - value.length, valueEnd, SUSPECT_IN_VALUE);
        replace(valueEnd, "", mark, "");
      }
    }
  };

  // Text is what lies between the other tokens. End tags hold nothing to repair, so they pass as part of it.
  let textStart = 0;
  const passToken = (start = parser.startTagPosition - 1, end = parser.position): void => {
    repairCharacters(textStart, start, SUSPECT);
    textStart = end;
  };
  parser.onopentag = ({ name }) => {
    passToken();
    repairTag(parser.startTagPosition + name.length, parser.position);
  };
  parser.oncomment = () => passToken(undefined, parser.position + 1);
  parser.onclosecdata = () => passToken();
  parser.onprocessinginstruction = () => passToken();
  parser.ondoctype = (doctype) => {
    for (const [, name] of doctype.matchAll(/<!ENTITY\s+([^\s%]+)/g)) declared.add(name);
    textStart = parser.position;
  };
  parser.write(text);
  passToken(text.length);

  const blank = /^(\uFEFF?)(\s+)<\?xml\s/.exec(text);
  if (blank) replace(blank[1].length, blank[2], "", "White space before the XML declaration was removed.");
  for (const { 0: char, index } of text.matchAll(FORBIDDEN))
    replace(index, char, standIn, `XML does not allow ${codePointName(char)}. It became "${standIn}".`);
  return repairs;
}
