import { groupBy } from "../iterators/group-by.js";
import type { Simple } from "./built-ins.js";
import { call, literal, objectLiteral, recordLines, TREE, type Value } from "./code.js";
import type { Context } from "./context.js";
import { typeCase } from "./names.js";
import type { Shapes } from "./shape.js";
import type { SimpleTypes } from "./simple-types.js";
import { childrenOf, XSD_URI, type Xsd } from "./xsd.js";

/** The type that a member is in: its name in the code, and in the schema. */
export interface Owner {
  name: string;
  schemaName: string;
}

/** Stands for the types that have an id, which are known only when all types are. */
export const KEYED = { code: "\0keyed types\0", type: "\0keyed values\0" };

/** Turns element declarations into the types of their values. */
export class Elements {
  /** The anonymous complex types that have been met, with the names of their elements. */
  readonly anonymous = new Map<Xsd, Xsd>();
  private readonly substitutes: Map<Xsd, Xsd[]>;
  private readonly polymorphic = new Map<unknown, Value>();

  constructor(
    private readonly context: Context,
    private readonly simpleTypes: SimpleTypes,
    private readonly shapes: Shapes,
  ) {
    const { set } = context;
    const pairs = set
      .all("element")
      .flatMap((member) =>
        (member.substitutionGroup ?? []).map((head) => ({ member, head: set.find("element", head, member) })),
      );
    this.substitutes = new Map(
      [...groupBy(pairs, ({ head }) => head)].map(([head, all]) => [head, all.map(({ member }) => member)]),
    );
  }

  /** The elements that can stand where `term` does. */
  membersOf(term: Xsd): Xsd[] {
    const all = new Set([term]);
    for (const each of all) for (const member of this.substitutes.get(each) ?? []) all.add(member);
    const concrete = [...all].filter(({ abstract }) => !abstract);
    return concrete.length > 0 ? concrete : [term];
  }

  labelOf(term: Xsd): string {
    if (term.$element === "any")
      return term.namespace === "##other" && this.context.set.schemaOf(term).namespace !== "" ? "##other" : "*";
    return term.name === undefined
      ? this.context.set.fail(term, "missing-value", "An element needs a name or a ref.")
      : this.context.xmlNames.of(term);
  }

  valueOf(element: Xsd, owner: Owner, heads: Xsd[] = []): Value {
    const { set } = this.context;
    const { type: name, substitutionGroup: [head] = [] } = element;
    const type = name
      ? name.namespace === XSD_URI
        ? undefined
        : set.find("type", name, element)
      : childrenOf(element, "complexType", "simpleType")[0];
    if (type?.$element === "complexType")
      return name ? this.withSubtypes(type) : this.anonymousType(type, element, owner);
    if (!name && !type && head && !heads.includes(element))
      return this.valueOf(set.find("element", head, element), owner, [...heads, element]);
    if (!type && (!name || name.local === "anyType")) return TREE;
    return this.referenceOr(
      this.simpleTypes.constrained(this.simpleTypes.of(element, name), element),
      owner,
      element.name as string,
    );
  }

  /** A reference, if the type or the options make the member one. */
  referenceOr(simple: Simple, owner: Owner, member: string): Value & Partial<Simple> {
    const { role } = simple;
    const marked = this.context.option(
      "references",
      `${owner.schemaName}.${member}`,
      `*.${member}`,
      ...(role ? [role.replace("IDREFS", "IDREF")] : []),
    );
    if (marked === false || (marked === undefined && role !== "IDREF" && role !== "IDREFS")) return simple;
    const names = marked
      ?.replace("?", "")
      .split(/\s+/)
      .map((name) => this.targetNamed(name));
    const targets = names
      ? { code: names.length > 1 ? `[${names.join(", ")}]` : names[0], type: names.join(" | ") }
      : KEYED;
    const code = call("x.ref", `() => ${targets.code}`, objectLiteral({ external: marked?.includes("?") }));
    const type = `${targets.type} | string`;
    return simple.family === "list"
      ? { code: call("x.tokens", code), type: `(${type})[]`, shape: "simple" }
      : { code, type, shape: "simple" };
  }

  /** A named choice among terms. One that only stands for a substitution group is shared. */
  choiceOf(terms: Xsd[], owner: Owner, wish: string): Value {
    const key = terms.length === 1 && this.context.set.isGlobal(terms[0]) ? terms[0] : terms;
    return this.once(key, key === terms ? wish : `Any${typeCase(terms[0].name as string)}`, "choice", () => {
      const members = [
        ...new Map(terms.flatMap((term) => this.membersOf(term)).map((member) => [this.labelOf(member), member])),
      ];
      const values = members.map(([label, member]) => ({
        label,
        nillable: member.nillable,
        value: this.valueOf(member, owner),
      }));
      const types = values.map(({ label, nillable, value: { shape, type } }) => {
        if (shape === "simple") return `{ $element: ${literal(label)}; value: ${type}${nillable ? " | null" : ""} }`;
        return shape === "tree" ? type : `({ $element: ${literal(label)} } & ${type})`;
      });
      const nullable = values.filter(({ nillable, value }) => nillable && value.shape !== "tree");
      const options = objectLiteral({
        nullable: nullable.length > 0 && `[${nullable.map(({ label }) => literal(label)).join(", ")}]`,
      });
      const code = call(
        "x.choice",
        `() => (${recordLines(values.map(({ label, value }) => [label, value.code]))})`,
        options,
      );
      return { code, types: nullable.some(({ value }) => value.shape === "object") ? [...types, "null"] : types };
    });
  }

  private anonymousType(type: Xsd, element: Xsd, owner: Owner): Value {
    const name = this.context.typeName(
      type,
      this.context.option("rename", element.name as string) || owner.name + typeCase(element.name as string),
    );
    this.anonymous.set(type, element);
    return { code: name, type: name, shape: "object" };
  }

  /** A type, or if others derive from it, the choice among them that `xsi:type` makes. */
  private withSubtypes(type: Xsd): Value {
    const { context } = this;
    const name = context.typeName(type, "");
    const kinds = context.set
      .all("complexType")
      .filter((each) => !each.abstract && this.shapes.lineage(each).includes(type));
    if (kinds.every((each) => each === type)) return { code: name, type: name, shape: "object" };
    return this.once(type, `${name}OrSubtype`, "variants", () => {
      const members = kinds.map((each): [string, string] => [context.xmlNames.of(each), context.typeName(each, "")]);
      const types = members.map(([label, member]) => `({ $type: ${literal(label)} } & ${member})`);
      const code = call(
        "x.variants",
        '"xsi:type"',
        `() => (${recordLines(members)})`,
        type.abstract ? undefined : `() => ${name}`,
      );
      return { code, types: type.abstract ? types : [`({ $type?: undefined } & ${name})`, ...types] };
    });
  }

  private once(
    key: unknown,
    wish: string,
    kind: "choice" | "variants",
    make: () => { code: string; types: string[] },
  ): Value {
    if (!this.polymorphic.has(key)) {
      const name = this.context.newName(wish, "Choice");
      this.polymorphic.set(key, { code: name, type: name, shape: "object" });
      const { code, types } = make();
      this.context.declarations.push({
        kind,
        name,
        code,
        type: [...new Set(types)].map((type) => `\n  | ${type}`).join(""),
      });
    }
    return this.polymorphic.get(key) as Value;
  }

  private targetNamed(name: string): string {
    const { set } = this.context;
    const type =
      set.all("complexType").find((each) => each.name === name) ??
      set.all("element").flatMap((each) => (each.name === name ? childrenOf(each, "complexType") : []))[0];
    return type
      ? this.context.typeName(type, "")
      : set.fail(
          set.schemas[0].document.root,
          "unknown-type",
          `The options refer to "${name}", which is no complex type of the schema.`,
        );
  }
}
