import { diffSequences, type Run } from "../xmlio/edit/sequence-diff.js";

/** The library's diff is the shortest, and takes time quadratic in the number of changed lines. It may find this many. */
const MOST_EDITS = 400;

/** A patch knows only the line feed as a line end. */
const patchLinesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+$/g) ?? [];

function changedRuns(old: string[], now: string[]): Run[] {
  const runs: Run[] = [];
  for (const run of diffSequences(old, now)) {
    const last = runs.at(-1);
    // A line of context on either side would join two runs that are this close.
    if (last && run.start - last.end <= 2) Object.assign(last, { end: run.end, to: run.to });
    else runs.push(run);
  }
  return runs;
}

function coarseDiff(file: string, old: string[], now: string[]): string {
  const marked = (mark: string, lines: string[]): string =>
    lines.map((line) => mark + (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`)).join("");
  const hunks = changedRuns(old, now).map(({ start, end, from, to }) => {
    const [lead, trail] = [old.slice(Math.max(start - 1, 0), start), old.slice(end, end + 1)];
    const range = (first: number, last: number): string =>
      `${first + 1 - lead.length},${last - first + lead.length + trail.length}`;
    const lines =
      marked(" ", lead) + marked("-", old.slice(start, end)) + marked("+", now.slice(from, to)) + marked(" ", trail);
    return `@@ -${range(start, end)} +${range(from, to)} @@\n${lines}`;
  });
  return `--- ${file}\n+++ ${file}\n${hunks.join("")}`;
}

/** A patch with one line of context, or "" for equal texts. */
export async function unifiedDiff(file: string, old: string, now: string): Promise<string> {
  if (old === now) return "";
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const options = { context: 1, headerOptions: FILE_HEADERS_ONLY, maxEditLength: MOST_EDITS };
  return (
    createTwoFilesPatch(file, file, old, now, undefined, undefined, options) ??
    coarseDiff(file, patchLinesOf(old), patchLinesOf(now))
  );
}
