import type { Place } from "./problem.js";

const WIDTH = 100;

/** Replaces control characters, so that text from a file cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (char) => (char === "\t" ? " " : "\uFFFD"));
}

/** Gives a function that draws the line of a place in `text`, with the line before it and a caret at the column. */
export function codeFrames(text: string): (place: Place) => string {
  const lines = text.replace(/^\uFEFF/, "").split(/\r\n?|\n/);
  return ({ line, column = 1 }) => {
    if (line === undefined || line > lines.length) return "";
    const from = column > WIDTH ? column - WIDTH / 2 : 0;
    const gutter = String(line).length;
    const row = (label: number | "", content: string): string =>
      `${String(label).padStart(gutter)} | ${content}`.trimEnd();
    const shown = line > 1 && lines[line - 2] !== "" ? [line - 1, line] : [line];
    const rows = shown.map((number) => row(number, printable(lines[number - 1].slice(from, from + WIDTH))));
    return [...rows, row("", `${" ".repeat(column - 1 - from)}^`)].join("\n");
  };
}
