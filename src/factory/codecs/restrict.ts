import { withinStack } from "../../errors/within-stack.js";
import { listOf } from "../../errors/wording.js";
import type { PrefixScope } from "../../xmlio/namespaces.js";
import { getOwn } from "../../xmlio/own-property.js";
import { collapsed, withSpacesReplaced } from "../../xmlio/white-space.js";
import { type Codec, codec, compared, identityOf, invalid, withParts } from "./codec.js";
import type { Bound, Facets } from "./facets.js";
import { digitsOf } from "./numbers.js";

/** Says what is wrong with a value, if anything. */
type Rule = (value: unknown, text: string) => string | undefined;

const BOUNDS = [
  ["min", "at least", (order: number) => order >= 0],
  ["max", "at most", (order: number) => order <= 0],
  ["above", "above", (order: number) => order > 0],
  ["below", "below", (order: number) => order < 0],
] as const;

/** The most zeros that are tried before and after a number, to meet a pattern. */
const MOST_ZEROS = 20;

function lengthOf(value: unknown): number {
  if (typeof value !== "string") return (value as unknown[]).length;
  let pairs = 0;
  for (let i = value.search(/[\uD800-\uDBFF]/); i >= 0 && i < value.length; i++)
    pairs += Number(value.charCodeAt(i) >> 10 === 0x36);
  return value.length - pairs;
}

function boundRules(base: Codec, facets: Facets): Rule[] {
  return BOUNDS.flatMap(([facet, wording, holds]): Rule[] => {
    const bound = facets[facet];
    if (bound === undefined) return [];
    const { compare } = base;
    // `String` would give a large or a tiny number an exponent, which a decimal cannot have.
    const hasExponent = typeof bound === "number" && String(bound).includes("e") && base.name === "decimal";
    const text = hasExponent
      ? bound.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: 21 })
      : String(bound);
    const limit = compare ? base.parse(text) : bound;
    const order = (value: unknown): number => (compare ? compare(value, limit) : compared(value as Bound, bound));
    return [(value) => (holds(order(value)) ? undefined : `It must be ${wording} ${bound}.`)];
  });
}

function rulesOf(base: Codec, facets: Facets, scope: PrefixScope | undefined): Rule[] {
  const { pattern, minLength = 0, maxLength, totalDigits, fractionDigits, values } = facets;
  const rules: Rule[] = [];
  if (pattern) {
    const rule = `It must match ${pattern.source.slice(0, 80)}.`;
    const matches = (text: string): boolean => withinStack("The value", () => pattern.test(text));
    rules.push((value, text) => (matches(typeof value === "string" ? value : collapsed(text)) ? undefined : rule));
  }
  if (minLength > 0)
    rules.push((value) => (lengthOf(value) < minLength ? `Its length must be at least ${minLength}.` : undefined));
  if (maxLength !== undefined)
    rules.push((value) => (lengthOf(value) > maxLength ? `Its length must be at most ${maxLength}.` : undefined));
  rules.push(...boundRules(base, facets));
  if (totalDigits !== undefined || fractionDigits !== undefined)
    rules.push((_, text) => {
      const { whole, fraction } = digitsOf(collapsed(text));
      if (whole.length + fraction.length > (totalDigits ?? Number.POSITIVE_INFINITY))
        return `It may have at most ${totalDigits} digits.`;
      const isTooFine = fraction.length > (fractionDigits ?? fraction.length);
      return isTooFine ? `It may have at most ${fractionDigits} digits after the point.` : undefined;
    });
  if (values) {
    const allowed = new Set(values.flatMap((text) => identityOfText(base, text, scope) ?? []));
    rules.push((value) => (allowed.has(identityOf(base, value)) ? undefined : `It must be one of ${listOf(values)}.`));
  }
  return rules;
}

/** Undefined for a text that is no value, which nothing can equal. */
function identityOfText(base: Codec, text: string, scope: PrefixScope | undefined): string | undefined {
  try {
    return identityOf(base, base.parse(text, scope));
  } catch {
    return undefined;
  }
}

/** The texts that mean the same boolean or number as `canonical`, the shortest first. */
function* lexicalFormsOf(value: unknown, canonical: string): Iterable<string> {
  yield canonical;
  if (typeof value === "boolean") yield value ? "1" : "0";
  if (typeof value !== "number" && typeof value !== "bigint") return;
  const [, minus = "", whole, fraction = ""] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(canonical) ?? [];
  for (let zeros = 0; whole && zeros <= MOST_ZEROS; zeros++)
    for (let before = 0; before <= zeros; before++)
      for (const sign of minus ? [minus] : ["", "+"]) {
        const digits = fraction + "0".repeat(zeros - before);
        yield `${sign}${"0".repeat(before)}${whole}${digits && "."}${digits}`;
      }
  const [mantissa, exponent] = Number(value).toExponential().split("e");
  for (let zeros = 0; exponent && zeros <= MOST_ZEROS; zeros++)
    for (const letter of "Ee") {
      const digits = (zeros > 0 && !mantissa.includes(".") ? `${mantissa}.` : mantissa) + "0".repeat(zeros);
      yield* [`${digits}${letter}${Number(exponent)}`, `${digits}${letter}${exponent}`];
    }
}

/** A pattern limits the lexical form of a value that is no string, so the canonical one may not do. */
function formMatching(base: Codec, pattern: NonNullable<Facets["pattern"]>, value: unknown): string {
  const canonical = base.format(value);
  if (typeof value === "string") return canonical;
  const meansIt = (text: string): boolean =>
    identityOfText(base, text, undefined) === identityOf(base, value) && base.check?.(value, text) === undefined;
  const digits = typeof value === "number" || typeof value === "bigint" ? String(value) : canonical;
  if (pattern.test(canonical)) return canonical;
  for (const text of lexicalFormsOf(value, digits)) if (pattern.test(text) && meansIt(text)) return text;
  return invalid(value, `a value that can be written to match ${pattern.source.slice(0, 80)}`);
}

/**
 * A simple type with XML Schema's facets: a pattern, lengths and bounds. A value that breaks one is a problem. `open`
 * still reads it, so that it can be corrected.
 *
 * @example
 * ```ts
 * const Address = x.object({ zip: x.attribute(x.restrict(x.string, { pattern: /^\d{5}$/ })) });
 * x.mapper("address", Address).open(`<address zip="123"/>`).problems[0].code; // → "invalid-value"
 * ```
 */
export function restrict<T>(base: Codec<T>, facets: Facets): Codec<T> {
  const { whenEmpty, whiteSpace, pattern, prefixes } = facets;
  const ownScope = prefixes && { lookup: (prefix: string) => getOwn(prefixes, prefix) ?? (prefix ? undefined : "") };
  const prepared = (given: string): string => {
    const text = given === "" ? (whenEmpty ?? given) : given;
    return whiteSpace === "collapse" ? collapsed(text) : whiteSpace ? withSpacesReplaced(text) : text;
  };
  const hint = (bound: Bound | undefined): number | undefined =>
    typeof bound === "number" || (bound !== undefined && base.name === "decimal") ? Number(bound) : undefined;
  const [min, max] = [hint(facets.min), hint(facets.max)];
  let rules: Rule[] | undefined;
  return codec<T>({
    ...withParts(base, { facets: [...(base.parts?.facets ?? []), facets] }),
    ...(min !== undefined && { min }),
    ...(max !== undefined && { max }),
    severity: "error",
    parse:
      whenEmpty === undefined && !whiteSpace
        ? base.parse
        : (text, scope) => base.parse(prepared(text), text === "" ? (ownScope ?? scope) : scope),
    format: pattern && base.name !== "string" ? (value) => formMatching(base, pattern, value) : base.format,
    check(value, given) {
      rules ??= rulesOf(base, facets, ownScope);
      if (rules.length === 0 && !base.check) return undefined;
      const text = prepared(given);
      let fault = base.check?.(value, text);
      for (let i = 0; i < rules.length && fault === undefined; i++) fault = rules[i](value, text);
      return fault;
    },
  });
}
