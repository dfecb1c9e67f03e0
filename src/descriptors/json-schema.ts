import type { ElementType, FieldDefinition, ObjectDefinition } from "../factory/internal.js";
import { alternativesOf, fieldsOf, valueField } from "../factory/internal.js";
import { labelOf } from "./derive.js";
import { FROM_MAPPING, type ObjectDescriptor, type PropertyDescriptor, propertyKey } from "./descriptor.js";
import {
  ANYTHING,
  codecSchema,
  defined,
  editorSchema,
  type JsonSchema,
  narrowed,
  orNull,
  STRING,
  withDescribedLimits,
  withoutUnion,
} from "./json-schema-values.js";
import { canonicalLocale } from "./locales.js";
import type { DescriptorManager } from "./manager.js";
import type { Resolver } from "./resolver.js";
import type { TypeNode, TypeReference } from "./type-graph.js";

export type { JsonSchema };

type Tags = Record<string, string>;

/** Says what a value of a field is like beyond its type. */
type Refine = (schema: JsonSchema) => JsonSchema;

const MANY_TYPES = 64;
const RECORD: JsonSchema = { type: "object", additionalProperties: STRING };
const TREE_ID = "xml-element";
const TREE: JsonSchema = { $ref: `#/$defs/${TREE_ID}` };

function objectOf(title: string, properties: JsonSchema): JsonSchema {
  return { title, type: "object", properties, required: Object.keys(properties) };
}

const TREE_DEFINITION = /* @__PURE__ */ objectOf("XML element", {
  name: STRING,
  attributes: RECORD,
  children: {
    type: "array",
    items: {
      anyOf: [
        { title: "Text", ...STRING },
        TREE,
        objectOf("Comment", { comment: STRING }),
        objectOf("Instruction", { target: STRING, data: STRING }),
      ],
    },
  },
});

/** `$element` and `$type`, which say which member of a choice an object is. */
function tagSchemas(tags: Tags): JsonSchema {
  return Object.fromEntries(
    Object.entries(tags).map(([tag, label]) => [tag, { ...STRING, const: label, default: label, readOnly: true }]),
  );
}

class SchemaBuilder {
  /** Each type has a definition for each set of tags that it occurs with, since form libraries cannot join two. */
  private readonly definitions: { id: string; node: TypeNode; tags: Tags }[] = [];
  private readonly ids = new Map<TypeNode, Map<string, string>>();
  private readonly taken = new Set([TREE_ID]);
  private hasTrees = false;

  constructor(private readonly resolver: Resolver) {}

  build(type: TypeReference): JsonSchema {
    const root = this.refer(type);
    const $defs: JsonSchema = {};
    for (const { id, node, tags } of this.definitions) $defs[id] = this.objectSchema(node, tags);
    if (this.hasTrees) $defs[TREE_ID] = TREE_DEFINITION;
    if (this.definitions.length > MANY_TYPES) this.deferReferences($defs);
    // JSON Forms does not follow a reference at the top, so the root's definition stands there too.
    const own = $defs[this.definitions[0].id] as JsonSchema;
    return { $schema: "https://json-schema.org/draft/2020-12/schema", ...root, ...own, $defs };
  }

  /**
   * react-jsonschema-form follows every path through the references before it shows anything, which does not end where many types
   * refer to each other. It stops at an `allOf`, and at the first `dependencies`. Neither changes what the schema says.
   */
  private deferReferences($defs: JsonSchema): void {
    const titleOf = (reference: string): unknown => ($defs[reference.slice("#/$defs/".length)] as JsonSchema).title;
    const defer = (_keyword: string, part: JsonSchema | null): unknown => {
      if (typeof part?.$ref !== "string") return part;
      const { $ref, ...own } = part;
      return { title: titleOf($ref), ...own, type: "object", dependencies: {}, allOf: [{ $ref }] };
    };
    Object.assign($defs, JSON.parse(JSON.stringify($defs), defer));
  }

  private refer(type: TypeReference | null | undefined, tags: Tags = {}): JsonSchema {
    const node = type ? this.resolver.graph.nodeOf(type) : undefined;
    if (!node || !this.resolver.find(node)) return ANYTHING;
    const byTags = this.ids.get(node) ?? new Map<string, string>();
    const key = JSON.stringify(tags);
    if (!byTags.has(key)) {
      const wanted = (node.name ?? "type").replace(/[^\w.-]|^__/g, "_");
      const id = this.taken.has(wanted) ? `${wanted}-${this.definitions.length}` : wanted;
      this.taken.add(id);
      this.ids.set(node, byTags.set(key, id));
      this.definitions.push({ id, node, tags });
    }
    return { $ref: `#/$defs/${byTags.get(key)}` };
  }

  private objectSchema(node: TypeNode, tags: Tags): JsonSchema {
    const { displayName, description, properties } = this.resolver.find(node) as ObjectDescriptor;
    const fields = this.resolver.graph.fieldsOf(node);
    const keyOf = ({ name }: PropertyDescriptor): string => propertyKey(name, fields.keys());
    const schemas = properties.map((property) => [
      keyOf(property),
      this.propertySchema(property, fields.get(keyOf(property))),
    ]);
    return defined({
      title: displayName ?? (tags.$element && labelOf(tags.$element)),
      description,
      type: "object",
      properties: { ...tagSchemas(tags), ...Object.fromEntries(schemas) },
      required: [...new Set([...Object.keys(tags), ...properties.filter(isAlwaysRequired).map(keyOf)])],
    });
  }

  private propertySchema(property: PropertyDescriptor, field: FieldDefinition | undefined): JsonSchema {
    const { displayName: title, description, collection, complexPropertyType, editor } = property;
    const refine: Refine = (each) => withDescribedLimits(each, property);
    let schema: JsonSchema;
    if (field) schema = this.fieldSchema(field, refine);
    else if (collection)
      schema = { type: "array", items: editor ? refine(editorSchema(property)) : this.refer(collection.typeClass) };
    else schema = editor ? refine(editorSchema(property)) : this.refer(complexPropertyType);
    // A text that only the mapping requires may be empty, unless it is a key or names one.
    const needsText = property.sources.required !== FROM_MAPPING || field?.key || field?.type?.kind === "reference";
    if (isAlwaysRequired(property) && needsText)
      schema = narrowed(
        schema,
        schema.type === "string" ? { minLength: 1 } : schema.type === "array" ? { minItems: 1 } : {},
      );
    return defined({ ...schema, title, description, readOnly: property.readOnly || undefined });
  }

  private fieldSchema(definition: FieldDefinition, refine: Refine = (schema) => schema): JsonSchema {
    const field = valueField(definition);
    const { kind, type, entry, min, max } = field;
    if (kind === "anyAttributes") return RECORD;
    if (field.asString) return STRING;
    if (kind === "mixed") {
      const members = this.memberSchemas(type, refine).filter((member) => member !== TREE);
      return { type: "array", items: { anyOf: [{ title: "Text", ...STRING }, ...members, this.tree()] } };
    }
    const valueOfEntry = entry?.value === undefined ? undefined : fieldsOf(type as ObjectDefinition).get(entry.value);
    const members = valueOfEntry ? [this.fieldSchema(valueOfEntry, refine)] : this.memberSchemas(type, refine);
    const isNullable = field.nullable || (type?.kind === "choice" && Boolean(type.nullable?.length));
    const union = members.length === 1 ? members[0] : { anyOf: members };
    const one = isNullable ? orNull(union) : union;
    const whole = (schema: JsonSchema): JsonSchema =>
      definition.nullable && field !== definition ? orNull(schema) : schema;
    const most = Number.isFinite(max) ? max : undefined;
    if (kind === "list") return whole(defined({ type: "array", items: one, minItems: min, maxItems: most }));
    if (kind === "map")
      return whole(defined({ type: "object", additionalProperties: one, minProperties: min, maxProperties: most }));
    return defined({
      ...one,
      default: ["string", "number", "boolean"].includes(typeof field.default) ? field.default : undefined,
    });
  }

  /** One for each type that a value can turn out to have. A simple member of a choice is boxed, as `{ $element, value }`. */
  private memberSchemas(element: ElementType | undefined, refine: Refine): JsonSchema[] {
    return (element ? alternativesOf(element) : []).map(({ type, tags }) => {
      if (type.kind === "object") return this.refer(type, type.class ? {} : tags);
      if (type.kind === "any") return this.tree();
      if (type.kind === "null") return { type: "null" };
      let schema = ANYTHING;
      if (type.kind === "codec") schema = refine(codecSchema(type));
      else if (type.kind === "reference") schema = type.many ? { type: "array", items: STRING } : STRING;
      else if (type.kind === "wrapper") schema = this.fieldSchema({ kind: "element", type });
      return tags.$element === undefined
        ? schema
        : objectOf(labelOf(tags.$element), { ...tagSchemas({ $element: tags.$element }), value: schema });
    });
  }

  private tree(): JsonSchema {
    this.hasTrees = true;
    return TREE;
  }
}

/** A row that a condition can hide is not required while it is hidden. */
function isAlwaysRequired({ required, visibleIf, sources }: PropertyDescriptor): boolean {
  return required && (visibleIf === undefined || sources.required === FROM_MAPPING);
}

/**
 * A JSON Schema 2020-12 for a type's described properties, for form libraries. It describes objects as
 * `propbind show --json` prints them: references are keys, and a `bigint` or a date is text.
 */
export function toJsonSchema(
  manager: DescriptorManager,
  type: TypeReference,
  { locale }: { locale?: string } = {},
): JsonSchema {
  manager.getDescriptor(type, { throwError: true });
  const schema = new SchemaBuilder(manager.resolver(undefined, canonicalLocale(locale))).build(type);
  return JSON.parse(
    JSON.stringify(schema, (_keyword, part) => (Array.isArray(part?.type) ? withoutUnion(part) : part)),
  );
}
