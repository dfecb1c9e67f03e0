import { groupBy } from "../../iterators/group-by.js";
import { ANY_TYPE } from "../components/built-in.js";
import type { Components } from "../components/components.js";
import { lineageOf } from "../components/derivation.js";
import {
  type ComplexType,
  type Element,
  leavesOf,
  type SimpleType,
  type Type,
  type Wildcard,
} from "../components/model.js";

function wildcardsOf({ whole }: ComplexType): Wildcard[] {
  return whole.particles.flatMap(leavesOf).flatMap(({ term }) => (term.kind === "any" ? [term] : []));
}

function holdsIds({ builtIn, item, members = [] }: SimpleType): boolean {
  return builtIn === "ID" || (item !== undefined && holdsIds(item)) || members.some(holdsIds);
}

/** What the mapping of one component needs to know of all the others. */
export class Survey {
  /** Whether a valid document may have an ID that is no key of an object, as in a wildcard's content. */
  readonly hasLooseIds: boolean;
  private readonly subtypes = new Map<Type, ComplexType[]>();
  private readonly elementsByType: Map<Type, Element[]>;
  /** The namespaces of the elements that each wildcard can stand in. */
  private readonly parents = new Map<Wildcard, Set<string>>();

  constructor({ types, allTypes, allElements }: Components) {
    this.elementsByType = groupBy(allElements, ({ type }) => type);
    for (const type of types.values())
      for (const ancestor of type.kind === "complex" && !type.abstract ? lineageOf(type) : []) {
        const known = this.subtypes.get(ancestor) ?? [];
        if (known.push(type as ComplexType) === 1) this.subtypes.set(ancestor, known);
      }
    const complexTypes = allTypes.filter((type) => type.kind === "complex");
    for (const type of complexTypes) for (const wildcard of wildcardsOf(type)) this.noteParents(wildcard, type);
    const isLoose = (type: ComplexType): boolean => {
      const { attributes, anyAttribute, text } = type.whole;
      const ids = attributes.filter(({ attribute }) => holdsIds(attribute.type));
      const isChecked = [...wildcardsOf(type), ...(anyAttribute ? [anyAttribute] : [])].some(
        ({ process }) => process !== "skip",
      );
      return (
        isChecked ||
        ids.length > 1 ||
        ids.some(({ attribute }) => attribute.type.builtIn !== "ID") ||
        (text !== undefined && holdsIds(text))
      );
    };
    this.hasLooseIds =
      complexTypes.some(isLoose) ||
      allElements.some(({ type }) => type === ANY_TYPE || (type.kind === "simple" && holdsIds(type)));
  }

  /** The named types that are not abstract among a type and those that derive from it. */
  concreteKindsOf(type: ComplexType): readonly ComplexType[] {
    return this.subtypes.get(type) ?? [];
  }

  /** The element that declares an anonymous type. */
  holderOf(type: Type): Element | undefined {
    if (type.name !== undefined || !type.source) return undefined;
    const { node } = type.source;
    return this.elementsByType.get(type)?.find(({ source }) => source.node.children.includes(node));
  }

  /** Whether a wildcard takes just what is in another namespace than its parent, wherever it stands. */
  isForOthers(wildcard: Wildcard): boolean {
    const { excludes, namespaces } = wildcard;
    return (
      excludes &&
      namespaces.size === 2 &&
      [...(this.parents.get(wildcard) ?? [])].every((uri) => uri !== "" && namespaces.has(uri))
    );
  }

  private noteParents(wildcard: Wildcard, type: ComplexType): void {
    const namespaces = this.parents.get(wildcard) ?? new Set<string>();
    for (const ancestor of lineageOf(type).filter((each) => each !== ANY_TYPE))
      for (const { namespace } of this.elementsByType.get(ancestor) ?? []) namespaces.add(namespace);
    this.parents.set(wildcard, namespaces);
  }
}
