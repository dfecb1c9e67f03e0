import { withinStack } from "../../errors/within-stack.js";
import type { QName } from "../../factory/index.js";
import { groupBy } from "../../iterators/group-by.js";
import { splitTokens } from "../../xmlio/white-space.js";
import { ANY_SIMPLE_TYPE, ANY_TYPE, builtInType, TYPES_OF_1_1 } from "./built-in.js";
import { constraintOf } from "./constraints.js";
import { Contents, presetOf, type Resolver } from "./contents.js";
import type { SchemaFiles } from "./files.js";
import { SOAP_ENCODING_URI } from "./known-schemas.js";
import {
  type Attribute,
  type ComplexType,
  type Constraint,
  type Element,
  expanded,
  type SimpleType,
  type Type,
} from "./model.js";
import { fail, type Source, within } from "./source.js";
import { childrenOf, FACETS, type Scoped, XSD_URI, type Xsd } from "./xsd.js";

/** Unions that hold each other twice over could make one value cost more than any document. */
const MOST_MEMBERS = 10_000;
const NO_BLOCK: ReadonlySet<string> = new Set();
const NO_FACETS: SimpleType["facets"] = new Map();

/** The components of a schema. The global ones are by `expanded` name, in the order of the files. */
export interface Components {
  readonly files: SchemaFiles;
  readonly elements: ReadonlyMap<string, Element>;
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly types: ReadonlyMap<string, Type>;
  /** The local ones too. */
  readonly allElements: readonly Element[];
  readonly allTypes: readonly Type[];
}

export function componentsOf(files: SchemaFiles): Components {
  return withinStack("The schema", () => new Builder(files).run());
}

/** Makes each component once. A complex type starts empty and is filled later, since it may hold itself. */
class Builder implements Resolver {
  private readonly contents = new Contents(this);
  /** Undefined while a simple type is being made. */
  private readonly types = new Map<Xsd, Type | undefined>();
  private readonly elements = new Map<Xsd, Element>();
  private readonly attributes = new Map<Xsd, Attribute>();
  private readonly unfilled = new Map<Type, "waiting" | "filling">();
  private readonly breadths = new Map<readonly SimpleType[], number>();
  private readonly constraints = new Map<Constraint, Source>();

  constructor(readonly files: SchemaFiles) {}

  run(): Components {
    const { files } = this;
    const byName = <T extends Element | Attribute | Type>(all: T[]): Map<string, T> =>
      new Map(all.map((each) => [expanded(each.name as string, each.namespace), each]));
    const types = byName(files.all("complexType", "simpleType").map((source) => this.type(source)));
    const elements = byName(files.all("element").map((source) => this.element(source, true)));
    for (const element of elements.values())
      for (const head of this.headsOf(element.source)) head.substitutes.push(element);
    // The map grows while it is gone through.
    for (const type of this.unfilled.keys()) this.complete(type);
    const attributes = byName(files.all("attribute").map((source) => this.attribute(source, true)));
    this.linkConstraints();
    return {
      files,
      elements,
      attributes,
      types,
      allElements: [...this.elements.values()],
      allTypes: [...this.types.values()] as Type[],
    };
  }

  typeNamed(name: QName, from: Source): Type {
    const builtIn = name.namespace === XSD_URI ? builtInType(TYPES_OF_1_1.get(name.local) ?? name.local) : undefined;
    if (builtIn && builtIn.name !== name.local) {
      const message = `The type xs:${name.local} belongs to XSD 1.1, which is not supported.`;
      this.files.unsupported.push({
        code: "unsupported",
        severity: "warning",
        message,
        ...from.document.locate(from.node),
      });
    }
    return builtIn ?? this.type(this.files.find("type", name, from));
  }

  complete(type: Type): void {
    const state = this.unfilled.get(type);
    if (state === undefined) return;
    if (state === "filling") derivesFromItself(type.source as Source);
    this.unfilled.set(type, "filling");
    this.contents.fill(type as ComplexType, type.source as Source);
    this.unfilled.delete(type);
  }

  element(source: Source, isGlobal: boolean): Element {
    const { node, document } = source;
    const known = this.elements.get(node);
    if (known) return known;
    const element: Element = {
      kind: "element",
      name: node.name ?? fail(source, "missing-value", "An element needs a name or a ref."),
      namespace: isGlobal || (node.form ?? document.root.elementFormDefault) === "qualified" ? document.namespace : "",
      type: ANY_TYPE,
      isGlobal,
      abstract: node.abstract === true,
      nillable: node.nillable === true,
      block: blockOf(source),
      preset: presetOf(node),
      substitutes: [],
      constraints: [],
      source,
    };
    this.elements.set(node, element);
    element.type = this.typeIn(source, node.type) ?? this.headsOf(source)[0]?.type ?? ANY_TYPE;
    for (const child of childrenOf(node, "key", "keyref", "unique")) {
      const constraint = constraintOf(within(source, child));
      element.constraints.push(constraint);
      this.constraints.set(constraint, within(source, child));
    }
    return element;
  }

  attribute(source: Source, isGlobal: boolean): Attribute {
    const { node, document } = source;
    const attribute = this.attributes.get(node) ?? {
      name: node.name ?? fail(source, "missing-value", "An attribute needs a name or a ref."),
      namespace:
        isGlobal || (node.form ?? document.root.attributeFormDefault) === "qualified" ? document.namespace : "",
      type: this.simpleTypeIn(source, node.type),
      preset: presetOf(node),
      source,
    };
    this.attributes.set(node, attribute);
    return attribute;
  }

  restricted(given: SimpleType, restriction: Source): SimpleType {
    const base =
      childrenOf(restriction.node, "simpleType").length > 0 ? this.simpleTypeIn(restriction, undefined) : given;
    const nodes = groupBy(childrenOf(restriction.node, ...FACETS), (node) => node.$element as string);
    const valueIn = (node: Xsd): Scoped =>
      node.value ?? fail(within(restriction, node), "missing-value", "A facet needs a value.");
    const facets = new Map([...nodes].map(([facet, all]) => [facet, all.map(valueIn)]));
    return { ...base, name: undefined, namespace: restriction.document.namespace, source: restriction, base, facets };
  }

  private headsOf(source: Source): Element[] {
    return (source.node.substitutionGroup ?? []).map((name) =>
      this.element(this.files.find("element", name, source), true),
    );
  }

  /** The type that a declaration names, or else holds. */
  private typeIn(source: Source, name: QName | undefined): Type | undefined {
    if (name) return this.typeNamed(name, source);
    const [inner] = childrenOf(source.node, "complexType", "simpleType");
    return inner && this.type(within(source, inner));
  }

  private simpleTypeIn(source: Source, name: QName | undefined): SimpleType {
    const type = this.typeIn(source, name) ?? ANY_SIMPLE_TYPE;
    // WSDL files use SOAP's types for simple values wherever they would use XML Schema's own.
    const own =
      type.kind === "complex" && type.namespace === SOAP_ENCODING_URI ? builtInType(type.name as string) : undefined;
    if (own?.kind === "simple") return own;
    return type.kind === "simple" ? type : fail(source, "invalid-mapping", `"${type.name}" is no simple type.`);
  }

  private type(source: Source): Type {
    const { node } = source;
    if (!this.types.has(node)) {
      this.types.set(node, undefined);
      this.types.set(node, node.$element === "simpleType" ? this.simpleType(source) : this.complexType(source));
    }
    return this.types.get(node) ?? derivesFromItself(source);
  }

  private complexType(source: Source): ComplexType {
    const { node, document } = source;
    const type = {
      ...ANY_TYPE,
      name: node.name,
      namespace: document.namespace,
      source,
      abstract: node.abstract === true,
      block: blockOf(source),
    };
    this.unfilled.set(type, "waiting");
    return type;
  }

  private simpleType(source: Source): SimpleType {
    const identity = { name: source.node.name, namespace: source.document.namespace, source };
    const [node] = childrenOf(source.node, "restriction", "list", "union");
    const fresh = { ...ANY_SIMPLE_TYPE, ...identity, base: ANY_SIMPLE_TYPE, facets: NO_FACETS };
    if (!node) return fresh;
    const body = within(source, node);
    if (node.$element === "restriction")
      return { ...this.restricted(this.simpleTypeIn(body, node.base), body), ...identity };
    if (node.$element === "list") return { ...fresh, item: this.simpleTypeIn(body, node.itemType) };
    const named = (node.memberTypes ?? []).map((name) => this.simpleTypeIn(body, name));
    const inner = childrenOf(node, "simpleType").map((each) => this.type(within(body, each)) as SimpleType);
    const members = [...new Set([...named, ...inner])];
    const breadth = members.reduce((sum, member) => sum + this.breadthOf(member), 0);
    if (breadth > MOST_MEMBERS)
      fail(
        source,
        "limit-exceeded",
        `A union may have at most ${MOST_MEMBERS} members, with those of the unions in it.`,
      );
    this.breadths.set(members, breadth);
    return { ...fresh, members };
  }

  /** How many types a text may have to be tried against. */
  private breadthOf({ members, item }: SimpleType): number {
    return item ? this.breadthOf(item) : ((members && this.breadths.get(members)) ?? 1);
  }

  private linkConstraints(): void {
    const byName = new Map([...this.constraints.keys()].map((each) => [expanded(each.name, each.namespace), each]));
    for (const [constraint, source] of this.constraints) {
      if (constraint.kind !== "keyref") continue;
      const { refer } = source.node;
      const key = refer && byName.get(expanded(refer.local, this.files.namespaceOf(refer, source)));
      constraint.refers = key ?? fail(source, "unknown-type", `The keyref "${constraint.name}" refers to no key.`);
    }
  }
}

function blockOf({ node, document }: Source): ReadonlySet<string> {
  const text = node.block ?? document.root.blockDefault;
  if (!text) return NO_BLOCK;
  return new Set(text === "#all" ? ["extension", "restriction", "substitution"] : splitTokens(text));
}

function derivesFromItself(source: Source): never {
  return fail(source, "cycle", `The type "${source.node.name}" derives from itself.`);
}
