// What a schema means, with its names resolved and its groups written out. The validator and the mapping both start here.

import type { Source } from "./source.js";
import type { Scoped } from "./xsd.js";

export interface Named {
  readonly name: string;
  readonly namespace: string;
}

interface TypeBase {
  /** Undefined for an anonymous type. */
  readonly name: string | undefined;
  readonly namespace: string;
  /** Undefined for one that is built in. */
  readonly source: Source | undefined;
}

export interface SimpleType extends TypeBase {
  readonly kind: "simple";
  /** What it restricts. A list and a union restrict `anySimpleType`, and that has none. */
  readonly base: SimpleType | undefined;
  /** The nearest built-in type among itself and its bases. */
  readonly builtIn: string;
  /** Its own facets, by name. */
  readonly facets: ReadonlyMap<string, readonly Scoped[]>;
  /** For a list or a restriction of one. */
  readonly item?: SimpleType;
  /** The same for a union. */
  readonly members?: readonly SimpleType[];
}

/** What a complex type holds, or what it adds to its base. */
export interface Content {
  attributes: AttributeUse[];
  anyAttribute?: Wildcard;
  /** They stand in a sequence. */
  particles: Particle[];
  text?: SimpleType;
}

export interface ComplexType extends TypeBase {
  readonly kind: "complex";
  /** Undefined for `anyType`. */
  base: Type | undefined;
  derivation: "extension" | "restriction";
  readonly abstract: boolean;
  readonly block: ReadonlySet<string>;
  mixed: boolean;
  own: Content;
  whole: Content;
}

export type Type = SimpleType | ComplexType;

/** A `default` or `fixed` value. */
export interface Preset extends Scoped {
  readonly isFixed: boolean;
}

export interface Attribute extends Named {
  readonly type: SimpleType;
  readonly preset: Preset | undefined;
  readonly source: Source;
}

export interface AttributeUse {
  readonly attribute: Attribute;
  readonly use: string;
  /** Its own, or else the attribute's. */
  readonly preset: Preset | undefined;
  readonly source: Source;
}

export interface Element extends Named {
  readonly kind: "element";
  type: Type;
  readonly isGlobal: boolean;
  readonly abstract: boolean;
  readonly nillable: boolean;
  readonly block: ReadonlySet<string>;
  readonly preset: Preset | undefined;
  /** The elements that name it as their substitution group. */
  readonly substitutes: Element[];
  readonly constraints: Constraint[];
  readonly source: Source;
}

export interface Wildcard {
  readonly kind: "any";
  /** Whether it takes all namespaces but those listed. "" is no namespace. */
  readonly excludes: boolean;
  readonly namespaces: ReadonlySet<string>;
  readonly process: string;
}

export type Term = Element | Wildcard;

export interface Leaf {
  readonly min: number;
  readonly max: number;
  readonly term: Term;
  readonly source: Source | undefined;
}

export interface Group {
  readonly min: number;
  readonly max: number;
  readonly kind: "sequence" | "choice" | "all";
  readonly parts: readonly Particle[];
  /** For a reference to a named group, whose one part is its content. */
  readonly name?: string;
}

export type Particle = Leaf | Group;

/** One step of a selector or a field. What is undefined matches anything. */
export interface NameTest {
  readonly name: string | undefined;
  readonly namespace: string | undefined;
}

export interface Path {
  /** Whether it starts with `.//`. */
  readonly atAnyDepth: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute: NameTest | undefined;
}

/** A `key`, `keyref` or `unique`. The selector and each field have alternatives. */
export interface Constraint extends Named {
  readonly kind: string;
  readonly selector: readonly Path[];
  readonly fields: readonly { readonly text: string; readonly paths: readonly Path[] }[];
  /** For a `keyref`. */
  refers: Constraint | undefined;
}

/** A key for a name in a map. */
export function expanded(name: string, namespace: string): string {
  return `${name} ${namespace}`;
}

export function leavesOf(particle: Particle): Leaf[] {
  return "term" in particle ? [particle] : particle.parts.flatMap(leavesOf);
}

export function sequenceOf(parts: readonly Particle[]): Group {
  return { kind: "sequence", parts, min: 1, max: 1 };
}

/** Whether it can stand for no element at all. */
export function isEmptiable(particle: Particle): boolean {
  if (particle.min === 0 || "term" in particle) return particle.min === 0;
  return particle.kind === "choice" ? particle.parts.some(isEmptiable) : particle.parts.every(isEmptiable);
}
