import { LineIndex } from "../errors/line-index.js";
import { PropbindError } from "../errors/propbind-error.js";
import { isNcName } from "./chars.js";
import { decode, type Input } from "./encoding/decode.js";
import { type Limits, limitOf } from "./limits.js";
import { buildTree } from "./parse-xml.js";
import type { EntityOptions } from "./scan/entities.js";
import type { XmlNode } from "./tree.js";
import { escapeAttribute } from "./write/escape.js";
import { sendNodes } from "./write/sink.js";
import { type FormatOptions, XmlWriter } from "./write/writer.js";

/** The options of `parseFragment` and `writeFragment`. */
export interface FragmentOptions {
  /** The namespaces that are declared around the fragment, by prefix. "" is the default namespace. */
  prefixes?: Readonly<Record<string, string>>;
}

const DECLARATION = /^\uFEFF?(<\?xml\s[^>]*\?>)?/;

/** Reads what could be the content of an element: any number of elements, text, comments and instructions. */
export function parseFragment(input: Input, options: FragmentOptions & Limits & EntityOptions = {}): XmlNode[] {
  const { text } = decode(input, options);
  const declarations = Object.entries(options.prefixes ?? {}).map(([prefix, uri]) => {
    if (prefix !== "" && !isNcName(prefix))
      throw new PropbindError("invalid-argument", `"${prefix}" is not a valid prefix.`);
    return ` xmlns${prefix && ":"}${prefix}="${escapeAttribute(uri)}"`;
  });
  const start = `<fragment${declarations.join("")}>`;
  const [declaration] = DECLARATION.exec(text) as RegExpExecArray;
  const index = new LineIndex(text);
  const lines = {
    locate: (offset: number) =>
      index.locate(Math.min(Math.max(offset - declaration.length - start.length, 0) + declaration.length, text.length)),
  };
  const { entities, declaredEntities } = options;
  const limits = {
    entities,
    declaredEntities,
    maxDepth: limitOf(options, "maxDepth") + 1,
    maxSize: Number.POSITIVE_INFINITY,
  };
  try {
    return buildTree({ text: `${declaration}${start}${text.slice(declaration.length)}</fragment>`, lines }, limits).root
      .children;
  } catch (error) {
    if (!(error instanceof PropbindError)) throw error;
    // The element around the fragment is ours, and no part of a message.
    const reason = error.reason
      .replace(/^The end tag <\/fragment> does not match the open element (<.*>)/, "The element $1 is not closed")
      .replace("does not match the open element <fragment>", "closes nothing");
    throw new PropbindError(error.code, reason, error);
  }
}

/** Writes nodes with no declaration and no root around them. Prefixes that `options` has are not declared again. */
export function writeFragment(
  nodes: readonly XmlNode[],
  { prefixes = {}, ...format }: FragmentOptions & Pick<FormatOptions, "indent" | "newline" | "selfClosing"> = {},
): string {
  const hasText = nodes.some((node) => typeof node === "string");
  const parts = nodes.map((node) => {
    const writer = new XmlWriter({ ...format, ...(hasText && { indent: "" }), declaration: false });
    writer.startFragment(prefixes);
    sendNodes(writer, [node]);
    return writer.take();
  });
  return parts.join("");
}
