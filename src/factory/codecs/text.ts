import { isPastLimit } from "../../errors/within-stack.js";
import { listOf } from "../../errors/wording.js";
import { isBlank, isNcName } from "../../xmlio/chars.js";
import { collapsed, splitTokens, trimmed } from "../../xmlio/white-space.js";
import { type Codec, codec, identityOf, invalid, withParts } from "./codec.js";

/**
 * The text as it is. Nothing is trimmed, and nothing is guessed to be a number. It is the default type of every field.
 *
 * @example
 * ```ts
 * const Agent = x.object({ number: x.attribute(x.string) });
 * x.mapper("agent", Agent).read(`<agent number="007"/>`); // → { number: "007" }
 * ```
 */
export const string: Codec<string> = codec({
  name: "string",
  parse: (text) => text,
  format: (value) => (typeof value === "string" ? value : invalid(value, "a string")),
});

/**
 * A string that is written as a CDATA section. It reads any text.
 *
 * @example
 * ```ts
 * const rules = x.mapper("rule", x.object({ script: x.text(x.cdata) }));
 * rules.write({ script: "a < b" }, { declaration: false }); // → "<rule><![CDATA[a < b]]></rule>\n"
 * ```
 */
export const cdata: Codec<string> = /* @__PURE__ */ codec({ ...string, cdata: true });

/**
 * The same simple type, where text that is empty or only white space is no error. It reads as null, or as absent.
 *
 * @example
 * ```ts
 * const Person = x.object({ age: x.attribute(x.emptyAs(x.int, null)) });
 * x.mapper("person", Person).read(`<person age=""/>`); // → { age: null }
 * ```
 */
export function emptyAs<T>(base: Codec<T>, empty: null): Codec<T | null>;
export function emptyAs<T>(base: Codec<T>, empty: undefined): Codec<T>;
export function emptyAs(base: Codec, empty: null | undefined): Codec {
  const { check } = base;
  return codec<unknown>({
    ...withParts(base, { takesNull: empty === null }),
    parse: (text, scope) => (isBlank(text) ? empty : base.parse(text, scope)),
    format: (value) => (value === empty ? "" : base.format(value)),
    check: check && ((value, text) => (value === empty ? undefined : check(value, text))),
  });
}

/**
 * Text whose white space is trimmed, and collapsed to single spaces.
 *
 * @example
 * ```ts
 * const City = x.object({ name: x.attribute(x.token) });
 * x.mapper("city", City).read(`<city name=" New   York "/>`); // → { name: "New York" }
 * ```
 */
export const token: Codec<string> = codec({ ...string, parse: collapsed });

/**
 * An `xs:ID`. Some tools write ids that are no XML names, such as "1st". Those are kept, with a warning.
 *
 * @example
 * ```ts
 * const Task = x.object({ id: x.attribute(x.id).key() });
 * x.mapper("task", Task).read(`<task id="pack"/>`); // → { id: "pack" }
 * ```
 */
export const id: Codec<string> = codec({
  ...string,
  parse: trimmed,
  severity: "warning",
  check: (value) => (isNcName(value) ? undefined : "An id must be an XML name without a colon."),
});

const NAME_KINDS = {
  NCName: [isNcName, "It must be an XML name without a colon."],
  Name: [(text: string) => isNcName(text.replaceAll(":", "_")), "It must be an XML name."],
  NMTOKEN: [
    (text: string) => text !== "" && isNcName(`_${text.replaceAll(":", "_")}`),
    "It must be of name characters.",
  ],
} as const;

/**
 * A string that must be one of XML's kinds of name: a "Name", an "NCName" (which has no colon) or an "NMTOKEN".
 *
 * @example
 * ```ts
 * const Field = x.object({ name: x.attribute(x.xmlName("NCName")) });
 * x.mapper("field", Field).read(`<field name="first-name"/>`); // → { name: "first-name" }
 * ```
 */
export function xmlName(kind: keyof typeof NAME_KINDS): Codec<string> {
  const [isValid, rule] = NAME_KINDS[kind];
  return codec({ ...token, check: (value) => (isValid(value) ? undefined : rule) });
}

/**
 * A boolean with your own words for true and for false. The first of each list is written.
 *
 * @example
 * ```ts
 * const Job = x.object({ enabled: x.attribute(x.flag(["yes", "on"], ["no", "off"])) });
 * x.mapper("job", Job).read(`<job enabled="on"/>`); // → { enabled: true }
 * ```
 */
export function flag(truthy: readonly string[], falsy: readonly string[]): Codec<boolean> {
  const values = new Map([
    ...truthy.map((word) => [word, true] as const),
    ...falsy.map((word) => [word, false] as const),
  ]);
  return codec({
    name: "boolean",
    parse: (text) => values.get(text) ?? values.get(trimmed(text)) ?? invalid(text, `one of ${listOf(values.keys())}`),
    format: (value) => (typeof value === "boolean" ? (value ? truthy : falsy)[0] : invalid(value, "true or false")),
  });
}

/**
 * A boolean. It reads "true", "false", "1" and "0".
 *
 * @example
 * ```ts
 * const Job = x.object({ enabled: x.attribute(x.boolean) });
 * x.mapper("job", Job).read(`<job enabled="1"/>`); // → { enabled: true }
 * ```
 */
export const boolean: Codec<boolean> = flag(["true", "1"], ["false", "0"]);

/**
 * One of some strings, typed as their union. White space around and in the text is collapsed, unless it is `exact`.
 *
 * @example
 * ```ts
 * const Shirt = x.object({ size: x.attribute(x.enum(["S", "M", "L"])) });
 * x.mapper("shirt", Shirt).read(`<shirt size="M"/>`); // → { size: "M" }
 * ```
 */
export function enumeration<const V extends string>(
  choices: readonly V[],
  { exact = false }: { exact?: boolean } = {},
): Codec<V> {
  const values = new Map<unknown, V>(choices.map((choice) => [choice, choice]));
  const refuse = (found: unknown): never => invalid(found, `one of ${listOf(choices)}`);
  return codec({
    name: "enum",
    choices,
    parse: (text) => values.get(text) ?? (exact ? undefined : values.get(collapsed(text))) ?? refuse(text),
    format: (value) => values.get(value) ?? refuse(value),
  });
}

/** Values separated by white space, as in `sizes="8 10 12"`. */
export function tokenList(item: Codec): Codec<unknown[]> {
  const { check, prefixes } = item;
  const list = codec<unknown[]>({
    name: "tokens",
    parse: (text, scope) => splitTokens(text).map((part) => item.parse(part, scope)),
    format: (values) => joinTokens(values, (value) => item.format(value)),
    identity: (values) => values.map((value) => identityOf(item, value)).join(" "),
    prefixes: prefixes && ((values) => Object.fromEntries(values.flatMap((value) => Object.entries(prefixes(value))))),
    check:
      check &&
      ((values, text) =>
        splitTokens(text)
          .map((part, index) => check(values[index], part))
          .find(Boolean)),
  });
  return withParts(list, { item });
}

export function joinTokens(values: unknown, format: (value: unknown) => string): string {
  if (!Array.isArray(values)) invalid(values, "an array");
  return values
    .map(format)
    .map((text) => (/^[^ \t\r\n]+$/.test(text) ? text : invalid(text, "a token without white space")))
    .join(" ");
}

type Conversion = { member: Codec; value: unknown; text: string };

/**
 * The first of several simple types that accepts the text, or on writing, the value.
 *
 * @example
 * ```ts
 * const Rule = x.object({ max: x.attribute(x.union(x.int, x.enum(["unbounded"]))) });
 * x.mapper("rule", Rule).read(`<rule max="3"/>`); // → { max: 3 }
 * ```
 */
export function union<const C extends readonly Codec[]>(...members: C): Codec<C[number]["~value"]> {
  /** Of the members that do not refuse a text or a value, the first whose rules it obeys, with what that made of it. */
  const choose = (input: unknown, convert: (member: Codec) => Conversion, isWriting: boolean): Conversion => {
    let unchecked: Conversion | undefined;
    for (const member of members) {
      try {
        const result = convert(member);
        if (!isWriting && result.value === undefined) continue;
        if (member.check?.(result.value, result.text) === undefined) return result;
        if (isWriting) unchecked ??= result;
      } catch (error) {
        // The next member may take it, unless it is not known whether this one does.
        if (isPastLimit(error)) throw error;
      }
    }
    if (unchecked) return unchecked;
    const expected = members.map(({ name, choices }) => (choices ? listOf(choices.map(String)) : `a valid ${name}`));
    return invalid(input, expected.join(" or "));
  };
  // A value that breaks the rules of all is still written, as it is for a single type.
  const chosen = (value: unknown): Conversion =>
    choose(value, (member) => ({ member, value, text: member.format(value) }), true);
  const either = codec({
    name: "union",
    parse: (text, scope) => choose(text, (member) => ({ member, value: member.parse(text, scope), text }), false).value,
    format: (value) => chosen(value).text,
    identity: (value) => identityOf(chosen(value).member, value),
    prefixes: members.some(({ prefixes }) => prefixes)
      ? (value) => chosen(value).member.prefixes?.(value) ?? {}
      : undefined,
  });
  return withParts(either, { members });
}
