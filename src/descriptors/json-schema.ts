import type { Codec } from "../factory/index.js";
import type { ElementType, FieldDefinition } from "../factory/internal.js";
import { alternativesOf, valueField } from "../factory/internal.js";
import { type ObjectDescriptor, type PropertyDescriptor, parseEditorParam, propertyKey } from "./descriptor.js";
import { findEditor } from "./editors.js";
import type { DescriptorManager } from "./manager.js";
import type { TypeNode, TypeReference } from "./type-graph.js";

export type JsonSchema = { [keyword: string]: unknown };

const BY_CODEC: Record<string, JsonSchema> = {
  boolean: { type: "boolean" },
  integer: { type: "integer" },
  number: { anyOf: [{ type: "number" }, { enum: ["NaN", "INF", "-INF", "Infinity", "-Infinity"] }] },
  bigint: { type: "string", pattern: "^[+-]?\\d+$" },
  decimal: { type: "string", pattern: "^[+-]?(\\d+(\\.\\d*)?|\\.\\d+)$" },
  tokens: { type: "array" },
  union: {},
};

function defined(schema: JsonSchema): JsonSchema {
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined && value !== null));
}

function codecSchema({ name, choices, min, max }: Codec): JsonSchema {
  if (choices) return { enum: choices };
  const schema = Object.hasOwn(BY_CODEC, name) ? BY_CODEC[name] : { type: "string" };
  return defined({ ...schema, ...(name === "integer" && { minimum: min, maximum: max }) });
}

function editorSchema({ editor, editorParam }: PropertyDescriptor): JsonSchema {
  const kind = findEditor(editor ?? "")?.editor.kind;
  const { selections, params } = parseEditorParam(editorParam);
  if (kind === "selection" && selections.length > 0 && params.editable !== "true") {
    const labels = new Map(selections.map(({ value, label }) => [value, label]));
    return { oneOf: [...labels].map(([value, title]) => ({ const: value, title })) };
  }
  return kind === "boolean" || kind === "integer" || kind === "number"
    ? { type: kind }
    : kind
      ? { type: "string" }
      : {};
}

/**
 * A JSON Schema 2020-12 for a type's described properties, for form libraries. It describes objects as
 * `propbind show --json` prints them: references are keys, and a `bigint` or a date is text.
 */
export function toJsonSchema(manager: DescriptorManager, type: TypeReference): JsonSchema {
  manager.getDescriptor(type, { throwError: true });
  const resolver = manager.resolver();
  const { graph } = resolver;
  const ids = new Map<TypeNode, string>();
  const refer = (reference: TypeReference | null | undefined): JsonSchema => {
    const node = reference ? graph.nodeOf(reference) : undefined;
    if (!node || !resolver.find(node)) return {};
    const wanted = (node.name ?? "type").replace(/[^\w.-]/g, "_");
    if (!ids.has(node)) ids.set(node, [...ids.values()].includes(wanted) ? `${wanted}-${ids.size}` : wanted);
    return { $ref: `#/$defs/${ids.get(node)}` };
  };

  const typeSchema = (element: ElementType): JsonSchema => {
    const schemas = alternativesOf(element).map(({ type: member, tags }): JsonSchema => {
      let schema: JsonSchema =
        member.kind === "codec" ? codecSchema(member) : member.kind === "object" ? refer(member) : {};
      if (member.kind === "reference")
        schema = member.many ? { type: "array", items: { type: "string" } } : { type: "string" };
      const isBoxed = tags.$element !== undefined && member.kind !== "object" && member.kind !== "any";
      if (!isBoxed && (member.kind !== "object" || member.class || Object.keys(tags).length === 0)) return schema;
      const properties = Object.fromEntries(Object.entries(tags).map(([tag, label]) => [tag, { const: label }]));
      return {
        ...(!isBoxed && schema),
        type: "object",
        properties: isBoxed ? { ...properties, value: schema } : properties,
        required: Object.keys(tags),
      };
    });
    return schemas.length === 1 ? schemas[0] : { anyOf: schemas };
  };

  const propertySchema = (property: PropertyDescriptor, definition: FieldDefinition | undefined): JsonSchema => {
    const field = definition && valueField(definition);
    const { collection, complexPropertyType, editor } = property;
    if (!field)
      return collection
        ? { type: "array", items: refer(collection.typeClass) }
        : editor
          ? editorSchema(property)
          : refer(complexPropertyType);
    const narrowed = field.type?.kind === "codec" && field.type.name === "string" ? editorSchema(property) : {};
    let schema = narrowed.oneOf ? narrowed : field.type ? typeSchema(field.type) : {};
    if (field.nullable) schema = { anyOf: [schema, { type: "null" }] };
    if (field.kind === "list")
      return defined({ type: "array", items: schema, minItems: field.min, maxItems: field.max });
    if (field.kind === "mixed") return { type: "array" };
    if (field.kind === "map" || field.kind === "anyAttributes") return { type: "object" };
    return defined({
      ...schema,
      default: ["string", "number", "boolean"].includes(typeof field.default) ? field.default : undefined,
    });
  };

  const root = refer(type);
  const $defs: JsonSchema = {};
  for (const [node, id] of ids) {
    const { displayName, description, properties } = resolver.find(node) as ObjectDescriptor;
    const fields = graph.fieldsOf(node);
    const entries = properties.map((property) => {
      const key = propertyKey(property.name, fields.keys());
      const schema = propertySchema(property, fields.get(key));
      const minLength = property.required && schema.type === "string" ? 1 : undefined;
      return [
        key,
        defined({
          title: property.displayName,
          description: property.description,
          ...schema,
          minLength,
          readOnly: property.readOnly || undefined,
        }),
      ] as const;
    });
    const required = [...new Set(entries.filter((_, index) => properties[index].required).map(([key]) => key))];
    $defs[id] = defined({
      title: displayName,
      description,
      type: "object",
      properties: Object.fromEntries(entries),
      required,
    });
  }
  return { $schema: "https://json-schema.org/draft/2020-12/schema", ...root, $defs };
}
