// Three-way merges of sequences, such as the lines of a text. They know nothing of XML.

import { sameItems } from "../iterators/same-items.js";
import { diffSequences, linesOf } from "../xmlio/edit/sequence-diff.js";
import { lineEndIn } from "../xmlio/indentation.js";

export type Side = "ours" | "theirs";

export const SIDES = ["ours", "theirs"] as const;

/** The merge with each conflict resolved for our side, and for theirs. Without a conflict, the two are the same. */
export interface Merged<T> extends Record<Side, T> {
  isClean: boolean;
}

/** As in git, changes that overlap or touch are a conflict unless they are the same. */
export function mergeSequences<T>(base: readonly T[], sides: Record<Side, readonly T[]>): Merged<T[]> {
  const runs = SIDES.flatMap((side) => diffSequences(base, sides[side]).map((run) => ({ side, ...run })));
  runs.sort((a, b) => a.start - b.start);
  const parts: Record<Side, T[][]> = { ours: [], theirs: [] };
  /** How far each side's positions are ahead of the base's. */
  const shift = { ours: 0, theirs: 0 };
  let [copied, isClean] = [0, true];
  for (let next = 0; next < runs.length; ) {
    const { start } = runs[next];
    const before = { ...shift };
    const changed = new Set<Side>();
    let end = start;
    for (; next < runs.length && runs[next].start <= end; next++) {
      const run = runs[next];
      changed.add(run.side);
      end = Math.max(end, run.end);
      shift[run.side] = run.to - run.end;
    }
    const versions = [...changed].sort().map((side) => sides[side].slice(start + before[side], end + shift[side]));
    const [ours, theirs = ours] = versions;
    isClean &&= sameItems(ours, theirs);
    parts.ours.push(base.slice(copied, start), ours);
    parts.theirs.push(base.slice(copied, start), theirs);
    copied = end;
  }
  const [ours, theirs] = SIDES.map((side) => [...parts[side], base.slice(copied)].flat() as T[]);
  return { ours, theirs, isClean };
}

export function mergeLines(base: string, ours: string, theirs: string): Merged<string> {
  const merged = mergeSequences(linesOf(base), { ours: linesOf(ours), theirs: linesOf(theirs) });
  return { ours: merged.ours.join(""), theirs: merged.theirs.join(""), isClean: merged.isClean };
}

/** One text of two, with git's conflict markers around the lines in which they differ. */
export function withMarkers({ ours, theirs }: Record<Side, string>, size = 7): string {
  const lineEnd = lineEndIn(ours) ?? "\n";
  // A byte-order mark must stay the first character.
  const mark = ours[0] === "\uFEFF" ? ours[0] : "";
  const [own, other] = [ours, theirs].map((text) => linesOf(text.replace(/^\uFEFF/, "")));
  const block = (lines: string[]): string => lines.join("") + (/[^\r\n]$/.test(lines.at(-1) ?? "") ? lineEnd : "");
  const marker = (char: string, label = ""): string => char.repeat(size) + label + lineEnd;
  let [text, copied] = [mark, 0];
  for (const { start, end, from, to } of diffSequences(own, other)) {
    text += own.slice(copied, start).join("") + marker("<", " ours") + block(own.slice(start, end));
    text += marker("=") + block(other.slice(from, to)) + marker(">", " theirs");
    copied = end;
  }
  return text + own.slice(copied).join("");
}
