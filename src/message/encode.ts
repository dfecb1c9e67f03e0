import { locateError, PropbindError, reasonOf } from "../errors/propbind-error.js";
import { isOverflow } from "../errors/within-stack.js";
import { describeValue } from "../errors/wording.js";
import type { Adapter } from "../factory/index.js";
import { isPlainObject } from "../iterators/members.js";
import { extendPath } from "../iterators/path-syntax.js";
import type { ModelOptions } from "../wire/models/mappers.js";
import type { Definition } from "../wire/value-syntax.js";
import { limitOf, pastLimit } from "../xmlio/limits.js";
import { ModelEncoder } from "./model-encoder.js";
import type { ModelEntry } from "./model-grammar.js";
import type { NamedValue } from "./value-grammar.js";

/** The options of `writeMessage` and `readMessage`. */
export interface MessageOptions extends ModelOptions {}

type Encoded = Definition & Record<string, unknown>;

function simple(value: unknown): Encoded | undefined {
  if (value === undefined || value === null || typeof value === "boolean") return { $element: String(value) };
  if (typeof value === "string") return { $element: "string", value };
  if (typeof value === "number") return { $element: Object.is(value | 0, value) ? "int" : "double", value };
  return typeof value === "bigint"
    ? { $element: BigInt.asIntN(64, value) === value ? "long" : "bigint", value }
    : undefined;
}

function classOf(value: unknown): unknown {
  return typeof value === "object" ? Object.getPrototypeOf(value)?.constructor : undefined;
}

/** Turns values into the elements that represent them. All that one encoder gets can share objects. */
export class ValueEncoder {
  private readonly seen = new Map<unknown, Encoded>();
  private readonly adapting = new Set<unknown>();
  private names = 0;

  private readonly modelEncoder: ModelEncoder;

  constructor(private readonly options: MessageOptions) {
    this.modelEncoder = new ModelEncoder(options);
  }

  /** The models that the values have referred to. Call it after the last value. */
  models(): ModelEntry[] {
    return this.modelEncoder.finish((value, path) => this.encode(value, path, 1));
  }

  named(values: Iterable<readonly [string, unknown]>, path: string, depth = 0): NamedValue[] {
    return Array.from(values, ([name, value]) => ({
      name,
      value: this.encode(value, extendPath(path, name), depth + 1),
    }));
  }

  private encode(value: unknown, path: string, depth: number): Encoded {
    const known = simple(value) ?? this.reference(value, path);
    if (known) return known;
    const encoded: Encoded = { $element: "" };
    try {
      const ref = this.modelRef(value, path);
      if (ref) return ref as Encoded;
      this.seen.set(value, encoded);
      if (depth > limitOf(this.options, "maxDepth"))
        throw new PropbindError("limit-exceeded", pastLimit("The nesting of values", this.options, "maxDepth"));
      return Object.assign(encoded, this.contentOf(value, path, depth));
    } catch (cause) {
      if (isOverflow(cause)) throw cause;
      throw locateError(
        cause instanceof PropbindError ? cause : new PropbindError("user-code-failed", reasonOf(cause), { cause }),
        { path },
      );
    }
  }

  private reference(value: unknown, path: string): Encoded | undefined {
    if (this.adapting.has(value))
      throw new PropbindError("cycle", "An object that an adapter makes cannot be part of its own data.", { path });
    const first = this.seen.get(value);
    if (first) first.name ??= String(++this.names);
    return first && { $element: "ref", object: first.name };
  }

  private modelRef(value: unknown, path: string): Definition | undefined {
    if (typeof value !== "object" || this.adapterOf(value)) return undefined;
    try {
      return this.modelEncoder.refer(value as object);
    } catch (error) {
      throw error instanceof PropbindError && error.path
        ? new PropbindError(error.code, error.reason, { path: `${path}.${error.path}` })
        : error;
    }
  }

  private adapterOf(value: unknown): { type: string; adapter: Adapter } | undefined {
    const { types } = this.options;
    const type = types?.nameOf(classOf(value));
    const adapter = type === undefined ? undefined : types?.entryOf(type).adapter;
    return adapter && { type: type as string, adapter };
  }

  private contentOf(value: unknown, path: string, depth: number): Encoded {
    const inner = (part: unknown, key: string | number): Encoded => this.encode(part, extendPath(path, key), depth + 1);
    const ctor = classOf(value);
    const { type, adapter } = this.adapterOf(value) ?? {};
    if (adapter) {
      this.adapting.add(value);
      const data = this.encode(adapter.write(value), path, depth + 1);
      this.adapting.delete(value);
      return { $element: "adapted", type, value: data };
    }
    if (isPlainObject(value)) {
      const fields = this.named(Object.entries(value), path, depth + 1);
      return { $element: "object", prototype: Object.getPrototypeOf(value) === null ? "none" : undefined, fields };
    }
    if (ctor === Array) {
      const list = value as unknown[];
      return {
        $element: "list",
        items: Array.from(list, (item, index) => (index in list ? inner(item, index) : { $element: "hole" })),
      };
    }
    if (ctor === Set) return { $element: "set", items: Array.from(value as Set<unknown>, inner) };
    if (ctor === Map) {
      const entries = Array.from(value as Map<unknown, unknown>, ([key, member], index) => ({
        key: { value: inner(key, index) },
        value: { value: inner(member, typeof key === "string" ? key : index) },
      }));
      return { $element: "map", entries };
    }
    if (ctor === Date) return { $element: "date", value: Number.isNaN((value as Date).getTime()) ? undefined : value };
    if (value instanceof Uint8Array) return { $element: "bytes", value };
    throw new PropbindError(
      "unwritable",
      `A message cannot hold ${describeValue(value)}. Register its class with a mapping or an adapter.`,
    );
  }
}
