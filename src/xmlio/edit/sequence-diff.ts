import { longestRun } from "./longest-run.js";

/** The items from `start` to `end` of the old sequence, and those from `from` to `to` of the new one. */
export interface Run {
  start: number;
  end: number;
  from: number;
  to: number;
}

/** Each round looks between the anchors of the one before. More would find little, and could take quadratic time. */
const ROUNDS = 6;

/** The lines of a text, each with its line end. */
export function linesOf(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
}

function positionsIn<T>(items: readonly T[], start: number, end: number): Map<T, number[]> {
  const positions = new Map<T, number[]>();
  for (let i = start; i < end; i++) if (positions.get(items[i])?.push(i) === undefined) positions.set(items[i], [i]);
  return positions;
}

/** Pairs of positions, in order on both sides: of the items that each side has once, or failing those, of all. */
function anchorsIn<T>(old: readonly T[], now: readonly T[], run: Run): [number, number][] {
  const others = positionsIn(now, run.from, run.to);
  const unique: [number, number][] = [];
  const repeated: [number, number][] = [];
  for (const [item, own] of positionsIn(old, run.start, run.end)) {
    const other = others.get(item) ?? [];
    const pairs = own.length === 1 && other.length === 1 ? unique : repeated;
    for (let i = 0; i < Math.min(own.length, other.length); i++) pairs.push([own[i], other[i]]);
  }
  const pairs = unique.length > 0 ? unique : repeated.sort(([a], [b]) => a - b);
  return longestRun(pairs.map(([, position]) => position)).map((index) => pairs[index]);
}

/** The runs in which two sequences differ, in order. It is a patience diff, so its time is nearly linear. */
export function diffSequences<T>(old: readonly T[], now: readonly T[]): Run[] {
  const runs: Run[] = [];
  const refine = ({ start, end, from, to }: Run, round: number): void => {
    for (; start < end && from < to && old[start] === now[from]; start++) from++;
    for (; start < end && from < to && old[end - 1] === now[to - 1]; end--) to--;
    if (start === end && from === to) return;
    const anchors = round < ROUNDS && start < end && from < to ? anchorsIn(old, now, { start, end, from, to }) : [];
    for (const [own, other] of anchors) {
      refine({ start, end: own, from, to: other }, round + 1);
      [start, from] = [own + 1, other + 1];
    }
    if (anchors.length > 0) refine({ start, end, from, to }, round + 1);
    else runs.push({ start, end, from, to });
  };
  refine({ start: 0, end: old.length, from: 0, to: now.length }, 0);
  return runs;
}

/** The positions of the items that both sequences keep, in order. */
export function commonItems<T>(old: readonly T[], now: readonly T[]): [number, number][] {
  const pairs: [number, number][] = [];
  let own = 0;
  for (const { start, end, from } of [...diffSequences(old, now), { start: old.length, end: 0, from: now.length }]) {
    for (; own < start; own++) pairs.push([own, own + from - start]);
    own = end;
  }
  return pairs;
}
