import { prefixOf } from "../../xmlio/namespaces.js";
import { collapsed, splitTokens, trimmed } from "../../xmlio/white-space.js";
import type { Preset, SimpleType } from "../components/model.js";
import { fail, type Source } from "../components/source.js";
import type { Scoped } from "../components/xsd.js";
import { Pattern } from "../pattern/pattern.js";
import { type BuiltInOptions, builtIn, type Simple, STRING, TOKEN } from "./built-ins.js";
import { call, Entries, type Expression, method, optionsOf } from "./expression.js";
import { arrayOf, literal } from "./type-text.js";

interface SimpleTypeOptions extends BuiltInOptions {
  /** Declares a named type, and gives what stands for it from then on. */
  declare?(type: SimpleType, built: Simple): Simple;
}

/** Turns simple types into codecs. */
export class SimpleTypes {
  /** The patterns that have been met. */
  readonly patterns: Pattern[] = [];
  private readonly made = new Map<SimpleType, Simple>();

  constructor(private readonly options: SimpleTypeOptions) {}

  of(type: SimpleType): Simple {
    let simple = this.made.get(type);
    if (!simple) {
      simple = type.source ? this.build(type, type.source) : builtIn(type.builtIn, this.options);
      if (type.source && type.name !== undefined) simple = this.options.declare?.(type, simple) ?? simple;
      this.made.set(type, simple);
    }
    return simple;
  }

  private build(type: SimpleType, source: Source): Simple {
    const { base, item, members } = type;
    if (item && item !== base?.item) {
      const { code, type: itemType, role, hasPrefixes } = this.of(item);
      return {
        code: call("tokens", code),
        type: arrayOf(itemType),
        shape: "simple",
        family: "list",
        role: role === "IDREF" ? "IDREFS" : undefined,
        hasPrefixes,
      };
    }
    if (!members || members === base?.members) return this.restricted(this.of(base as SimpleType), type, source);
    const all = members.map((member) => this.of(member));
    if (all.length === 0) return STRING;
    return {
      code: call("union", ...all.map(({ code }) => code)),
      type: [...new Set(all.map((member) => member.type))].join(" | "),
      shape: "simple",
      family: "other",
      hasPrefixes: all.some(({ hasPrefixes }) => hasPrefixes),
    };
  }

  /** `base` with the facets of a restriction. */
  private restricted(given: Simple, { facets, builtIn: root }: SimpleType, source: Source): Simple {
    const all = (facet: string): string[] => facets.get(facet)?.map(({ text }) => text) ?? [];
    const base = withWhiteSpace(given, all("whiteSpace").map(trimmed)[0]);
    const values = [...new Set(all("enumeration"))];
    const isEnum = values.length > 0 && base.family === "text" && !base.role && base.whiteSpace !== "replace";
    const count = (facet: string): number | undefined => {
      const [text] = all(facet);
      if (text !== undefined && !/^\+?\d+$/.test(trimmed(text)))
        fail(source, "invalid-value", `${facet} must be a count, not "${text}".`);
      // The length of a qualified name depends on its prefix, so XML Schema ignores it.
      return text === undefined || root === "QName" || root === "NOTATION"
        ? undefined
        : Number(text) * (base.family === "hex" ? 2 : 1);
    };
    const bound = (facet: string): Expression | undefined =>
      all(facet).map((text) => boundOf(base, trimmed(text), source))[0];
    const options = optionsOf({
      pattern: base.hasPrefixes && !this.options.isStrict ? undefined : this.pattern(all("pattern"), source),
      minLength: count("length") ?? count("minLength"),
      maxLength: count("length") ?? count("maxLength"),
      min: bound("minInclusive"),
      max: bound("maxInclusive"),
      above: bound("minExclusive"),
      below: bound("maxExclusive"),
      totalDigits: count("totalDigits"),
      fractionDigits: count("fractionDigits"),
      values: values.length > 0 && !isEnum && values,
      prefixes: prefixesIn(base, facets.get("enumeration") ?? []),
    });
    const narrowed = isEnum ? enumerationOf(base, values) : base;
    return options ? { ...narrowed, code: call("restrict", narrowed.code, options) } : narrowed;
  }

  private pattern(alternatives: string[], source: Source): Pattern | undefined {
    if (alternatives.length === 0) return undefined;
    const pattern = new Pattern(alternatives, source);
    this.patterns.push(pattern);
    return pattern;
  }
}

function withWhiteSpace(base: Simple, whiteSpace: string | undefined): Simple {
  if (
    !whiteSpace ||
    whiteSpace === "preserve" ||
    !base.whiteSpace ||
    base.whiteSpace === "collapse" ||
    whiteSpace === base.whiteSpace
  )
    return base;
  const isToken = base.code === STRING.code && whiteSpace === "collapse";
  return { ...base, whiteSpace, code: isToken ? TOKEN.code : call("restrict", base.code, { whiteSpace }) };
}

function enumerationOf(base: Simple, texts: string[]): Simple {
  const exact = base.whiteSpace === "preserve";
  const values = exact ? texts : [...new Set(texts.map(collapsed))];
  return { ...base, code: call("enum", values, optionsOf({ exact })), type: values.map(literal).join(" | ") };
}

/** A number where that is exact and the values are numbers, and otherwise the text. */
function boundOf({ family }: Simple, text: string, source: Source): Expression {
  if (family !== "integer" && family !== "number") return text;
  const number = Number(text.replace("INF", "Infinity"));
  if (Number.isNaN(number) && text !== "NaN") fail(source, "invalid-value", `The bound "${text}" is no number.`);
  return family === "integer" && /^[+-]?\d+$/.test(text) && !Number.isSafeInteger(number) ? BigInt(text) : number;
}

/** The meaning of the prefixes in some values that a schema gives. */
function prefixesIn({ hasPrefixes }: Simple, values: readonly Scoped[]): Entries | undefined {
  const bindings = new Map<string, string>();
  for (const { text, scope } of hasPrefixes ? values : [])
    for (const name of splitTokens(text)) {
      const prefix = prefixOf(name);
      const uri = scope?.lookup(prefix);
      if (uri) bindings.set(prefix, uri);
    }
  return bindings.size > 0 ? new Entries([...bindings]) : undefined;
}

/** `simple` with a `fixed` value. For an element, a preset also stands for empty content. */
export function withPreset(simple: Simple, preset: Preset | undefined, holder: "element" | "attribute"): Simple {
  if (!preset || (holder === "attribute" && !preset.isFixed)) return simple;
  const options = optionsOf({
    values: preset.isFixed && [preset.text],
    whenEmpty: holder === "element" ? preset.text : undefined,
    prefixes: prefixesIn(simple, [preset]),
  });
  return { ...simple, code: call("restrict", simple.code, options) };
}

/** The value of an attribute's default. */
export function defaultOf(simple: Simple, preset: Preset): Expression {
  const { code, type, family } = simple;
  const { text } = preset;
  const bare = collapsed(text);
  if (family === "boolean") return bare === "true" || bare === "1";
  if (type === "number" && Number.isFinite(Number(bare))) return Number(bare);
  if (family === "text" && (code === STRING.code || bare === text)) return text;
  const prefixes = prefixesIn(simple, [preset]);
  return prefixes
    ? method(call("restrict", code, { whenEmpty: text, prefixes }), "parse", "")
    : method(code, "parse", text);
}
