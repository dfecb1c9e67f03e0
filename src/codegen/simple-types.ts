import type { QName } from "../factory/index.js";
import { builtIn, type Simple, STRING } from "./built-ins.js";
import { arrayOf, call, literal, objectLiteral } from "./code.js";
import type { Context } from "./context.js";
import { translatePattern } from "./pattern.js";
import { childrenOf, XSD_URI, type Xsd } from "./xsd.js";

const NUMERIC = ["integer", "number", "decimal"];

/** Turns simple types into codecs. */
export class SimpleTypes {
  private readonly named = new Map<Xsd, Simple | undefined>();

  constructor(private readonly context: Context) {}

  /** The type that a node names in `name`, or else holds. */
  of(node: Xsd, name: QName | undefined): Simple {
    const { set, options } = this.context;
    if (name?.namespace === XSD_URI) {
      const found = builtIn(name.local, options.integers === "number");
      if (!found)
        set.unsupported(node, `The type xs:${name.local} is not supported here. Its values are read as text.`);
      return found ?? STRING;
    }
    const type = name ? set.find("type", name, node) : childrenOf(node, "simpleType")[0];
    if (type?.$element === "complexType") set.fail(node, "invalid-mapping", `"${type.name}" is no simple type.`);
    return !type ? STRING : name ? this.declared(type) : this.build(type);
  }

  declared(type: Xsd): Simple {
    return this.context.buildOnce(this.named, type, () => this.declare(type));
  }

  private declare(type: Xsd): Simple {
    const built = this.build(type);
    const name = this.context.typeName(type, "");
    this.context.declarations.push({
      kind: "codec",
      name,
      code: built.code,
      type: built.type,
      doc: this.context.doc(type),
    });
    // The writer knows qualified names by their very codec.
    return built.family === "qname" ? built : { ...built, code: name, type: name };
  }

  /** `base` with the facets of a restriction. */
  restricted(base: Simple, restriction: Xsd): Simple {
    const all = (facet: string): string[] => childrenOf(restriction, facet).map(({ value = "" }) => value);
    const values = [...new Set(all("enumeration"))];
    if (base.family === "qname") {
      if (restriction.children.length > 0)
        this.context.set.unsupported(restriction, "Facets on a qualified name are not checked.");
      return base;
    }
    if (values.length > 0 && base.family === "text" && !base.role) {
      return { ...base, code: `x.enum([${values.map(literal).join(", ")}])`, type: values.map(literal).join(" | ") };
    }
    const count = (...facets: string[]): number | undefined => {
      const [text] = facets.flatMap(all);
      return text === undefined ? undefined : Number(text) * (base.family === "hex" ? 2 : 1);
    };
    const bound = (facet: string): string | undefined => {
      const text = all(facet)[0]?.trim();
      if (text === undefined) return undefined;
      if (!NUMERIC.includes(base.family)) {
        if (!text.includes("P")) return literal(text);
        this.context.set.unsupported(restriction, "Bounds on a duration are not checked.");
        return undefined;
      }
      const number = Number(text.replace("INF", "Infinity"));
      return /^[+-]?\d+$/.test(text) && !Number.isSafeInteger(number) ? `${BigInt(text)}n` : String(number);
    };
    const facets = objectLiteral({
      pattern: this.pattern(restriction),
      minLength: count("length", "minLength"),
      maxLength: count("length", "maxLength"),
      min: bound("minInclusive"),
      max: bound("maxInclusive"),
      above: bound("minExclusive"),
      below: bound("maxExclusive"),
      totalDigits: count("totalDigits"),
      fractionDigits: count("fractionDigits"),
      values: values.length > 0 && `[${values.map(literal).join(", ")}]`,
    });
    const code = base.code === "x.string" && all("whiteSpace")[0] === "collapse" ? "x.token" : base.code;
    return { ...base, code: facets ? call("x.restrict", code, facets) : code };
  }

  /** `simple` with the `fixed` value of a declaration, and for an element its `default`, which stands for empty content. */
  constrained(simple: Simple, { $element, default: fallback, fixed }: Xsd): Simple {
    const whenEmpty = $element === "element" ? (fixed ?? fallback) : undefined;
    const facets = objectLiteral({
      values: fixed !== undefined && `[${literal(fixed)}]`,
      whenEmpty: whenEmpty !== undefined && literal(whenEmpty),
    });
    return facets && simple.family !== "qname" ? { ...simple, code: call("x.restrict", simple.code, facets) } : simple;
  }

  private pattern(restriction: Xsd): string | undefined {
    const patterns = childrenOf(restriction, "pattern");
    try {
      return patterns.length > 0
        ? `/^(?:${patterns.map(({ value = "" }) => translatePattern(value)).join("|")})$/u`
        : undefined;
    } catch {
      this.context.set.unsupported(patterns[0], "This pattern has no form in JavaScript, and is not checked.");
      return undefined;
    }
  }

  private build(type: Xsd): Simple {
    const [derivation] = childrenOf(type, "restriction", "list", "union");
    if (!derivation) return STRING;
    if (derivation.$element === "restriction") return this.restricted(this.of(derivation, derivation.base), derivation);
    const plain = (member: Simple): Simple => (member.family === "qname" ? { ...STRING, code: "x.token" } : member);
    if (derivation.$element === "list") {
      const item = plain(this.of(derivation, derivation.itemType));
      return {
        code: call("x.tokens", item.code),
        type: arrayOf(item.type),
        shape: "simple",
        family: "list",
        role: item.role === "IDREF" ? "IDREFS" : undefined,
      };
    }
    const members = [
      ...(derivation.memberTypes ?? []).map((name) => this.of(derivation, name)),
      ...childrenOf(derivation, "simpleType").map((inner) => this.build(inner)),
    ].map(plain);
    if (members.length === 0) return STRING;
    const types = new Set(members.map((member) => member.type));
    return {
      code: call("x.union", ...members.map(({ code }) => code)),
      type: [...types].join(" | "),
      shape: "simple",
      family: "other",
    };
  }
}

/** The expression of an attribute's default. */
export function defaultCode({ code, type, family }: Simple, text: string): string {
  const trimmed = text.trim();
  if (family === "boolean") return String(trimmed === "true" || trimmed === "1");
  if (type === "number" && Number.isFinite(Number(trimmed))) return String(Number(trimmed));
  if (family === "text" && (code === "x.string" || trimmed === text)) return literal(text);
  return `${code}.parse(${literal(text)})`;
}
