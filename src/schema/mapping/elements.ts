import { ANY_TYPE } from "../components/built-in.js";
import { substitutionGroupOf } from "../components/derivation.js";
import type { ComplexType, Element, Preset, SimpleType, Term } from "../components/model.js";
import type { Context } from "./context.js";
import {
  call,
  Declared,
  Entries,
  type Expression,
  Lazy,
  method,
  optionsOf,
  Pending,
  TREE,
  type Value,
} from "./expression.js";
import { typeCase } from "./names.js";
import type { Owner, References } from "./references.js";
import { withPreset } from "./simple-types.js";
import { literal, nilOf, unionLines } from "./type-text.js";

/** A value whose type may be a union of this many. */
interface Sized extends Value {
  size?: number;
  /** A type that takes all its values and is no union. */
  loose?: string;
  role?: string;
}

/** Past this many members, the type of a union is declared and not inferred. */
const MOST_INFERRED = 100;
/** Past this many, a choice types each member by its base alone. TypeScript refuses a union of 100,000. */
const MOST_EXACT = 5000;

/** Turns element declarations into the types of their values. */
export class Elements {
  /** The anonymous complex types that have been met. */
  readonly anonymous = new Set<ComplexType>();
  hasNilObjects = false;
  private readonly polymorphic = new Map<unknown, Sized>();

  constructor(
    private readonly context: Context,
    private readonly references: References,
  ) {}

  /** The elements that can stand where `term` does. */
  membersOf(term: Term): Term[] {
    const concrete = term.kind === "any" ? [] : substitutionGroupOf(term).filter(({ abstract }) => !abstract);
    return concrete.length > 0 ? concrete : [term];
  }

  labelOf(term: Term): string {
    if (term.kind === "any") return this.context.survey.isForOthers(term) ? "##other" : "*";
    return this.context.xmlNames.of(term);
  }

  valueOf(term: Term, owner: Owner): Sized {
    if (term.kind === "any" || term.type === ANY_TYPE) return TREE;
    const { type, preset, name } = term;
    if (type.kind === "simple")
      return this.references.or(withPreset(this.context.simpleTypes.of(type), preset, "element"), owner, name);
    return type.name === undefined ? this.anonymousType(type, term, owner) : this.withSubtypes(type, term);
  }

  /** The type of an element's value where it may be nil, if it may. `isChosen` says that it is one of a choice. */
  nilTypeOf(term: Term, { shape, type }: Value, isChosen: boolean): string | undefined {
    if (term.kind === "any" || !term.nillable || shape === "tree") return undefined;
    if (term.type.kind === "simple") return "null";
    const kinds = [term.type, ...this.context.survey.concreteKindsOf(term.type)];
    const holdsMore =
      isChosen ||
      kinds.some((kind) => kind !== term.type || kind.whole.attributes.length > 0 || kind.whole.anyAttribute);
    this.hasNilObjects ||= holdsMore;
    return holdsMore ? nilOf(type) : "null";
  }

  /** A named choice among terms. One that only stands for a substitution group is shared. */
  choiceOf(terms: Term[], owner: Owner, wish: string): Value {
    const [first] = terms;
    const head = terms.length === 1 && first.kind === "element" && first.isGlobal ? first : undefined;
    return this.once(head ?? terms, head ? `Any${typeCase(head.name)}` : wish, "choice", () => {
      const members = new Map(
        terms.flatMap((term) => this.membersOf(term)).map((member) => [this.labelOf(member), member]),
      );
      const values = [...members].map(([label, member]) => {
        const value = this.valueOf(member, owner);
        return { label, value, nil: this.nilTypeOf(member, value, true) };
      });
      const size = values.reduce((sum, { value }) => sum + (value.size ?? 1), 0);
      const types = values.map(({ label, nil, value: { shape, type, loose = type } }) => {
        if (shape === "simple") return `{ $element: ${literal(label)}; value: ${type}${nil ? " | null" : ""} }`;
        const own = size > MOST_EXACT ? loose : type;
        return shape === "tree" ? type : `({ $element: ${literal(label)} } & ${nil ? `(${own} | ${nil})` : own})`;
      });
      const nullable = values.filter(({ nil }) => nil).map(({ label }) => label);
      const entries = new Entries(values.map(({ label, value }) => [label, value.code]));
      const hasNull = values.some(({ nil, value }) => nil && value.shape === "object");
      const code = call("choice", new Lazy(entries), optionsOf({ nullable: nullable.length > 0 && nullable }));
      return { code, types: hasNull ? [...types, "null"] : types, size };
    });
  }

  private anonymousType(type: ComplexType, element: Element, owner: Owner): Value {
    const { context } = this;
    const holder = context.survey.holderOf(type) ?? element;
    const name = context.typeName(type, context.option("rename", holder.name) || owner.name + typeCase(holder.name));
    this.anonymous.add(type);
    return { code: this.codeOf(type, element.preset), type: name, shape: "object" };
  }

  /** A complex type. If its content is simple, that gets the `default` or `fixed` value of its element. */
  private codeOf(type: ComplexType, preset: Preset | undefined): Expression {
    const { context } = this;
    const declared = new Declared(context.typeName(type));
    const text = preset && type.whole.text && context.simpleTypes.of(type.whole.text as SimpleType);
    if (!text || text.role?.startsWith("IDREF")) return declared;
    const field = method(call("text", withPreset(text, preset, "element").code), "required");
    const fields = new Pending(() => new Entries([[context.textProperties.get(type) as string, field]]));
    return method(declared, "extend", fields);
  }

  /** A type, or if others derive from it, the choice among them that `xsi:type` makes. */
  private withSubtypes(type: ComplexType, element: Element): Sized {
    const { context } = this;
    const name = context.typeName(type);
    const kinds = context.survey.concreteKindsOf(type);
    const preset = type.whole.text && element.preset;
    if (kinds.every((each) => each === type)) return { code: this.codeOf(type, preset), type: name, shape: "object" };
    const value = this.once(preset ?? type, `${name}OrSubtype`, "variants", () => {
      const labels = kinds.map((each) => context.xmlNames.of(each));
      const types = kinds.map((each, index) => `({ $type: ${literal(labels[index])} } & ${context.typeName(each)})`);
      const members = new Entries(kinds.map((each, index) => [labels[index], this.codeOf(each, preset)]));
      const code = call(
        "variants",
        "xsi:type",
        new Lazy(members),
        type.abstract ? undefined : new Lazy(this.codeOf(type, preset)),
      );
      return {
        code,
        types: type.abstract ? types : [`({ $type?: undefined } & ${name})`, ...types],
        size: kinds.length,
      };
    });
    return { ...value, size: kinds.length + 1, loose: `{ $type?: string } & ${name}` };
  }

  private once(
    key: unknown,
    wish: string,
    kind: "choice" | "variants",
    make: () => { code: Expression; types: string[]; size: number },
  ): Value {
    if (!this.polymorphic.has(key)) {
      const name = this.context.newName(wish, "Choice");
      this.polymorphic.set(key, { code: new Declared(name), type: name, shape: "object" });
      const { code, types, size } = make();
      this.context.declarations.push({ kind, name, code, type: unionLines(types), isLarge: size > MOST_INFERRED });
    }
    return this.polymorphic.get(key) as Value;
  }
}
