import { PropbindError } from "../../errors/propbind-error.js";
import { type Extension, type FieldDefinition, type ObjectDefinition, typed, type Wrapper } from "../model.js";

export function mappingError(reason: string): never {
  throw new PropbindError("invalid-mapping", reason);
}

/** A type and its bases, the furthest first. */
export function lineageOf(type: ObjectDefinition): ObjectDefinition[] {
  return type.base ? [...lineageOf(type.base), type] : [type];
}

/** A wrapped list is one element, whose value is the list. */
function unwrapped(property: string, definition: FieldDefinition): FieldDefinition {
  if (definition.wrapper === undefined) return definition;
  const { wrapper, required, help, name, type, ...rest } = definition;
  const value = { definition: { ...rest, type, name: name ?? (type?.kind === "any" ? "*" : property) } };
  const wrapperType = typed<Wrapper>({ kind: "wrapper", fields: () => ({ value }) });
  return { kind: "element", name: wrapper, type: wrapperType, required, help, default: defaultOf(value.definition) };
}

/** All fields of a type, the inherited ones first. A null field drops an inherited one. */
export function fieldsOf(type: ObjectDefinition, extensions: readonly Extension[] = []): Map<string, FieldDefinition> {
  const fields = new Map<string, FieldDefinition>();
  for (const owner of lineageOf(type)) {
    for (const source of [owner, ...extensions.filter((extension) => extension.type === owner)]) {
      for (const [property, field] of Object.entries(source.fields())) {
        if (field === null) fields.delete(property);
        else if (field?.definition && property !== "__proto__")
          fields.set(property, unwrapped(property, field.definition));
        else mappingError(`"${property}" is not a field. Wrap its type, as in x.attribute(x.string).`);
      }
    }
  }
  return fields;
}

/** The value of a property whose XML is absent. No two objects share one. */
export function defaultOf(field: FieldDefinition): unknown {
  if (field.asString) return "";
  if (field.kind === "list" || field.kind === "mixed") return [];
  if (field.kind === "map") return new Map();
  const value = field.default;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value) && value.length === 0) return [];
  const copy = structuredClone(value);
  return copy instanceof Uint8Array ? copy : Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
}
