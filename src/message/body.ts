import { PropbindError } from "../errors/index.js";
import { describeValue } from "../errors/wording.js";
import { refuseUnread } from "../wire/models/unread.js";

/** Where a value goes that is given no name. */
export const DEFAULT_LOCATION = "org.jboss.soa.esb.message.defaultEntry";

/** The name in a body under which bytes go, by JBossESB's convention. */
export const BYTES_LOCATION = "org.jboss.soa.esb.message.payload.bytes";

/** A name that a computation left null must not quietly mean the default location. */
function checked(name: unknown): string {
  if (typeof name === "string") return name;
  throw new PropbindError("invalid-argument", `A name in a body must be a string, not ${describeValue(name)}.`);
}

/** The payload of a message: values by name, in the order in which they were first added. */
export class Body implements Iterable<[name: string, value: unknown]> {
  static readonly DEFAULT_LOCATION = DEFAULT_LOCATION;
  static readonly BYTES_LOCATION = BYTES_LOCATION;
  private values = new Map<string, unknown>();

  /** A name stands once: adding it again replaces its value. */
  add(...args: [value: unknown] | [name: string, value: unknown]): this {
    this.values.set(args.length === 1 ? DEFAULT_LOCATION : checked(args[0]), args.at(-1));
    return this;
  }

  /** Null if there is no such value. It throws for a model that has arrived without its mapper. */
  get<T = unknown>(...args: [] | [name: string]): T | null {
    const name = args.length === 0 ? DEFAULT_LOCATION : checked(args[0]);
    return refuseUnread(this.peek(name) as T | null);
  }

  /** @internal The same for a value that is only passed on. */
  peek(name: string): unknown {
    return this.values.has(name) ? this.values.get(name) : null;
  }

  has(name: string): boolean {
    return this.values.has(checked(name));
  }

  /** Gives the value, or null if there was none. */
  remove(name: string): unknown {
    const value = this.peek(checked(name));
    this.values.delete(name);
    return value;
  }

  getNames(): string[] {
    return [...this.values.keys()];
  }

  /** Adds all of `other`. Where both have a name, `other` wins. */
  merge(other: Body): this {
    for (const [name, value] of other) this.values.set(name, value);
    return this;
  }

  /** Takes on the content of `other` in place of its own. The two stay apart afterwards. */
  replace(other: Body): this {
    this.values = new Map(other);
    return this;
  }

  [Symbol.iterator](): IterableIterator<[string, unknown]> {
    return this.values.entries();
  }

  /** @deprecated Use `get(BYTES_LOCATION)`. */
  getByteArray(): Uint8Array | null {
    return this.get(BYTES_LOCATION);
  }

  /** @deprecated Use `add(BYTES_LOCATION, bytes)`. */
  setByteArray(bytes: Uint8Array): void {
    this.add(BYTES_LOCATION, bytes);
  }

  /** @deprecated Use `get(BYTES_LOCATION)`. */
  getContents(): Uint8Array | null {
    return this.get(BYTES_LOCATION);
  }

  /** @deprecated Use `add(BYTES_LOCATION, bytes)`. */
  setContents(bytes: Uint8Array): void {
    this.add(BYTES_LOCATION, bytes);
  }
}
