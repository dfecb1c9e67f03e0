// The parts of a prolog as spans of the text. The scanner reports what they say, and not where they are.

import type { Span } from "../edit/source-tag.js";

const TOKEN = /<!--.*?-->|<\?.*?\?>|<!DOCTYPE|<(?!!)|"[^"]*"|'[^']*'|[[\]>]/gs;

/** The XML declaration, the DOCTYPE, and the comments and instructions outside of it, up to the root. */
export function prologOf(text: string): Span[] {
  const parts: Span[] = [];
  let doctype: number | undefined;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === "<") break;
    const end = index + token.length;
    depth += Number(token === "[") - Number(token === "]");
    if (token === "<!DOCTYPE") doctype = index;
    else if (doctype === undefined) parts.push({ start: index, end });
    else if (token === ">" && depth === 0) {
      parts.push({ start: doctype, end });
      doctype = undefined;
    }
  }
  return parts;
}

export function doctypeIn(text: string): Span | undefined {
  return prologOf(text).find(({ start }) => text.startsWith("<!DOCTYPE", start));
}
