// A regular expression with counts, as an automaton. It serves content models, whose terms are elements, and patterns, whose
// terms are classes of characters. A state is the last term that was matched. A count is a number beside the state, and is never
// written out, so `maxOccurs="100000"` and `.{0,100000}` cost no more than a count of 2.

export type Expression<T> =
  | { readonly min: number; readonly max: number; readonly term: T }
  | {
      readonly min: number;
      readonly max: number;
      readonly kind: "sequence" | "choice" | "all";
      readonly parts: readonly Expression<T>[];
    };

/** A way from one term to the next. */
export interface Edge<T> {
  readonly to: Position<T>;
  /** How many counts, from the outside in, go on. The others end, and must have reached their minimum. */
  readonly kept: number;
  /** Whether it starts the expression that has the last of the kept counts once more. */
  readonly repeats: boolean;
}

/** Picks the terms that take one symbol. A term with a key takes only the symbol with that key. */
export interface Wanted<T> {
  readonly key: string;
  takes(term: T): boolean;
}

/** The key of the one symbol that a term takes, or undefined if it takes several. */
export type KeyOf<T> = (term: T) => string | undefined;

/** A group with more parts than this finds those that a symbol can start by an index, and not by asking each. */
const MOST_UNINDEXED = 8;
const NONE: readonly never[] = [];

/** The first place in an ascending list whose number is at least `least`. */
function firstFrom(numbers: readonly number[], least: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A term or a group in its expression. */
export class Position<T> {
  readonly term: T | undefined;
  readonly parts: readonly Position<T>[] = NONE;
  readonly isEmptiable: boolean;
  readonly min: number;
  readonly max: number;
  /** The positions with a count, from the top down to this one. */
  readonly counted: readonly Position<T>[];
  /** For those who walk the automaton, to keep the edges that they have asked for. */
  cache: unknown;
  private ends: boolean | undefined;
  private readonly isSequence: boolean;
  /** The indexes of the parts of a sequence that cannot be empty. */
  private readonly required: readonly number[] = NONE;
  /** By key: the indexes of the parts that can start with it. Those under undefined must be asked. */
  private byKey: Map<string | undefined, number[]> | undefined;

  constructor(
    expression: Expression<T>,
    private readonly keyOf: KeyOf<T>,
    readonly parent?: Position<T>,
    private readonly index = 0,
  ) {
    const { min, max } = expression;
    const hasCount = min > 1 || (max > 1 && Number.isFinite(max));
    this.counted = hasCount ? [...(parent?.counted ?? NONE), this] : (parent?.counted ?? NONE);
    this.isSequence = "kind" in expression && expression.kind !== "choice";
    this.isEmptiable = min === 0;
    if ("term" in expression) this.term = expression.term;
    else {
      this.parts = expression.parts.map((part, at) => new Position(part, keyOf, this, at));
      const required = [...this.parts.keys()].filter((at) => !this.parts[at].isEmptiable);
      this.isEmptiable ||= this.isSequence ? required.length === 0 : required.length < this.parts.length;
      if (this.isSequence) this.required = required;
    }
    // Repetitions that hold nothing make up for any minimum.
    this.min = this.isEmptiable ? 0 : min;
    this.max = max;
  }

  /** Whether the whole expression can end after this term, as far as the counts allow. */
  get isLast(): boolean {
    this.ends ??= !this.parent || ((this.parent.required.at(-1) ?? -1) <= this.index && this.parent.isLast);
    return this.ends;
  }

  /** The edges that lead on from this term: all of them, or those to the terms that are `wanted`. */
  edges(wanted?: Wanted<T>): Edge<T>[] {
    const edges: Edge<T>[] = [];
    for (let at: Position<T> | undefined = this; at; at = at.parent) {
      const { parent, index, counted } = at;
      const repeats = counted.at(-1) === at;
      if (at.max > 1) at.eachFirst(wanted, (to) => edges.push({ to, kept: counted.length, repeats }));
      if (!parent?.isSequence) continue;
      const canPass = parent.eachFirstFrom(index + 1, wanted, (to) =>
        edges.push({ to, kept: parent.counted.length, repeats: false }),
      );
      if (!canPass) break;
    }
    return edges;
  }

  /** Visits the terms that it can start with. */
  private eachFirst(wanted: Wanted<T> | undefined, visit: (leaf: Position<T>) => unknown): void {
    if (this.term === undefined) this.eachFirstFrom(0, wanted, visit);
    else if (!wanted || wanted.takes(this.term)) visit(this);
  }

  /** The same for its parts from one on. It tells whether all of those can be empty. */
  private eachFirstFrom(start: number, wanted: Wanted<T> | undefined, visit: (leaf: Position<T>) => unknown): boolean {
    const stop = this.required[firstFrom(this.required, start)] as number | undefined;
    const last = stop ?? this.parts.length - 1;
    if (!wanted || last - start < MOST_UNINDEXED)
      for (let at = start; at <= last; at++) this.parts[at].eachFirst(wanted, visit);
    else {
      const lists = [wanted.key, undefined].map((key) => this.indexes().get(key) ?? NONE);
      const found = new Set(lists.flatMap((list) => list.slice(firstFrom(list, start), firstFrom(list, last + 1))));
      for (const at of [...found].sort((a, b) => a - b)) this.parts[at].eachFirst(wanted, visit);
    }
    return stop === undefined;
  }

  private indexes(): Map<string | undefined, number[]> {
    if (this.byKey) return this.byKey;
    const byKey = new Map<string | undefined, number[]>();
    for (const [at, part] of this.parts.entries())
      part.eachFirst(undefined, ({ term }) => {
        const key = this.keyOf(term as T);
        const list = byKey.get(key);
        if (!list) byKey.set(key, [at]);
        else if (list.at(-1) !== at) list.push(at);
      });
    this.byKey = byKey;
    return byKey;
  }
}

/** The state before the first symbol. It is an empty group in front of the whole expression. */
export function startOf<T>(expression: Expression<T>, keyOf: KeyOf<T>): Position<T> {
  const nothing: Expression<T> = { kind: "sequence", min: 1, max: 1, parts: [] };
  return new Position({ ...nothing, parts: [nothing, expression] }, keyOf).parts[0];
}
