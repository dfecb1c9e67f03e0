import { PropbindError } from "../../errors/propbind-error.js";
import { deepCopy } from "../../xmlio/globals.js";
import { typed } from "../codecs/typed.js";
import type { Extension, FieldDefinition, ObjectDefinition, Wrapper } from "./model.js";

export function mappingError(reason: string): never {
  throw new PropbindError("invalid-mapping", reason);
}

/** A type and its bases, the furthest first. */
export function lineageOf(type: ObjectDefinition): ObjectDefinition[] {
  return type.base ? [...lineageOf(type.base), type] : [type];
}

/** A wrapped list is one element, whose value is the list. */
function withWrapper(property: string, definition: FieldDefinition): FieldDefinition {
  if (definition.wrapper === undefined) return definition;
  const { wrapper, required, help, name, type, ...rest } = definition;
  const value = { definition: { ...rest, type, name: name ?? (type?.kind === "any" ? "*" : property) } };
  const wrapperType = typed<Wrapper>({ kind: "wrapper", fields: () => ({ value }) });
  return { kind: "element", name: wrapper, type: wrapperType, required, help, default: defaultOf(value.definition) };
}

type Declared = [property: string, field: FieldDefinition | null][];

const declarations = new WeakMap<object, Declared>();

/** The fields that a type or an extension adds. They are asked for once, so that subtypes share a key's space. */
function declaredBy(source: Pick<ObjectDefinition, "fields">): Declared {
  let declared = declarations.get(source);
  if (!declared) {
    declared = Object.entries(source.fields()).map(([property, field]) => {
      if (field === null) return [property, null];
      if (field?.definition && property !== "__proto__") return [property, withWrapper(property, field.definition)];
      return mappingError(`"${property}" is not a field. Wrap its type, as in x.attribute(x.string).`);
    });
    declarations.set(source, declared);
  }
  return declared;
}

/** All fields of a type, the inherited ones first. A null field drops an inherited one. */
export function fieldsOf(type: ObjectDefinition, extensions: readonly Extension[] = []): Map<string, FieldDefinition> {
  const fields = new Map<string, FieldDefinition>();
  for (const owner of lineageOf(type))
    for (const source of [owner, ...extensions.filter((extension) => extension.type === owner)])
      for (const [property, field] of declaredBy(source)) {
        if (field === null) fields.delete(property);
        else fields.set(property, field);
      }
  return fields;
}

/** The value of a property whose XML is absent. No two objects share one. */
export function defaultOf(field: FieldDefinition): unknown {
  if (field.asString) return "";
  if (field.asSet) return new Set();
  if (field.kind === "list" || field.kind === "mixed") return [];
  if (field.kind === "map") return new Map();
  const value = field.default;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value) && value.length === 0) return [];
  if (value instanceof Set && value.size === 0) return new Set();
  const copy = deepCopy(value);
  return copy instanceof Uint8Array ? copy : Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
}
