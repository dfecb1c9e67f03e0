import { STRING } from "./built-ins.js";
import { arrayOf, call, literal, type Member, objectLiteral, type Value } from "./code.js";
import type { Context } from "./context.js";
import type { Elements, Owner } from "./elements.js";
import { camelCase, Namer, typeCase } from "./names.js";
import { exclusionsOf, leavesOf, type Particle, type Unit, unitsOf } from "./particles.js";
import type { AttributeUse, Content, Shape, Shapes } from "./shape.js";
import { defaultCode, type SimpleTypes } from "./simple-types.js";
import type { Xsd } from "./xsd.js";

interface Declared {
  name: string;
  /** Its own and those that it inherits. */
  properties: string[];
  hasKey: boolean;
  ordered: boolean;
}

const KEY = '.key({ space: "id" })';
const sequence = (parts: Particle[]): Particle => ({ kind: "sequence", parts, min: 1, max: 1 });

/** Turns complex types into interfaces and their fields. */
export class ComplexTypes {
  /** The types that have an id, but for those that inherit it. */
  readonly keyed: string[] = [];
  private readonly declared = new Map<Xsd, Declared>();

  constructor(
    private readonly context: Context,
    private readonly simpleTypes: SimpleTypes,
    private readonly shapes: Shapes,
    private readonly elements: Elements,
  ) {}

  /** `element` is the one that holds an anonymous type. */
  declare(type: Xsd, element?: Xsd): Declared {
    const known = this.declared.get(type);
    if (known) return known;
    const { context } = this;
    const shape = this.shapes.of(type);
    const owner: Owner = { name: context.typeName(type, ""), schemaName: (type.name ?? element?.name) as string };
    const inherited = this.canInherit(type, shape) ? this.shapes.of(shape.base as Xsd) : undefined;
    const base = inherited && this.declare(shape.base as Xsd);
    const content: Content = inherited
      ? { ...shape.own, anyAttribute: inherited.whole.anyAttribute ? undefined : shape.own.anyAttribute }
      : shape.whole;
    const namer = new Namer(["__proto__", ...(base?.properties ?? [])]);
    const name = (member: string, suffix = ""): string =>
      namer.take(context.option("rename", `${owner.schemaName}.${member}`, `*.${member}`) || camelCase(member), suffix);

    const members = content.attributes.map((attribute) =>
      this.attribute(attribute, name(attribute.name.replace(/.*:/, ""), "Attribute"), owner),
    );
    if (content.anyAttribute) {
      const filter = content.anyAttribute.namespace === "##other" ? '"##other"' : undefined;
      members.push({
        property: name("otherAttributes"),
        code: call("x.anyAttributes", filter),
        type: "Record<string, string>",
        optional: true,
      });
    }
    const particle = sequence(content.particles);
    const { units, ordered } = unitsOf(particle, (term) => this.labelsOf(term));
    const properties = new Map<Unit, string>();
    if (this.isInterleaved(type)) {
      if (!base) members.push(this.mixed(particle, name("content", "Text"), owner));
    } else {
      const text = content.text ?? (shape.mixed && !inherited?.mixed ? STRING : undefined);
      if (text)
        members.push(
          this.text(
            this.elements.referenceOr(text, owner, "value"),
            name(content.text ? "value" : "text", "Text"),
            content.text !== undefined,
          ),
        );
      for (const unit of units) {
        const member = this.child(unit, name, owner);
        properties.set(unit, member.property);
        members.push(member);
      }
    }

    const checks = (properties.size > 0 ? exclusionsOf(particle, units) : []).map(({ branches, required }) => {
      const groups = branches.map(
        (branch) => `[${branch.map((unit) => literal(properties.get(unit) as string)).join(", ")}]`,
      );
      return call("x.oneOf", `[${groups.join(", ")}]`, objectLiteral({ required }));
    });
    const doc = context.doc(type, ...(element ? [element] : []));
    const isOrdered = ordered && (base?.ordered ?? true);
    const options = Object.entries({
      name: literal([context.options.package, owner.name].filter(Boolean).join(".")),
      extends: base?.name,
      ordered: isOrdered === (base?.ordered ?? false) ? undefined : String(isOrdered),
      checks: checks.length > 0 ? `[${checks.join(", ")}]` : undefined,
      help: doc && literal(doc),
    }).flatMap(([key, value]) => (value ? [`${key}: ${value}`] : []));
    context.declarations.push({ kind: "object", name: owner.name, base: base?.name, options, members, doc });
    const hasOwnKey = members.some(({ code }) => code.includes(KEY));
    if (hasOwnKey && !base?.hasKey) this.keyed.push(owner.name);
    const result = {
      name: owner.name,
      properties: [...(base?.properties ?? []), ...members.map(({ property }) => property)],
      hasKey: hasOwnKey || base?.hasKey === true,
      ordered: isOrdered,
    };
    this.declared.set(type, result);
    return result;
  }

  private labelsOf(term: Xsd): string[] {
    return term.$element === "any"
      ? ["*"]
      : this.elements.membersOf(term).map((member) => this.elements.labelOf(member));
  }

  /** Whether its text and its elements are one array. With only wildcards, they are a string and a list. */
  private isInterleaved(type: Xsd): boolean {
    const { mixed, whole } = this.shapes.of(type);
    const isPlain = this.shapes
      .lineage(type)
      .some(({ name }) => this.context.options.plainText?.includes(name as string));
    return mixed && !isPlain && whole.particles.flatMap(leavesOf).some(({ term }) => term.$element !== "any");
  }

  /** A restriction, or an extension that changes what its base's properties hold, is written out in full instead. */
  private canInherit(type: Xsd, { base, isExtension, own }: Shape): boolean {
    if (!base || !isExtension) return false;
    const { whole } = this.shapes.of(base);
    if (this.isInterleaved(type) && (own.particles.length > 0 || !this.isInterleaved(base))) return false;
    const labels = ({ particles, attributes }: Content): string[] => [
      ...particles.flatMap(leavesOf).flatMap(({ term }) => this.labelsOf(term)),
      ...attributes.map(({ name }) => `@${name}`),
    ];
    const old = new Set(labels(whole));
    return !labels(own).some((label) => old.has(label));
  }

  private finish(member: Member, doc: string | undefined): Member {
    return doc ? { ...member, code: `${member.code}.help(${literal(doc)})`, doc } : member;
  }

  private attribute({ name, declaration, use }: AttributeUse, property: string, owner: Owner): Member {
    const fixed = use.fixed ?? declaration.fixed;
    const simple = this.simpleTypes.constrained(this.simpleTypes.of(declaration, declaration.type), { ...use, fixed });
    const value = this.elements.referenceOr(simple, owner, name.replace(/.*:/, ""));
    const required = use.use === "required";
    const fallback = value === simple && !required ? (fixed ?? use.default ?? declaration.default) : undefined;
    let code = call(
      "x.attribute",
      name === property ? undefined : literal(name),
      value.code === "x.string" ? undefined : value.code,
    );
    if (required) code += ".required()";
    if (fallback !== undefined) code += `.default(${defaultCode(simple, fallback)})`;
    if (value.role === "ID") code += KEY;
    return this.finish(
      { property, code, type: value.type, optional: !required && fallback === undefined },
      this.context.doc(use, declaration),
    );
  }

  private text({ code, type }: Value, property: string, required: boolean): Member {
    return {
      property,
      code: call("x.text", code === "x.string" ? undefined : code) + (required ? ".required()" : ""),
      type,
      optional: !required,
    };
  }

  private mixed(particle: Particle, property: string, owner: Owner): Member {
    const terms = leavesOf(particle).flatMap(({ term }) => (term.$element === "any" ? [] : [term]));
    const choice = this.elements.choiceOf([...new Set(terms)], owner, `${owner.name}Content`);
    return {
      property,
      code: call("x.mixed", choice.code),
      type: `(string | ${choice.type} | XmlElement)[]`,
      optional: false,
    };
  }

  private child(
    { leaves, min, max, group }: Unit,
    nameFor: (member: string, suffix: string) => string,
    owner: Owner,
  ): Member {
    const { elements } = this;
    const terms = [...new Map(leaves.map(({ term }) => [elements.labelOf(term), term])).values()];
    const [first] = terms;
    const members = terms.length === 1 ? elements.membersOf(first) : terms;
    const property = nameFor(terms.length > 1 ? (group ?? "items") : (first.name ?? "any"), "Element");
    const isChoice = members.length > 1;
    const value: Value & { role?: string } = isChoice
      ? elements.choiceOf(terms, owner, owner.name + typeCase(property))
      : elements.valueOf(members[0], owner);
    const label = isChoice ? undefined : elements.labelOf(members[0]);
    const nullable = !isChoice && members[0].nillable === true && value.shape !== "tree";
    const name = label === undefined || (label === property && value.shape !== "tree") ? undefined : literal(label);
    const type = nullable ? `${value.type} | null` : value.type;
    const doc = terms.length === 1 ? this.context.doc(leaves[0].use, first) : undefined;
    if (max > 1) {
      const options = objectLiteral({ min: min > 0 && min, max: Number.isFinite(max) && max, nullable });
      return this.finish(
        {
          property,
          code: call("x.list", name ?? (label && literal(label)), value.code, options),
          type: arrayOf(type),
          optional: false,
        },
        doc,
      );
    }
    let code = call("x.element", name, value.code === "x.string" ? undefined : value.code);
    code += `${nullable ? ".nullable()" : ""}${min > 0 ? ".required()" : ""}${value.role === "ID" ? KEY : ""}`;
    return this.finish({ property, code, type, optional: min === 0 }, doc);
  }
}
