import { listOf } from "../../errors/wording.js";
import type { Codec } from "../model.js";
import { codec } from "./codec.js";

type Bound = number | bigint | string;

/** XML Schema's facets. A bound is a number, or text such as a date, which compares as text. */
export interface Facets {
  /** Tested on the text. */
  pattern?: RegExp;
  /** Of the characters of a string, or the items of a list or of bytes. */
  minLength?: number;
  maxLength?: number;
  min?: Bound;
  max?: Bound;
  above?: Bound;
  below?: Bound;
  totalDigits?: number;
  fractionDigits?: number;
  /** The only values, as text. */
  values?: readonly string[];
  /** The text that an empty element stands for. */
  whenEmpty?: string;
}

function brokenRule(base: Codec, facets: Facets, value: unknown, text: string): string | undefined {
  const { pattern, minLength, maxLength, min, max, above, below, totalDigits, fractionDigits, values } = facets;
  if (pattern && !pattern.test(typeof value === "string" ? value : text.trim()))
    return `It must match ${pattern.source.slice(0, 80)}.`;
  if (minLength !== undefined || maxLength !== undefined) {
    const { length } = typeof value === "string" ? [...value] : (value as unknown[]);
    if (length < (minLength ?? 0)) return `Its length must be at least ${minLength}.`;
    if (length > (maxLength ?? length)) return `Its length must be at most ${maxLength}.`;
  }
  const own = value as Bound;
  if (min !== undefined && !(own >= min)) return `It must be at least ${min}.`;
  if (max !== undefined && !(own <= max)) return `It must be at most ${max}.`;
  if (above !== undefined && !(own > above)) return `It must be above ${above}.`;
  if (below !== undefined && !(own < below)) return `It must be below ${below}.`;
  if (totalDigits !== undefined || fractionDigits !== undefined) {
    const [, whole = "", fraction = ""] = /^[+-]?0*(\d*)(?:\.(\d*[1-9])?)?/.exec(text.trim()) ?? [];
    if (whole.length + fraction.length > (totalDigits ?? Number.POSITIVE_INFINITY))
      return `It may have at most ${totalDigits} digits.`;
    if (fraction.length > (fractionDigits ?? fraction.length))
      return `It may have at most ${fractionDigits} digits after the point.`;
  }
  const equals = (allowed: string): boolean =>
    base.name === "decimal"
      ? Number(allowed) === Number(value)
      : base.format(base.parse(allowed)) === base.format(value);
  return values && !values.some(equals) ? `It must be one of ${listOf(values)}.` : undefined;
}

/** A codec with more rules. A value that breaks one is a problem, and is still read. */
export function restrict<T>(base: Codec<T>, facets: Facets): Codec<T> {
  const { whenEmpty, min, max } = facets;
  return codec<T>({
    ...base,
    ...(typeof min === "number" && { min }),
    ...(typeof max === "number" && { max }),
    severity: "error",
    parse: whenEmpty === undefined ? base.parse : (text, scope) => base.parse(text === "" ? whenEmpty : text, scope),
    check: (value, text) =>
      base.check?.(value, text) ?? brokenRule(base, facets, value, text === "" ? (whenEmpty ?? text) : text),
  });
}
