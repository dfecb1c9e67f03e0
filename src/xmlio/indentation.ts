// The one rule for what indents a file: white space that holds a line end. The fast path's `Puller.gap` applies it to
// character codes, and a test holds the two together.

import { isBlank } from "./chars.js";

const LINE_END = /\r\n?|\n/;

/** The last line end in some white space, with the indentation after it. */
export function lineStartIn(space: string): string | undefined {
  const at = Math.max(space.lastIndexOf("\n"), space.lastIndexOf("\r"));
  return at < 0 ? undefined : space.slice(space[at] === "\n" && space[at - 1] === "\r" ? at - 1 : at);
}

export function lineEndsIn(text: string): number {
  return text.split(LINE_END).length - 1;
}

export function lineEndIn(text: string): string | undefined {
  return LINE_END.exec(text)?.[0];
}

/** The indentation of a line start. */
export function indentOf(line: string): string {
  return line.replace(LINE_END, "");
}

/** Whether a text only starts a new line. */
export function isIndent(text: string): boolean {
  return (text.charCodeAt(0) === 10 || LINE_END.test(text)) && isBlank(text);
}

/** Whether the texts before, between and after the child elements of an element only indent them. */
export function isIndentation(texts: readonly string[]): boolean {
  return texts.length > 1 && texts.every((text) => text === "" || isIndent(text));
}

/** One level of indentation, from the line starts of a parent and its child. It is "" where the child is not further in. */
export function indentStep(outer: string, inner: string): string {
  return indentOf(inner).startsWith(indentOf(outer)) ? indentOf(inner).slice(indentOf(outer).length) : "";
}
