import { fieldsOf } from "./inheritance.js";
import type { ElementType, FieldDefinition, MapperOptions, ObjectDefinition } from "./model.js";

type Alternative = { type: ElementType; tags: Record<string, string> };
type Rooted = { rootDefinition: FieldDefinition; options: MapperOptions };

/** The field that a property's value belongs to. For `<tags><tag/></tags>` it is that of the list, and not of its wrapper. */
export function valueField(field: FieldDefinition): FieldDefinition {
  if (field.type?.kind !== "wrapper" || field.kind !== "element") return field;
  const inner = fieldsOf(field.type as unknown as ObjectDefinition).get("value") as FieldDefinition;
  return { ...inner, help: field.help, required: false };
}

/** The types that a polymorphic type can turn out to be, each with the tags that say so. Any other is its one alternative. */
export function alternativesOf(type: ElementType, tags: Alternative["tags"] = {}): Alternative[] {
  if (type.kind !== "choice" && type.kind !== "variants") return [{ type, tags }];
  const tag = type.kind === "choice" ? "$element" : "$type";
  const members = Object.entries(type.members() as Record<string, ElementType>).flatMap(([label, member]) =>
    alternativesOf(member, type.kind === "choice" && type.untagged ? tags : { ...tags, [tag]: label }),
  );
  return type.kind === "variants" && type.fallback ? [...alternativesOf(type.fallback(), tags), ...members] : members;
}

/** Every object type that a mapping's documents can hold, and their bases. */
export function definitionsOf({ rootDefinition, options }: Rooted): Set<ObjectDefinition> {
  const found = new Set<ObjectDefinition>();
  const add = (field: FieldDefinition): void => {
    const { type: declared } = valueField(field);
    for (const { type } of declared ? alternativesOf(declared) : []) if (type.kind === "object") found.add(type);
  };
  add(rootDefinition);
  for (const definition of found) {
    if (definition.base) found.add(definition.base);
    for (const field of fieldsOf(definition, options.extensions).values()) add(field);
  }
  return found;
}
