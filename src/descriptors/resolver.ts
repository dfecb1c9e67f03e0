import { PropbindError } from "../errors/index.js";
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
] as const;

export interface Files {
  regular(name: string): Declared | undefined;
  custom(name: string): Declared | undefined;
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

function frozen<T>(value: T): T {
  if (typeof value === "object" && value !== null && !Object.isFrozen(value))
    Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

/** Applies the rules of inheritance to one set of files, and remembers hits and misses. */
export class Resolver {
  private readonly found = new Map<TypeNode, ObjectDescriptor | null>();
  private readonly acyclic = new Set<TypeNode>();

  constructor(
    readonly graph: TypeGraph,
    private readonly files: Files,
  ) {}

  find(node: TypeNode): ObjectDescriptor | null {
    if (!this.found.has(node)) {
      this.checkCycles(node, []);
      this.found.set(node, frozen(this.resolve(node)));
    }
    return this.found.get(node) as ObjectDescriptor | null;
  }

  private basesOf(node: TypeNode): TypeNode[] {
    return [this.graph.superOf(node) ?? [], this.graph.interfacesOf(node)].flat();
  }

  private checkCycles(node: TypeNode, chain: TypeNode[]): void {
    if (this.acyclic.has(node)) return;
    if (chain.includes(node)) {
      const names = [...chain.slice(chain.indexOf(node)), node].map(({ name }) => name);
      throw new PropbindError("cycle", `The types form a cycle: ${names.join(" → ")}.`);
    }
    for (const base of this.basesOf(node)) this.checkCycles(base, [...chain, node]);
    this.acyclic.add(node);
  }

  private filesOf({ name }: TypeNode): { custom?: Declared; regular?: Declared } {
    return name === undefined ? {} : { custom: this.files.custom(name), regular: this.files.regular(name) };
  }

  private resolve(node: TypeNode): ObjectDescriptor | null {
    const { custom, regular } = this.filesOf(node);
    if (custom || regular) {
      const bases = this.basesOf(node).flatMap((base) => this.find(base) ?? []);
      const own = regular && this.fill(node, regular, bases);
      return custom ? this.fill(node, custom, own ? [own, ...bases] : bases) : (own as ObjectDescriptor);
    }
    const described = this.graph.interfacesOf(node).find((each) => Object.values(this.filesOf(each)).some(Boolean));
    const source = described ?? this.graph.superOf(node);
    const inherited = source ? this.find(source) : null;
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
    return { ...(inherited ? filledFrom(own, inherited, ["validator"]) : own), properties };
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

  private fill(
    node: TypeNode,
    { descriptor, places, showsUnlisted }: Declared,
    bases: ObjectDescriptor[],
  ): ObjectDescriptor {
    const problems = [...descriptor.problems];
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
    let result = bases.reduce((so, base) => filledFrom(so, base, ["validator"]), descriptor);
    if (node.definition) {
      const regular = bases.find(({ objectClass }) => objectClass === node.name) ?? this.derived(node);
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
