import { structuredPatch } from "diff";
import type { Hunk } from "./protocol.js";

const MOST_EDITS = 2000;
const WIDEST = 240;

/** A long line is shown from just before where it starts to differ. */
function shortened(lines: string[]): string[] {
  const [removed = "", added = ""] = ["-", "+"].map((mark) => lines.find((line) => line[0] === mark));
  let same = 1;
  while (same < removed.length && removed[same] === added[same]) same++;
  const from = same > WIDEST - 40 ? same - 40 : 1;
  return lines.map(
    (line) =>
      `${line[0]}${from > 1 ? "…" : ""}${line.slice(from, from + WIDEST).trimEnd()}${line.length > from + WIDEST ? "…" : ""}`,
  );
}

export function hunksOf(file: string, before: string, after: string): Hunk[] {
  if (before === after) return [];
  const patch = structuredPatch(file, file, before, after, undefined, undefined, {
    context: 1,
    maxEditLength: MOST_EDITS,
  });
  if (!patch) return [{ file, line: 1, lines: [` More than ${MOST_EDITS} lines differ.`] }];
  return patch.hunks.map(({ newStart, lines }) => ({
    file,
    line: newStart,
    lines: shortened(lines.filter((line) => line[0] !== "\\")),
  }));
}
