import type { LineIndex } from "../errors/line-index.js";
import { PropbindError } from "../errors/propbind-error.js";
import type { XmlHandler } from "./events.js";
import { type Limits, limitOf, pastLimit } from "./limits.js";
import { Fault } from "./scan/cursor.js";
import { parseName } from "./scan/names.js";
import { Tag } from "./scan/tag.js";

interface SaxTag {
  name: string;
  attributes: Record<string, string | { value: string }>;
}

/** What `sax.createStream(true)` gives. */
export interface SaxStream {
  on(event: string, listener: (...args: never[]) => void): unknown;
  _parser: { position: number; startTagPosition: number; write(chunk: string): unknown };
}

const ESCAPED_SPACE = /[\t\n\r]|&#(?:x0*[9ad]|0*(?:9|10|13));/gi;
const QUOTED_ATTRIBUTE = /([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g;

/** sax leaves line ends and tabs as they are. XML normalises them, but only those that are not references in `raw`. */
function normalize(value: string, raw: string, inAttribute: boolean): string {
  const lexicalForms = raw.match(ESCAPED_SPACE) ?? [];
  let next = 0;
  const isLiteral = (): boolean => (lexicalForms[next++]?.length ?? 1) === 1;
  return value.replace(/\r\n|[\t\n\r]/g, (found) => {
    const literal = [...found].map(isLiteral);
    if (literal.every(Boolean)) return inAttribute ? " " : found.replace(/\r\n?/, "\n");
    return [...found].map((char, i) => (!literal[i] ? char : inAttribute ? " " : "\n")).join("");
  });
}

/** Turns the events of a program's own sax stream into ours. It settles when the root element closes. */
export function followSax(stream: SaxStream, handler: XmlHandler, limits: Limits, lines: LineIndex): Promise<void> {
  const parser = stream._parser;
  const tag = new Tag();
  let depth = 0;
  let text = "";
  let settled = false;
  // The input since the last token, which starts at `base`.
  let raw = "";
  let base = parser.position;
  const write = parser.write.bind(parser);
  parser.write = (chunk) => {
    if (chunk !== null && !settled) {
      raw += chunk;
      lines.add(String(chunk));
    }
    return write(chunk);
  };
  /** Reports the text before the token that sax has just ended, and gives that token. */
  const takeToken = (): string => {
    const start = Math.max(parser.startTagPosition - 1 - base, 0);
    if (text !== "" && depth > 0)
      handler.text(text.includes("\r") ? normalize(text, raw.slice(0, start), false) : text, base, false);
    const token = raw.slice(start, parser.position - base);
    raw = raw.slice(parser.position - base);
    base = parser.position;
    text = "";
    return token;
  };

  return new Promise((resolve, reject) => {
    const on = <A>(event: string, listener: (argument: A) => void): unknown =>
      stream.on(event, (argument: A) => {
        try {
          if (!settled) listener(argument);
        } catch (error) {
          settled = true;
          reject(error instanceof Fault ? new PropbindError(error.code, error.message, lines.locate(error.at)) : error);
        }
      });
    const fail = (message: string, code?: Fault["code"]): never => {
      throw new Fault(message, Math.max(parser.position - 1, 0), code);
    };
    const nameOf = (name: string) => parseName(name) ?? fail(`"${name}" is not a valid name.`);
    on("opentag", ({ name, attributes }: SaxTag) => {
      const start = parser.startTagPosition - 1;
      const lexical = new Map([...takeToken().matchAll(QUOTED_ATTRIBUTE)].map((match) => [match[1], match[2]]));
      if (depth >= limitOf(limits, "maxDepth"))
        fail(pastLimit("The nesting of elements", limits, "maxDepth"), "limit-exceeded");
      tag.begin(nameOf(name), start);
      for (const [key, entry] of Object.entries(attributes)) {
        tag.add(
          nameOf(key),
          normalize(typeof entry === "string" ? entry : entry.value, lexical.get(key) ?? "", true),
          start,
          start,
        );
      }
      tag.end = parser.position;
      tag.resolve(depth++, 0);
      handler.open(tag);
    });
    on("closetag", () => {
      takeToken();
      handler.close(parser.startTagPosition - 1, parser.position);
      tag.scope.leave(--depth);
      settled = depth === 0;
      if (settled) resolve();
    });
    on("text", (part: string) => {
      text += part;
    });
    on("opencdata", takeToken);
    on("cdata", (part: string) => handler.text(part.replace(/\r\n?/g, "\n"), base, true));
    on("closecdata", takeToken);
    on("comment", takeToken);
    on("processinginstruction", takeToken);
    on("error", (error: Error) => fail(`sax refused the input: ${error.message.split("\n")[0]}.`));
    on("end", () => fail("The input ends before the root element is closed."));
  });
}
