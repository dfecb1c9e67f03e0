import { groupBy } from "../../iterators/group-by.js";
import { ANY_TYPE } from "../components/built-in.js";
import { lineageOf } from "../components/derivation.js";
import { type ComplexType, type Content, leavesOf, type Particle, sequenceOf, type Term } from "../components/model.js";
import { allows } from "../components/wildcards.js";
import { STRING } from "./built-ins.js";
import type { Context } from "./context.js";
import type { Elements } from "./elements.js";
import { call, Declared, type Expression, optionsOf } from "./expression.js";
import { Members, type Property } from "./members.js";
import { camelCase, Namer, plural } from "./names.js";
import { exclusionsOf, type Unit, unitsOf } from "./particles.js";
import type { Owner, References } from "./references.js";

interface Mapped {
  name: string;
  /** Its own and those that it inherits. */
  properties: string[];
  hasKey: boolean;
  ordered: boolean;
}

/** Gives the property for a name of the schema. `suffix` comes after one that is taken. */
type Naming = (member: string, suffix?: string, isPlural?: boolean) => string;

/** Turns complex types into interfaces and their fields. */
export class ComplexTypes {
  private readonly mapped = new Map<ComplexType, Mapped>();
  private readonly members: Members;

  constructor(
    private readonly context: Context,
    private readonly elements: Elements,
    private readonly references: References,
  ) {
    this.members = new Members(context, elements, references);
  }

  declare(type: ComplexType): Mapped {
    const known = this.mapped.get(type);
    if (known) return known;
    const { context } = this;
    const holder = context.survey.holderOf(type);
    const owner: Owner = { name: context.typeName(type), schemaName: type.name ?? holder?.name ?? "" };
    const inherited = this.canInherit(type) ? (type.base as ComplexType) : undefined;
    const base = inherited && this.declare(inherited);
    const content = inherited
      ? { ...type.own, anyAttribute: inherited.whole.anyAttribute ? undefined : type.own.anyAttribute }
      : type.whole;
    const namer = new Namer(["__proto__", ...(base?.properties ?? [])]);
    const name: Naming = (member, suffix = "", isPlural = false) => {
      const renamed = context.option("rename", `${owner.schemaName}.${member}`, `*.${member}`);
      return namer.take(renamed || (isPlural ? plural(camelCase(member)) : camelCase(member)), suffix);
    };

    const attributes = content.attributes.map((use) =>
      this.members.attribute(use, name(use.attribute.name, "Attribute"), owner),
    );
    if (content.anyAttribute)
      attributes.push(this.members.otherAttributes(content.anyAttribute, name("otherAttributes")));
    const particle = sequenceOf(content.particles.filter((each) => leavesOf(each).length > 0));
    const {
      members: rest,
      ordered,
      checks,
    } = this.isInterleaved(type)
      ? {
          members: base ? [] : [this.members.mixed(particle, name("content", "Text"), owner)],
          ordered: this.unitsOf(particle).ordered,
          checks: [],
        }
      : this.children(particle, this.textOf(type, content, inherited, name, owner), name, owner);
    const members = [...attributes, ...rest];

    const doc = context.doc(type.source, holder?.source);
    const isOrdered = ordered && (base?.ordered ?? true);
    const options = {
      name: [context.options.package, owner.name].filter(Boolean).join("."),
      ...(base && { extends: new Declared(base.name) }),
      ...(isOrdered !== (base?.ordered ?? false) && { ordered: isOrdered }),
      ...optionsOf({ spills: this.spills(type), checks: checks.length > 0 && checks, help: doc }),
    };
    context.declarations.push({ kind: "object", name: owner.name, base: base?.name, options, members, doc });
    const hasOwnKey = members.some(({ isKey }) => isKey);
    if (hasOwnKey && !base?.hasKey) this.references.keyed.push(owner.name);
    const properties = [...(base?.properties ?? []), ...members.map(({ property }) => property)];
    const result = { name: owner.name, properties, hasKey: hasOwnKey || base?.hasKey === true, ordered: isOrdered };
    this.mapped.set(type, result);
    return result;
  }

  /** The member for simple content, or for the text among wildcards. */
  private textOf(
    type: ComplexType,
    { text }: Content,
    inherited: ComplexType | undefined,
    name: Naming,
    owner: Owner,
  ): Property[] {
    const { textProperties, simpleTypes } = this.context;
    if (inherited?.whole.text) textProperties.set(type, textProperties.get(inherited) as string);
    if (!text && !(type.mixed && !inherited?.mixed)) return [];
    const value = this.references.or(text ? simpleTypes.of(text) : STRING, owner, "value");
    const property = name(text ? "value" : "text", "Text");
    textProperties.set(type, property);
    return [this.members.text(value, property, text !== undefined)];
  }

  private children(
    particle: Particle,
    text: Property[],
    name: Naming,
    owner: Owner,
  ): { members: Property[]; ordered: boolean; checks: Expression[] } {
    const { units, ordered } = this.unitsOf(particle);
    const byUnit = new Map<Unit, Property[]>();
    const leaves = leavesOf(particle);
    // Of two that want one name, the first in the schema gets it, whatever order they are written in.
    for (const unit of units.toSorted((a, b) => leaves.indexOf(a.leaves[0]) - leaves.indexOf(b.leaves[0]))) {
      const parts = this.partsOf(unit);
      byUnit.set(
        unit,
        parts.map((part) => this.members.child(part, (member) => name(member, "Element", parts.length > 1), owner)),
      );
    }
    const propertiesOf = (some: Unit[]): Property[] => some.flatMap((unit) => byUnit.get(unit) as Property[]);
    const checks = exclusionsOf(particle, units).map(({ branches, required }) => {
      const groups = branches.map(propertiesOf);
      const canTell = !groups.flat().some(({ holdsTokens }) => holdsTokens);
      return call(
        "oneOf",
        groups.map((group) => group.map(({ property }) => property)),
        optionsOf({ required: required && canTell }),
      );
    });
    const members = propertiesOf(units);
    return { members: [...text, ...members], ordered: ordered && members.length === units.length, checks };
  }

  /** A unit as it is, or with `splitChoices`, a list for each of its names. */
  private partsOf(unit: Unit): Unit[] {
    const byName = groupBy(unit.leaves, ({ term }) => this.labelsOf(term).join());
    const labels = [...byName.values()].flatMap(([{ term }]) => this.labelsOf(term));
    const canSplit = unit.isFree && byName.size > 1 && new Set(labels).size === labels.length;
    if (!this.context.options.splitChoices || !canSplit) return [unit];
    return [...byName.values()].map((leaves) => ({ leaves, min: 0, max: Number.POSITIVE_INFINITY }));
  }

  private unitsOf(particle: Particle): ReturnType<typeof unitsOf> {
    return unitsOf(particle, (term) => this.labelsOf(term));
  }

  private labelsOf(term: Term): string[] {
    return term.kind === "any" ? ["*"] : this.elements.membersOf(term).map((member) => this.elements.labelOf(member));
  }

  /** Whether a wildcard of a type can take an element that has the name of one of its own. */
  private spills(type: ComplexType): boolean {
    const terms = type.whole.particles.flatMap(leavesOf).map(({ term }) => term);
    const names = (): Term[] => terms.flatMap((term) => this.elements.membersOf(term));
    const takesOwn = (term: Term): boolean =>
      term.kind === "any" && names().some((own) => own.kind === "element" && allows(term, own.namespace));
    return !this.isInterleaved(type) && terms.some(takesOwn);
  }

  /** Whether its text and its elements are one array. With only wildcards, they are a string and a list. */
  private isInterleaved(type: ComplexType): boolean {
    const isPlain = (): boolean =>
      lineageOf(type).some(({ name }) => this.context.options.plainText?.includes(name as string));
    return type.mixed && !isPlain() && type.whole.particles.flatMap(leavesOf).some(({ term }) => term.kind !== "any");
  }

  /** A restriction, or an extension that changes what its base's properties hold, is written out in full instead. */
  private canInherit(type: ComplexType): boolean {
    const { base, derivation, own, whole } = type;
    if (base?.kind !== "complex" || base === ANY_TYPE || derivation !== "extension") return false;
    if (this.isInterleaved(type) && (own.particles.flatMap(leavesOf).length > 0 || !this.isInterleaved(base)))
      return false;
    const [before, now] = [base.whole.anyAttribute, whole.anyAttribute];
    if (before && now && allows(before, "") !== allows(now, "")) return false;
    const labels = ({ particles, attributes }: Content): string[] => [
      ...particles.flatMap(leavesOf).flatMap(({ term }) => this.labelsOf(term)),
      ...attributes.map(({ attribute }) => `@${attribute.name} ${attribute.namespace}`),
    ];
    const old = new Set(labels(base.whole));
    return !labels(own).some((label) => old.has(label));
  }
}
