import { PropbindError } from "../../errors/propbind-error.js";
import { getOwn } from "../../xmlio/own-property.js";
import type { Mapper } from "../api.js";
import type { Constructor, ObjectDefinition } from "./model.js";

/** Lets a class that has no mapping be in a message, as any data that a message can hold. */
export interface Adapter<T = unknown, Data = unknown> {
  write(value: T): Data;
  read(data: Data): T;
}

/** What a `TypeRegistry` is told of a type beside its name. */
export interface TypeInfo {
  /** The superclass. For a class it defaults to the nearest registered one in its prototype chain. */
  extends?: string | null;
  /** Its interfaces. For an interface, those that it extends. */
  implements?: readonly string[];
  /** The type names of its properties, which Java would find by reflection. */
  properties?: Readonly<Record<string, string>>;
  /** How its instances are written in a message. A builder type, or a mapping file that defines it, needs neither. */
  mapper?: Mapper;
  adapter?: Adapter;
}

interface Entry extends TypeInfo {
  class?: Constructor;
  definition?: ObjectDefinition;
}

/** The only way from a name in a file to your code. Nothing is ever imported by name. */
export class TypeRegistry {
  private readonly entries = new Map<string, Entry>();
  private readonly namesByType = new Map<unknown, string>();
  private readonly mappers = new Map<string, Mapper | ObjectDefinition>();
  /** @internal Counts changes, for caches. */
  revision = 0;

  /** Names a class, or a type of the builder. */
  register(name: string, type: Constructor | ObjectDefinition, info: TypeInfo = {}): this {
    const definition = typeof type === "function" ? undefined : type;
    const reason = `The type "${name}" must be a class or an object type of the builder.`;
    if (definition?.kind !== "object" && typeof type !== "function")
      throw new PropbindError("invalid-argument", reason);
    const ctor = definition ? definition.class : (type as Constructor);
    this.declare(name, info);
    Object.assign(this.entries.get(name) as Entry, ctor && { class: ctor }, definition && { definition });
    if (definition) this.offerMapper(name, definition);
    for (const key of [ctor, definition]) if (key) this.namesByType.set(key, name);
    return this;
  }

  /** Names an interface, or a type that has no class. Types can be named in any order. */
  declare(name: string, info: TypeInfo = {}): this {
    this.entries.set(name, { ...this.entries.get(name), ...info });
    this.revision++;
    return this;
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  names(): string[] {
    return [...this.entries.keys()];
  }

  classOf(name: string): Constructor | undefined {
    return this.entries.get(name)?.class;
  }

  /** The name of this very class or builder type. */
  nameOf(type: unknown): string | undefined {
    return this.namesByType.get(type);
  }

  /** @internal A mapper, or the builder type to make one of, for a type that is given none of its own. */
  offerMapper(name: string, offered: Mapper | ObjectDefinition): void {
    this.mappers.set(name, offered);
  }

  /** @internal */
  mapperOf(name: string): Mapper | ObjectDefinition | undefined {
    return this.entries.get(name)?.mapper ?? this.mappers.get(name);
  }

  /** @internal All that the program has said of a type. */
  entryOf(name: string): Readonly<Entry> {
    return this.entries.get(name) ?? {};
  }

  /** @internal */
  propertyNames(name: string): string[] {
    return this.lineage(name).flatMap((each) => Object.keys(this.entries.get(each)?.properties ?? {}));
  }

  /** @internal The name of a class, or else of its nearest superclass that has one. */
  nearestName(ctor: unknown): string | undefined {
    let at = ctor;
    while (at && !this.namesByType.has(at)) at = Object.getPrototypeOf(at);
    return this.namesByType.get(at);
  }

  /** @internal */
  superOf(name: string): string | undefined {
    const entry = this.entries.get(name);
    if (entry?.extends) return entry.extends;
    const base = entry?.definition?.base;
    return (
      (entry?.class && this.nearestName(Object.getPrototypeOf(entry.class))) ??
      (base && (this.nameOf(base) ?? base.name))
    );
  }

  /** @internal A type, its superclasses and all their interfaces, each once. */
  lineage(name: string): string[] {
    const all = new Set([name]);
    for (const each of all)
      for (const base of [this.superOf(each) ?? [], this.entryOf(each).implements ?? []].flat()) all.add(base);
    return [...all];
  }

  /** @internal */
  propertyType(name: string, property: string): string | undefined {
    return this.lineage(name).flatMap((each) => getOwn(this.entryOf(each).properties, property) || [])[0];
  }
}
