// XML that is added to a document is written as its user wrote it: with its CDATA sections and its references.

import type { XmlElement } from "../tree.js";

const sourceTexts = new WeakMap<object, Map<string, string>>();

/** Notes that a text of a new element is to be written as `source`, as "a < b" may be as `<![CDATA[a < b]]>`. */
export function noteSourceText(element: XmlElement, text: string, source: string): void {
  sourceTexts.set(element, (sourceTexts.get(element) ?? new Map()).set(text, source));
}

export function sourceTextOf(element: unknown, text: string): string | undefined {
  return sourceTexts.get(element as object)?.get(text);
}
