import { longestRun } from "./longest-run.js";

/** A part of the old text, and what stands in its place in the new one. */
export interface Hunk {
  start: number;
  end: number;
  text: string;
}

/** A part of the old text and a part of the new one that stand for each other. */
interface Range {
  start: number;
  end: number;
  from: number;
  to: number;
}

const WORD = /&\w+;|\w+|[^ \n]/gu;
const ONE_WORD = /^\w+$/;

/** Each round looks for tokens that both sides have, between those that the round before has found. */
const ROUNDS = [
  { token: /[^\n]+/g, longest: Number.POSITIVE_INFINITY, exact: true },
  { token: WORD, longest: 1 << 21, exact: true },
  { token: WORD, longest: 1 << 21, exact: false },
];

const isWordPart = (char: string | undefined): boolean => char !== undefined && /[\w&;\uD800-\uDFFF]/.test(char);

/** Whether `at` lies inside a surrogate pair, or inside what may be a reference that could not be resolved. */
function splitsUnit(text: string, at: number): boolean {
  if (/[\uDC00-\uDFFF]/.test(text[at] ?? "")) return true;
  return /&[\w.-]*$/.test(text.slice(Math.max(at - 40, 0), at)) && /^[\w.-]*;/.test(text.slice(at, at + 40));
}

/**
 * The differences between two texts, in order. It pairs lines and then words, as patience diff does, so its time is
 * nearly linear however much has changed. The usual algorithm is quadratic in that.
 */
export function diffText(old: string, now: string): Hunk[] {
  const hunks: Hunk[] = [];

  /** Drops what both sides start and end with. With `words`, it drops whole words only. */
  const trim = ({ start, end, from, to }: Range, words: boolean): Range => {
    const splits = (at: number, other: number): boolean =>
      words
        ? (isWordPart(old[at - 1]) && isWordPart(old[at])) || (isWordPart(now[other - 1]) && isWordPart(now[other]))
        : splitsUnit(old, at);
    const most = Math.min(end - start, to - from);
    let head = 0;
    while (head < most && old.charCodeAt(start + head) === now.charCodeAt(from + head)) head++;
    while (head > 0 && splits(start + head, from + head)) head--;
    let tail = 0;
    while (tail < most - head && old.charCodeAt(end - 1 - tail) === now.charCodeAt(to - 1 - tail)) tail++;
    while (tail > 0 && splits(end - tail, to - tail)) tail--;
    return { start: start + head, end: end - tail, from: from + head, to: to - tail };
  };

  const refine = (whole: Range, round: number): void => {
    const range = trim(whole, round < ROUNDS.length);
    const { start, end, from, to } = range;
    if (round === ROUNDS.length || start === end || from === to) {
      if (start < end || from < to) hunks.push({ start, end, text: now.slice(from, to) });
      return;
    }
    // The fast path of the commonest edit, as from size="12" to size="14": two words have no token in common.
    if (ONE_WORD.test(old.slice(start, end)) && ONE_WORD.test(now.slice(from, to))) {
      refine(range, ROUNDS.length);
      return;
    }
    let rest = range;
    for (const anchor of anchorsIn(old, now, range, ROUNDS[round])) {
      refine({ ...rest, end: anchor.start, to: anchor.from }, round + 1);
      rest = { ...rest, start: anchor.end, from: anchor.to };
    }
    refine(rest, round + 1);
  };

  refine({ start: 0, end: old.length, from: 0, to: now.length }, 0);
  return hunks;
}

/** The nth use of a token on one side pairs with the nth on the other. `exact` asks that both use it equally often. */
function anchorsIn(
  old: string,
  now: string,
  range: Range,
  { token, longest, exact }: (typeof ROUNDS)[number],
): Range[] {
  if (Math.max(range.end - range.start, range.to - range.from) > longest) return [];
  const usesIn = (text: string, start: number, end: number): Map<string, number[]> => {
    const uses = new Map<string, number[]>();
    for (const { 0: found, index } of text.slice(start, end).matchAll(token))
      if (uses.get(found)?.push(start + index) === undefined) uses.set(found, [start + index]);
    return uses;
  };
  const theirs = usesIn(now, range.from, range.to);
  const pairs: Range[] = [];
  for (const [text, starts] of usesIn(old, range.start, range.end)) {
    const others = theirs.get(text) ?? [];
    if (exact && others.length !== starts.length) continue;
    for (let i = 0; i < Math.min(starts.length, others.length); i++)
      pairs.push({ start: starts[i], end: starts[i] + text.length, from: others[i], to: others[i] + text.length });
  }
  pairs.sort((a, b) => a.start - b.start);
  return longestRun(pairs.map(({ from }) => from)).map((position) => pairs[position]);
}
