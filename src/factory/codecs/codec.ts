import { PropbindError } from "../../errors/propbind-error.js";
import { describeValue } from "../../errors/wording.js";
import type { PrefixScope } from "../../xmlio/namespaces.js";
import type { Facets } from "./facets.js";
import { type Typed, typed } from "./typed.js";

export interface CodecDefinition<T> {
  /** Names the values in messages, and picks a property editor: "string", "boolean", "integer", "number", ... */
  readonly name: string;
  /** Throws an error that says what is wrong, if the text is no such value. */
  parse(text: string, scope?: PrefixScope): T;
  /** Throws if the value is not one of these. */
  format(value: T): string;
  /** Says what rule a value breaks. Unlike a failed `parse`, this is a problem that leaves the value in place. */
  check?(value: T, text: string): string | undefined;
  /** Orders two values for the bounds of `x.restrict`, where `<` would not. NaN says that they have no order. */
  compare?(a: T, b: T): number;
  /** A text that equal values share, however they are written. Default: that of `format`. */
  identity?(value: T): string;
  /** The namespaces that the text of a value relies on, by prefix. */
  prefixes?(value: T): Record<string, string>;
  /** The severity of what `check` finds. Default: "error". */
  readonly severity?: "error" | "warning";
  /** Whether the text of an element is written as a CDATA section. */
  readonly cdata?: boolean;
  /** All its values, if they are few. */
  readonly choices?: readonly T[];
  readonly min?: number;
  readonly max?: number;
}

/** Converts between text and a simple value. */
export interface Codec<T = unknown> extends CodecDefinition<T>, Typed<T> {
  readonly kind: "codec";
  /** @internal */
  readonly parts?: CodecParts;
}

/** What a codec was built of, for those who describe its values, as a JSON Schema does. */
export interface CodecParts {
  /** Those of each `x.restrict` around it, from the inside. */
  readonly facets?: readonly Facets[];
  /** For `x.tokens`. */
  readonly item?: Codec;
  /** For `x.union`. */
  readonly members?: readonly Codec[];
  /** For `x.emptyAs` with null. */
  readonly takesNull?: boolean;
}

export function withParts<T>(base: Codec<T>, parts: CodecParts): Codec<T> {
  return { ...base, parts: { ...base.parts, ...parts } };
}

/**
 * Your own simple type: a pair of functions between text and a value. Either throws to refuse.
 *
 * @example
 * ```ts
 * const url = x.codec({ name: "a URL", parse: (text) => new URL(text), format: (value) => value.href });
 * const Link = x.object({ to: x.attribute(url) });
 * x.mapper("link", Link).read(`<link to="https://example.org/a"/>`).to?.pathname; // → "/a"
 * ```
 */
export function codec<T>(definition: CodecDefinition<T>): Codec<T> {
  return typed<Codec<T>>({ ...definition, kind: "codec" });
}

export function invalid(found: unknown, expected: string): never {
  throw new PropbindError("invalid-value", `Expected ${expected}, but found ${describeValue(found)}.`);
}

export function identityOf<T>(type: Codec<T>, value: T): string {
  return type.identity ? type.identity(value) : type.format(value);
}

/** Below 0, 0 or above 0, or NaN for values that have no order. */
export function compared<T extends number | bigint | string>(a: T, b: T): number {
  if (a < b) return -1;
  return a > b ? 1 : a >= b ? 0 : Number.NaN;
}
