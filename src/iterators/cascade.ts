import { PropbindError } from "../errors/propbind-error.js";
import { isPlainObject } from "./members.js";
import { extendPath } from "./path-syntax.js";

/** Yield the keys of maps. */
export const KEY = 0;
/** Yield the values of maps, at any depth. */
export const VALUE = -1;

/** What a hook returns for a value that is to be yielded whole. */
export const LEAF: unique symbol = Symbol.for("propbind.leaf");

/** Gives the members of a value of your own type, `LEAF` to yield it whole, or nothing to have it treated as usual. */
export type CustomIterator = (
  value: unknown,
  mode: number,
) => Iterable<unknown> | Iterator<unknown> | typeof LEAF | null | undefined;

interface Level {
  container: unknown;
  members: Iterator<unknown>;
  /** Whether the members are a map's entries, of which the values count. */
  entries: boolean;
  /** The mode of its members. */
  mode: number;
  /** The current member's key or index, for the path of a cycle. */
  key: string | number;
  count: number;
}

function iteratorOf(source: object): Iterator<unknown> | undefined {
  if (typeof (source as Iterable<unknown>)[Symbol.iterator] === "function")
    return (source as Iterable<unknown>)[Symbol.iterator]();
  // A `next` that takes arguments is no iterator's: it belongs to an observer, say.
  const { next } = source as Iterator<unknown>;
  return typeof next === "function" && next.length === 0 ? (source as Iterator<unknown>) : undefined;
}

/**
 * A lazy iterator over the leaves of nested maps and collections. The mode is `VALUE`, `KEY`, or a number of levels to
 * pass before it yields keys.
 */
export class CascadeIterator implements IterableIterator<unknown> {
  static readonly KEY = KEY;
  static readonly VALUE = VALUE;
  private levels: Level[] = [];
  private readonly open = new Set<unknown>();
  private ahead: IteratorResult<unknown> | undefined;

  constructor(
    target: unknown = [],
    mode: number = VALUE,
    private readonly custom?: CustomIterator,
  ) {
    this.chain([target], mode);
  }

  /** Starts again, on several targets one after another. Unlike an array of them, this uses up no level. */
  chain(targets: Iterable<unknown>, mode: number = VALUE): this {
    if (!Number.isInteger(mode) || mode < VALUE)
      throw new PropbindError("invalid-argument", "The mode must be KEY, VALUE or a number of levels.");
    this.return();
    this.levels = [
      { container: undefined, members: targets[Symbol.iterator](), entries: false, mode, key: 0, count: 0 },
    ];
    return this;
  }

  hasNext(): boolean {
    this.ahead ??= this.advance();
    return !this.ahead.done;
  }

  next(): IteratorResult<unknown> {
    const result = this.ahead ?? this.advance();
    this.ahead = undefined;
    return result;
  }

  /** Ends the iteration, and those of all collections that it is in. */
  return(): IteratorResult<unknown> {
    for (const { members } of this.levels.splice(0).reverse()) members.return?.();
    this.open.clear();
    this.ahead = undefined;
    return { done: true, value: undefined };
  }

  remove(): never {
    throw new PropbindError("unsupported", "A CascadeIterator cannot remove.");
  }

  [Symbol.iterator](): this {
    return this;
  }

  /** Override this, or pass a function to the constructor, to cascade through your own types. */
  protected getCustomIterator(value: unknown, mode: number): ReturnType<CustomIterator> {
    return this.custom?.(value, mode);
  }

  private advance(): IteratorResult<unknown> {
    for (let level = this.levels.at(-1); level; level = this.levels.at(-1)) {
      const step = level.members.next();
      if (step.done) {
        this.open.delete(this.levels.pop()?.container);
        continue;
      }
      const [key, value] = level.entries ? (step.value as [unknown, unknown]) : [undefined, step.value];
      level.key = typeof key === "string" || typeof key === "number" ? key : level.count;
      level.count++;
      if (!this.descend(value, level.mode)) return { done: false, value };
    }
    return { done: true, value: undefined };
  }

  /** Enters a value, unless it is a leaf. */
  private descend(value: unknown, mode: number): boolean {
    const custom = this.getCustomIterator(value, mode);
    if (custom === LEAF) return false;
    if (this.open.has(value)) this.cycle();
    let members = custom ? iteratorOf(custom) : undefined;
    let entries = false;
    if (!members) {
      if (typeof value !== "object" || value === null || ArrayBuffer.isView(value) || value instanceof String)
        return false;
      if (!(value instanceof Map)) members = iteratorOf(value);
      if (!members) {
        if (!(value instanceof Map) && !isPlainObject(value)) return false;
        entries = mode !== KEY;
        if (value instanceof Map) members = entries ? value.entries() : value.keys();
        else members = entries ? lazyEntries(value) : Object.keys(value).values();
      }
    }
    this.levels.push({ container: value, members, entries, mode: mode > KEY ? mode - 1 : mode, key: 0, count: 0 });
    if (typeof value === "object") this.open.add(value);
    return true;
  }

  private cycle(): never {
    const path = this.levels.slice(1).reduce((so, { key }) => extendPath(so, key), "");
    this.return();
    throw new PropbindError("cycle", "This value holds itself.", { path });
  }
}

function* lazyEntries(object: Record<string, unknown>): Iterator<[string, unknown]> {
  for (const key of Object.keys(object)) yield [key, object[key]];
}

/** The leaves of `target`, lazily. A leaf alone yields itself. */
export function cascade(target: unknown, mode: number = VALUE, custom?: CustomIterator): CascadeIterator {
  return new CascadeIterator([], mode, custom).chain([target], mode);
}
