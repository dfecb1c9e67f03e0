import { listOf } from "../../errors/wording.js";
import { isBlank, isNcName } from "../../xmlio/chars.js";
import { type Codec, type Reference, type Takes, type Typed, typed } from "../model.js";
import { codec, invalid, splitTokens } from "./codec.js";

/** The text as it is. Nothing is trimmed, and nothing is guessed to be a number. */
export const string: Codec<string> = codec({
  name: "string",
  parse: (text) => text,
  format: (value) => (typeof value === "string" ? value : invalid(value, "a string")),
});

/** A string that an element holds as a CDATA section. It reads any text. */
export const cdata: Codec<string> = /* @__PURE__ */ codec({ ...string, cdata: true });

/** The same codec, with another value for text that is empty or only white space: null, or absence. */
export function emptyAs<T>(base: Codec<T>, empty: null): Codec<T | null>;
export function emptyAs<T>(base: Codec<T>, empty: undefined): Codec<T>;
export function emptyAs(base: Codec, empty: null | undefined): Codec {
  const { check } = base;
  return codec<unknown>({
    ...base,
    parse: (text, scope) => (isBlank(text) ? empty : base.parse(text, scope)),
    format: (value) => (value === empty ? "" : base.format(value)),
    check: check && ((value, text) => (value === empty ? undefined : check(value, text))),
  });
}

/** Text whose white space is trimmed, and collapsed to single spaces. */
export const token: Codec<string> = codec({ ...string, parse: (text) => splitTokens(text).join(" ") });

/** An `xs:ID`. Tools write ids that are no XML names, so those are kept, with a warning. */
export const id: Codec<string> = codec({
  ...string,
  severity: "warning",
  check: (value) => (isNcName(value) ? undefined : "An id must be an XML name without a colon."),
});

/** A boolean with its own words. The first of each kind is written. */
export function flag(truthy: readonly string[], falsy: readonly string[]): Codec<boolean> {
  const values = new Map([
    ...truthy.map((word) => [word, true] as const),
    ...falsy.map((word) => [word, false] as const),
  ]);
  return codec({
    name: "boolean",
    parse: (text) => values.get(text) ?? values.get(text.trim()) ?? invalid(text, `one of ${listOf(values.keys())}`),
    format: (value) => (typeof value === "boolean" ? (value ? truthy : falsy)[0] : invalid(value, "true or false")),
  });
}

export const boolean: Codec<boolean> = flag(["true", "1"], ["false", "0"]);

export function enumeration<const V extends string>(choices: readonly V[]): Codec<V> {
  const values = new Map<unknown, V>(choices.map((choice) => [choice, choice]));
  const refuse = (found: unknown): never => invalid(found, `one of ${listOf(choices)}`);
  return codec({
    name: "enum",
    choices,
    parse: (text) => values.get(text) ?? values.get(token.parse(text)) ?? refuse(text),
    format: (value) => values.get(value) ?? refuse(value),
  });
}

/** Values, or references, separated by white space. */
export function tokens<T>(item: Typed<T> & { readonly kind: "reference" }): Reference<T[]> & Takes<readonly T[]>;
export function tokens<T = string>(item?: Codec<T>): Codec<T[]>;
export function tokens(type: object = string): Codec<unknown[]> | Reference<unknown[]> {
  const item = type as Codec | Reference;
  if (item.kind === "reference") return typed<Reference<unknown[]>>({ ...item, many: true });
  const { check } = item;
  return codec<unknown[]>({
    name: "tokens",
    parse: (text, scope) => splitTokens(text).map((part) => item.parse(part, scope)),
    format: (values) => joinTokens(values, (value) => item.format(value)),
    check:
      check &&
      ((values, text) =>
        splitTokens(text)
          .map((part, index) => check(values[index], part))
          .find(Boolean)),
  });
}

export function joinTokens(values: unknown, format: (value: unknown) => string): string {
  if (!Array.isArray(values)) invalid(values, "an array");
  return values
    .map(format)
    .map((text) => (/^[^ \t\r\n]+$/.test(text) ? text : invalid(text, "a token without white space")))
    .join(" ");
}

/** The first of several codecs that takes the text, or the value. */
export function union<const C extends readonly Codec[]>(...members: C): Codec<C[number]["~value"]> {
  const first = <R>(input: unknown, attempt: (member: Codec) => R | undefined): R => {
    for (const member of members) {
      try {
        const result = attempt(member);
        if (result !== undefined) return result;
      } catch {
        // The next member may take it.
      }
    }
    return invalid(
      input,
      members.map(({ name, choices }) => (choices ? listOf(choices.map(String)) : `a valid ${name}`)).join(" or "),
    );
  };
  return codec({
    name: "union",
    parse: (text, scope) =>
      first(text, (member) => {
        const value = member.parse(text, scope);
        return member.check?.(value, text) === undefined ? value : undefined;
      }),
    format: (value) => first(value, (member) => member.format(value)),
  });
}
