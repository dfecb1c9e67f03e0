import { PropbindError } from "../errors/index.js";
import type { Place, Problem } from "../errors/problem.js";
import { nearMisses, pascalCase } from "../errors/wording.js";
import { freezeDeeply } from "../iterators/freeze.js";
import { CONDITION_FIELDS, conditionFault } from "./conditions.js";
import type { Declared } from "./declared.js";
import { deriveProperty, labelOf } from "./derive.js";
import {
  FROM_MAPPING,
  filledFrom,
  type ObjectDescriptor,
  type PropertyDescriptor,
  propertyKey,
  sourced,
} from "./descriptor.js";
import { fallbacksOf, type GroupNames, translated, withGroupNames } from "./locales.js";
import type { TypeGraph, TypeNode } from "./type-graph.js";

const INHERITED = [
  "displayName",
  "description",
  "group",
  "required",
  "readOnly",
  "expanded",
  "editor",
  "editorParam",
  "validator",
  "complexPropertyType",
  "collection",
  "visibleIf",
  "enabledIf",
  "choices",
  "listener",
] as const;

/** What an object's descriptor takes from the first base that has it. */
const INHERITED_BY_OBJECT = ["validator", "labelProperty"] as const;

/** Gives what is declared for a type: its own file for the locale "", and else a translation. */
export type Level = (node: TypeNode, locale: string) => Declared | undefined;

export interface Files {
  regular: Level;
  custom: Level;
}

/** A descriptor whose groups still have their own names. */
interface Resolved {
  descriptor: ObjectDescriptor | null;
  groups: GroupNames;
}

function isComplete({
  displayName,
  description,
  editor,
  complexPropertyType,
  collection,
}: PropertyDescriptor): boolean {
  return displayName !== null && description !== null && (editor ?? complexPropertyType ?? collection) !== null;
}

/** What is wrong with the conditions and the label of a file, for a type with these properties. */
export function expressionProblems({ descriptor, place, places }: Declared, known: string[] | undefined): Problem[] {
  const problems = descriptor.properties.flatMap((property, index) =>
    CONDITION_FIELDS.flatMap((field) => conditionFault(property, field, known) ?? []).map(
      (message): Problem => ({ code: "invalid-expression", severity: "error", message, ...places[index] }),
    ),
  );
  const label = descriptor.labelProperty;
  if (label && known && !known.includes(propertyKey(label, known))) {
    const message = `The label-property "${label}" is no property.${nearMisses(label, known.map(pascalCase))}`;
    problems.push({ code: "unknown-property", severity: "error", message, ...place });
  }
  return problems;
}

/** Applies the rules of inheritance to one set of files in one language, and remembers hits and misses. */
export class Resolver {
  private readonly resolved = new Map<TypeNode, Resolved>();
  private readonly found = new Map<TypeNode, ObjectDescriptor | null>();
  private readonly acyclic = new Set<TypeNode>();
  /** The files that have been used, by the names that `sources` has for them. */
  private readonly used = new Map<string | undefined, Declared>();

  constructor(
    readonly graph: TypeGraph,
    private readonly files: Files,
    private readonly locale: string,
  ) {}

  find(node: TypeNode): ObjectDescriptor | null {
    if (!this.found.has(node)) {
      this.checkCycles(node, []);
      const { descriptor, groups } = this.resolve(node);
      this.found.set(node, freezeDeeply(descriptor && withGroupNames(descriptor, groups)));
    }
    return this.found.get(node) as ObjectDescriptor | null;
  }

  /** Where the `<property>` stands that a field of a resolved property came from. */
  placeOf({ name, sources }: PropertyDescriptor, field: keyof PropertyDescriptor): Place {
    const declared = this.used.get(sources[field]);
    return declared?.places[declared.descriptor.properties.findIndex((each) => each.name === name)] ?? {};
  }

  private checkCycles(node: TypeNode, chain: TypeNode[]): void {
    if (this.acyclic.has(node)) return;
    if (chain.includes(node)) {
      const names = [...chain.slice(chain.indexOf(node)), node].map(({ name }) => name);
      throw new PropbindError("cycle", `The types form a cycle: ${names.join(" → ")}.`);
    }
    for (const base of this.graph.basesOf(node)) this.checkCycles(base, [...chain, node]);
    this.acyclic.add(node);
  }

  private resolve(node: TypeNode): Resolved {
    const known = this.resolved.get(node);
    if (known) return known;
    const groups: GroupNames = new Map(
      this.graph
        .basesOf(node)
        .toReversed()
        .flatMap((base) => [...this.resolve(base).groups]),
    );
    const translate = (level: Level, own: ObjectDescriptor | null): ObjectDescriptor | null =>
      own &&
      fallbacksOf(this.locale)
        .flatMap((locale) => level(node, locale) ?? [])
        .reduce((so, translation) => translated(so, translation.descriptor, groups), own);

    const [regular, custom] = [this.files.regular(node, ""), this.files.custom(node, "")];
    const bases = this.graph.basesOf(node).flatMap((base) => this.resolve(base).descriptor ?? []);
    let descriptor: ObjectDescriptor | null = null;
    if (regular || !custom)
      descriptor = translate(this.files.regular, regular ? this.fill(node, regular, bases) : this.withoutFile(node));
    else if (this.locale !== "" && node.definition) {
      // What a custom file leaves to the mapping is translated by the regular translation.
      const derived = translate(this.files.regular, this.withoutFile(node)) as ObjectDescriptor;
      bases.unshift(derived);
    }
    if (custom) descriptor = this.fill(node, custom, descriptor ? [descriptor, ...bases] : bases);
    this.resolved.set(node, { descriptor: translate(this.files.custom, descriptor), groups });
    return this.resolved.get(node) as Resolved;
  }

  /** A type with no file has the descriptor of its first interface that has one, or else that of its superclass. */
  private withoutFile(node: TypeNode): ObjectDescriptor | null {
    const hasFile = (each: TypeNode): unknown => this.files.regular(each, "") ?? this.files.custom(each, "");
    const source = this.graph.interfacesOf(node).find(hasFile) ?? this.graph.superOf(node);
    const inherited = source ? this.resolve(source).descriptor : null;
    if (!node.definition) return inherited;
    const own = this.derived(node);
    const fields = this.graph.fieldsOf(node);
    const kept = (inherited?.properties ?? []).filter(
      ({ name }) => !source?.definition || fields.has(propertyKey(name, fields.keys())),
    );
    const properties = this.withUnlisted(
      node,
      kept.map((property) => this.refine(node, property, true)),
      [],
    );
    return { ...(inherited ? filledFrom(own, inherited, INHERITED_BY_OBJECT) : own), properties };
  }

  private derived({ name, definition }: TypeNode): ObjectDescriptor {
    const title = name ?? definition?.class?.name;
    const fields = {
      objectClass: title ?? "",
      name: title?.replace(/.*\./, "") ?? null,
      displayName: title ? labelOf(title) : null,
      description: definition?.help ?? null,
      validator: null,
    };
    return { ...sourced(fields, FROM_MAPPING), properties: [], problems: [] };
  }

  private fill(node: TypeNode, declared: Declared, bases: ObjectDescriptor[]): ObjectDescriptor {
    const { descriptor, places, showsUnlisted } = declared;
    this.used.set(declared.place.file, declared);
    const problems = [...descriptor.problems, ...expressionProblems(declared, this.graph.propertiesOf(node))];
    const fields = this.graph.fieldsOf(node);
    const inheritable = bases.flatMap((base) => base.properties);
    const listed = descriptor.properties.map((property, index) => {
      if (isComplete(property)) return this.refine(node, property, false);
      const base = inheritable.find(({ name }) => name === property.name);
      if (!base && !fields.has(propertyKey(property.name, fields.keys()))) {
        const message = `The property "${property.name}" lacks a display name, a description or an editor, and no base of ${node.name} has it.`;
        problems.push({ code: "missing-value", severity: "warning", message, ...places[index] });
      }
      return this.refine(node, base ? filledFrom(property, base, INHERITED) : property, base !== undefined);
    });
    let result = bases.reduce((so, base) => filledFrom(so, base, INHERITED_BY_OBJECT), descriptor);
    if (node.definition) {
      const isOwn = ({ objectClass }: ObjectDescriptor): boolean =>
        objectClass === (node.name ?? descriptor.objectClass);
      const regular = bases.find(isOwn) ?? this.derived(node);
      result = filledFrom(result, regular, ["name", "displayName", "description"]);
    }
    const inherited = inheritable.map((property) => this.refine(node, property, true));
    return { ...result, properties: showsUnlisted ? this.withUnlisted(node, listed, inherited) : listed, problems };
  }

  /** Completes a property from the mapping. What a base took from its mapping is taken anew, since a subtype may differ. */
  private refine(node: TypeNode, property: PropertyDescriptor, isInherited: boolean): PropertyDescriptor {
    const fields = this.graph.fieldsOf(node);
    const key = propertyKey(property.name, fields.keys());
    const field = fields.get(key);
    if (!field) return property;
    const stale = INHERITED.filter((name) => isInherited && property.sources[name] === FROM_MAPPING);
    const cleared = Object.fromEntries(stale.map((name) => [name, typeof property[name] === "boolean" ? false : null]));
    const sources = Object.fromEntries(Object.entries(property.sources).filter(([name]) => !(name in cleared)));
    const own = { ...property, ...cleared, sources };
    return filledFrom(
      own,
      deriveProperty(key, field),
      own.editor === null ? INHERITED : INHERITED.filter((name) => name !== "editorParam"),
    );
  }

  /** Adds inherited properties, and then the mapped ones that the type adds. One that its base hides stays hidden. */
  private withUnlisted(
    node: TypeNode,
    listed: PropertyDescriptor[],
    inherited: PropertyDescriptor[],
  ): PropertyDescriptor[] {
    const old = this.graph.fieldsOf(this.graph.superOf(node));
    const added = [...this.graph.fieldsOf(node)]
      .filter(([key]) => !old.has(key))
      .map(([key, field]) => deriveProperty(key, field));
    const names = new Set<string>();
    return [...listed, ...inherited, ...added].filter(({ name }) => names.size < names.add(name.toLowerCase()).size);
  }
}
