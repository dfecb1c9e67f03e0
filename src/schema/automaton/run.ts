// Follows a sequence of symbols through an automaton, in time linear in their number.

import { PropbindError } from "../../errors/propbind-error.js";
import type { Edge, Position } from "./positions.js";

/**
 * One way to have matched so far. For each count around its position, `left` has two numbers: the fewest and the most further
 * repetitions that it allows. A range stands for several ways at once, which is what keeps nested counts cheap.
 */
interface Thread<T> {
  at: Position<T>;
  left: number[];
}

/** How much a run may compare its threads: this much at first, and that much more for each symbol. */
const FIRST_BUDGET = 1_000_000;
const BUDGET_PER_SYMBOL = 300;

/** Whether the counts from one on have all reached their minimum. */
function mayEndFrom<T>({ at, left }: Thread<T>, first: number): boolean {
  for (let count = first; count < at.counted.length; count++) if (left[2 * count] > 0) return false;
  return true;
}

function isOpen<T>(thread: Thread<T>, { kept, repeats }: Edge<T>): boolean {
  return (!repeats || thread.left[2 * kept - 1] > 0) && mayEndFrom(thread, kept);
}

function follow<T>(thread: Thread<T>, { to, kept, repeats }: Edge<T>): void {
  const { left } = thread;
  if (repeats) {
    if (left[2 * kept - 2] > 0) left[2 * kept - 2]--;
    left[2 * kept - 1]--;
  }
  for (let count = kept; count < to.counted.length; count++) {
    left[2 * count] = Math.max(to.counted[count].min - 1, 0);
    left[2 * count + 1] = to.counted[count].max - 1;
  }
  thread.at = to;
}

/** Whether all that can follow with the counts `b` can follow with `a` too. */
function covers(a: number[], b: number[]): boolean {
  for (let i = 0; i < a.length; i += 2) if (a[i] > b[i] || a[i + 1] < b[i + 1]) return false;
  return true;
}

/** Widens `a` to stand for `b` too, if they differ in one count only, and its two ranges touch. */
function join(a: number[], b: number[]): boolean {
  let differing = -1;
  for (let i = 0; i < a.length; i += 2) {
    if (a[i] === b[i] && a[i + 1] === b[i + 1]) continue;
    if (differing >= 0 || a[i] > b[i + 1] + 1 || b[i] > a[i + 1] + 1) return false;
    differing = i;
  }
  a[differing] = Math.min(a[differing], b[differing]);
  a[differing + 1] = Math.max(a[differing + 1], b[differing + 1]);
  return true;
}

/** A subclass knows the current symbol, and gives the edges that take it. */
export abstract class Run<T, E extends Edge<T>> {
  protected threads: Thread<T>[] = [];
  private budget = 0;

  /** Names what is being matched in an error, as "The pattern". */
  protected abstract readonly subject: string;

  protected abstract edgesFrom(position: Position<T>): readonly E[];

  /** Of two edges that both take the symbol, the one that `advance` gives. */
  protected preferred(first: E, _second: E): E {
    return first;
  }

  /** A run can be used again and again. */
  protected restart(start: Position<T>): void {
    if (this.threads.length !== 1) this.threads = [{ at: start, left: [] }];
    this.threads[0].at = start;
    this.budget = FIRST_BUDGET;
  }

  /** Goes on at a term as if all before it had been there. */
  protected skipTo(at: Position<T>): void {
    const left = at.counted.flatMap(({ min, max }, count) =>
      at.counted[count] === at ? [Math.max(min - 1, 0), max - 1] : [0, max - Math.max(min, 1)],
    );
    this.threads = [{ at, left }];
  }

  /** Moves past the current symbol. If nothing takes it, it stays where it is, and gives undefined. */
  protected advance(): E | undefined {
    const thread = this.threads[0];
    const edges = this.edgesFrom(thread.at);
    if (this.threads.length > 1 || edges.length > 1) return this.advanceAll();
    const edge = edges.length > 0 ? edges[0] : undefined;
    if (edge === undefined || !isOpen(thread, edge)) return undefined;
    follow(thread, edge);
    return edge;
  }

  mayEnd(): boolean {
    const { threads } = this;
    for (let i = 0; i < threads.length; i++) if (threads[i].at.isLast && mayEndFrom(threads[i], 0)) return true;
    return false;
  }

  /** The terms that could come next. */
  expected(): T[] {
    const terms = new Set<T>();
    for (const thread of this.threads) {
      const edges = thread.at.edges();
      for (const edge of edges) if (isOpen(thread, edge)) terms.add(edge.to.term as T);
      // One thread costs at most the size of the expression. Many would cost its square.
      if (thread !== this.threads[0]) this.spend(edges.length);
    }
    return [...terms];
  }

  private advanceAll(): E | undefined {
    const next = new Map<Position<T>, Thread<T>[]>();
    let taken: E | undefined;
    this.budget += BUDGET_PER_SYMBOL;
    for (const thread of this.threads)
      for (const edge of this.edgesFrom(thread.at)) {
        this.spend(1);
        if (!isOpen(thread, edge)) continue;
        taken = taken ? this.preferred(taken, edge) : edge;
        const moved = { at: thread.at, left: edge.kept === 0 ? [] : thread.left.slice(0, 2 * edge.kept) };
        follow(moved, edge);
        const rivals = next.get(edge.to);
        if (rivals) this.add(rivals, moved);
        else next.set(edge.to, [moved]);
      }
    if (!taken) return undefined;
    this.threads = [];
    for (const rivals of next.values()) for (const thread of rivals) this.threads.push(thread);
    return taken;
  }

  /** Adds a thread to those at its position, unless another covers it. Those that it covers or can stand for go. */
  private add(threads: Thread<T>[], thread: Thread<T>): void {
    for (let i = threads.length - 1; i >= 0; i--) {
      const { left } = threads[i];
      this.budget--;
      if (covers(left, thread.left)) return;
      const isCovered = covers(thread.left, left);
      if (!isCovered && !join(thread.left, left)) continue;
      threads.splice(i, 1);
      // It is wider now, and may cover one that it has passed.
      if (!isCovered) i = threads.length;
    }
    threads.push(thread);
  }

  private spend(steps: number): void {
    this.budget -= steps;
    if (this.budget >= 0) return;
    throw new PropbindError(
      "limit-exceeded",
      `${this.subject} can match this in too many ways at once, so it is not known whether it is valid. The limit is ${BUDGET_PER_SYMBOL} steps for each character or element, beyond the first ${FIRST_BUDGET}.`,
    );
  }
}
