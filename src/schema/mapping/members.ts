import { groupBy } from "../../iterators/group-by.js";
import {
  type AttributeUse,
  type Element,
  type Leaf,
  leavesOf,
  type Particle,
  type Term,
  type Wildcard,
} from "../components/model.js";
import { allows } from "../components/wildcards.js";
import { STRING } from "./built-ins.js";
import type { Context } from "./context.js";
import type { Elements } from "./elements.js";
import { call, type Expression, type Member, method, optionsOf, type Value } from "./expression.js";
import { typeCase } from "./names.js";
import type { Unit } from "./particles.js";
import type { Owner, References } from "./references.js";
import { defaultOf, withPreset } from "./simple-types.js";
import { arrayOf } from "./type-text.js";

/** A member, with what its type needs to know of it. */
export interface Property extends Member {
  isKey?: boolean;
  /** Whether its one value is an array, which may be empty although the element is there. */
  holdsTokens?: boolean;
}

/** A string is every field's default type. */
function codeOf({ code }: Value): Expression | undefined {
  return code === STRING.code ? undefined : code;
}

/** Elements of one name in one type have the same type, and may still differ in their presets and in being nillable. */
function commonTermOf(sameNamed: readonly Leaf[]): Term {
  const terms = sameNamed.map(({ term }) => term);
  const last = terms[terms.length - 1];
  if (last.kind === "any") return last;
  const others = terms as Element[];
  const preset = others.every(
    (each) => each.preset?.text === last.preset?.text && each.preset?.isFixed === last.preset?.isFixed,
  );
  const nillable = others.some((each) => each.nillable);
  if (preset && nillable === last.nillable) return last;
  const fallback = others.find((each) => each.preset)?.preset;
  return { ...last, nillable, preset: preset ? last.preset : fallback && { ...fallback, isFixed: false } };
}

function asKey(code: Expression): Expression {
  return method(code, "key", { space: "id" });
}

function documented(member: Property, doc: string | undefined): Property {
  return doc ? { ...member, code: method(member.code, "help", doc), doc } : member;
}

/** Turns the parts of a complex type into fields. */
export class Members {
  constructor(
    private readonly context: Context,
    private readonly elements: Elements,
    private readonly references: References,
  ) {}

  attribute({ attribute, use, preset, source }: AttributeUse, property: string, owner: Owner): Property {
    const { context } = this;
    const name = context.xmlNames.of(attribute, true);
    const simple = withPreset(context.simpleTypes.of(attribute.type), preset, "attribute");
    const value = this.references.or(simple, owner, attribute.name);
    const required = use === "required";
    const hasDefault = preset !== undefined && value === simple && !required;
    const isKey = value.role === "ID";
    let code: Expression = call("attribute", name === property ? undefined : name, codeOf(value));
    if (required) code = method(code, "required");
    if (hasDefault) code = method(code, "default", defaultOf(simple, preset));
    if (isKey) code = asKey(code);
    return documented(
      { property, code, type: value.type, optional: !required && !hasDefault, isKey },
      context.doc(source, attribute.source),
    );
  }

  otherAttributes(wildcard: Wildcard, property: string): Property {
    const options = optionsOf({ declarations: !this.context.options.bareAttributes });
    const filter = allows(wildcard, "") ? options && "*" : "##other";
    return { property, code: call("anyAttributes", filter, options), type: "Record<string, string>", optional: true };
  }

  text(value: Value, property: string, required: boolean): Property {
    const code = call("text", codeOf(value));
    return { property, code: required ? method(code, "required") : code, type: value.type, optional: !required };
  }

  mixed(particle: Particle, property: string, owner: Owner): Property {
    const terms = leavesOf(particle).flatMap(({ term }) => (term.kind === "any" ? [] : [term]));
    const choice = this.elements.choiceOf([...new Set(terms)], owner, `${owner.name}Content`);
    return {
      property,
      code: call("mixed", choice.code),
      type: `(string | ${choice.type} | XmlElement)[]`,
      optional: false,
    };
  }

  /** `nameFor` gives the property for a name of the schema. */
  child({ leaves, min, max, group }: Unit, nameFor: (member: string) => string, owner: Owner): Property {
    const { elements } = this;
    const terms = [...groupBy(leaves, ({ term }) => elements.labelOf(term)).values()].map(commonTermOf);
    const [first] = terms;
    const members = terms.length === 1 ? elements.membersOf(first) : terms;
    const property = nameFor(terms.length > 1 ? (group ?? "items") : first.kind === "any" ? "any" : first.name);
    const isChoice = members.length > 1;
    const value: Value & { role?: string; family?: string } = isChoice
      ? elements.choiceOf(terms, owner, owner.name + typeCase(property))
      : elements.valueOf(members[0], owner);
    const label = isChoice ? undefined : elements.labelOf(members[0]);
    const nil = isChoice ? undefined : elements.nilTypeOf(members[0], value, false);
    const type = nil ? [...new Set([value.type, nil, "null"])].join(" | ") : value.type;
    const doc =
      terms.length === 1
        ? this.context.doc(leaves[0].source, first.kind === "any" ? undefined : first.source)
        : undefined;
    if (max > 1) {
      const options = optionsOf({ min: min > 0 && min, max: Number.isFinite(max) && max, nullable: nil !== undefined });
      return documented(
        { property, code: call("list", label, value.code, options), type: arrayOf(type), optional: false },
        doc,
      );
    }
    const isKey = value.role === "ID";
    let code: Expression = call(
      "element",
      label === property && value.shape !== "tree" ? undefined : label,
      codeOf(value),
    );
    if (nil) code = method(code, "nullable");
    if (min > 0) code = method(code, "required");
    if (isKey) code = asKey(code);
    const holdsTokens = value.shape === "simple" && (value.family === "list" || value.type.includes("[]"));
    return documented({ property, code, type, optional: min === 0, isKey, holdsTokens }, doc);
  }
}
