// JSON Schemas of simple values, as `propbind show --json` prints them.

import { pascalCase } from "../errors/wording.js";
import type { Codec } from "../factory/index.js";
import type { Facets } from "../factory/internal.js";
import { FROM_MAPPING, type PropertyDescriptor, parseEditorParam } from "./descriptor.js";
import { findEditor } from "./editors.js";

/** A JSON Schema, as plain data. */
export type JsonSchema = { [keyword: string]: unknown };

export const STRING: JsonSchema = { type: "string" };

/** Form libraries need a type even where there is nothing to say. */
export const ANYTHING: JsonSchema = { type: ["string", "number", "boolean", "object", "array", "null"] };

const DIGITS = "^[+-]?\\d+$";

/** By the name of a codec. What JSON cannot hold exactly is text, such as "INF" and a very large integer. */
const BY_NAME = new Map<string, JsonSchema>([
  ["boolean", { type: "boolean" }],
  ["integer", { type: ["integer", "string"], pattern: DIGITS }],
  ["number", { type: ["number", "string"], pattern: "^(NaN|-?INF|-?Infinity)$" }],
  ["bigint", { type: "string", pattern: DIGITS }],
  ["decimal", { type: "string", pattern: "^[+-]?(\\d+(\\.\\d*)?|\\.\\d+)$" }],
  ...["string", "date", "dateTime", "qname", "base64", "character", "color"].map((name) => [name, STRING] as const),
]);

/** The codecs whose text in JSON is the text of the file, so that a pattern holds for both. */
const KEEP_THEIR_TEXT = ["string", "decimal", "date"];

export function defined(schema: JsonSchema): JsonSchema {
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined && value !== null));
}

function typesOf({ type }: JsonSchema): unknown[] {
  return type === undefined ? [] : [type].flat();
}

export function orNull(schema: JsonSchema): JsonSchema {
  if (schema.type === undefined || schema.oneOf) return { anyOf: [schema, { type: "null" }] };
  const choices = Array.isArray(schema.enum) && { enum: [...new Set([...schema.enum, null])] };
  return { ...schema, type: [...new Set([...typesOf(schema), "null"])], ...choices };
}

/** The keywords that say something only of one type of value. */
const OWN_KEYWORDS: Record<string, RegExp> = {
  string: /^(pattern|m..Length)$/,
  number: /imum$/,
  integer: /imum$/,
  array: /[iI]tems$/,
};

/** Ajv's strict mode takes one type, with or without null. A schema with more becomes an `anyOf`. */
export function withoutUnion(schema: JsonSchema): JsonSchema {
  const types = typesOf(schema) as string[];
  if (types.filter((type) => type !== "null").length < 2) return schema;
  const { type: _types, ...keywords } = schema;
  const only = (test: (keyword: string) => boolean): JsonSchema =>
    Object.fromEntries(Object.entries(keywords).filter(([keyword]) => test(keyword)));
  const anyOf = types.map((type) => ({
    title: pascalCase(type),
    type,
    ...(type === "array" && { items: {} }),
    ...only((keyword) => OWN_KEYWORDS[type]?.test(keyword) ?? false),
  }));
  return { ...only((keyword) => !Object.values(OWN_KEYWORDS).some((own) => own.test(keyword))), anyOf };
}

/** Adds limits to a schema. Of two for one keyword, the stricter counts, and patterns must all match. */
export function narrowed(schema: JsonSchema, limits: JsonSchema): JsonSchema {
  const result = { ...schema };
  for (const [keyword, limit] of Object.entries(defined(limits))) {
    const old = result[keyword];
    if (old === undefined || keyword === "enum") result[keyword] = limit;
    else if (keyword === "pattern") result.pattern = `^(?=[\\s\\S]*?(?:${old}))(?=[\\s\\S]*?(?:${limit}))`;
    else result[keyword] = (/min/i.test(keyword) ? Math.max : Math.min)(old as number, limit as number);
  }
  // A number between two bounds is finite, and so is never text.
  const isBounded = ["minimum", "maximum"].every(
    (keyword) => Math.abs(result[keyword] as number) <= Number.MAX_SAFE_INTEGER,
  );
  if (!isBounded || !typesOf(result).includes("string")) return result;
  const [type, ...others] = typesOf(result).filter((each) => each !== "string");
  return defined({ ...result, type: others.length > 0 ? [type, ...others] : type, pattern: undefined });
}

/** JSON Schema reads a pattern with the flag `u` and no other. One that would then mean something else is left out. */
function sourceOf(pattern: NonNullable<Facets["pattern"]>): string | undefined {
  try {
    const expression = pattern instanceof RegExp ? pattern : (pattern as { toRegExp?(): RegExp }).toRegExp?.();
    return expression && !/[ims]/.test(expression.flags) ? new RegExp(expression.source, "u").source : undefined;
  } catch {
    return undefined;
  }
}

function numberOf(bound: unknown): number | undefined {
  return bound === undefined || bound === "" || !Number.isFinite(Number(bound)) ? undefined : Number(bound);
}

function isNumeric(schema: JsonSchema): boolean {
  return ["integer", "number"].includes(typesOf(schema)[0] as string);
}

function limitsOf(name: string, schema: JsonSchema, facets: Facets): JsonSchema {
  const { minLength, maxLength, pattern, values } = facets;
  if (name === "tokens") return { minItems: minLength, maxItems: maxLength };
  if (isNumeric(schema)) {
    const [minimum, maximum, exclusiveMinimum, exclusiveMaximum] = [
      facets.min,
      facets.max,
      facets.above,
      facets.below,
    ].map(numberOf);
    return { minimum, maximum, exclusiveMinimum, exclusiveMaximum };
  }
  if (!KEEP_THEIR_TEXT.includes(name)) return {};
  return { pattern: pattern && sourceOf(pattern), ...(name === "string" && { minLength, maxLength, enum: values }) };
}

function baseSchema(codec: Codec): JsonSchema {
  const { name, choices, parts, min, max } = codec;
  if (choices) {
    const values = choices.map((choice) =>
      ["string", "number", "boolean"].includes(typeof choice) ? choice : codec.format(choice),
    );
    const types = [...new Set(values.map((value) => typeof value))];
    return { type: types.length === 1 ? types[0] : types, enum: values };
  }
  if (parts?.item) return { type: "array", items: codecSchema(parts.item) };
  if (parts?.members) return { anyOf: parts.members.map(codecSchema) };
  const schema = BY_NAME.get(name) ?? { type: ["string", "number", "boolean"] };
  return isNumeric(schema) ? narrowed(schema, { minimum: numberOf(min), maximum: numberOf(max) }) : schema;
}

export function codecSchema(codec: Codec): JsonSchema {
  const { facets = [], takesNull } = codec.parts ?? {};
  const schema = facets.reduce((so, each) => narrowed(so, limitsOf(codec.name, so, each)), baseSchema(codec));
  return takesNull ? orNull(schema) : schema;
}

/** The schema of a property that has an editor and no mapping. */
export function editorSchema({ editor }: PropertyDescriptor): JsonSchema {
  const kind = findEditor(editor ?? "")?.editor.kind;
  return kind === "boolean" || kind === "integer" || kind === "number" ? { type: kind } : kind ? STRING : ANYTHING;
}

/** Adds what a descriptor asks of a simple value: its selections with their labels, its `min` and its `max`. */
export function withDescribedLimits(
  schema: JsonSchema,
  { editor, editorParam, sources, choices }: PropertyDescriptor,
): JsonSchema {
  if (sources.editorParam === FROM_MAPPING) return schema;
  const { selections, params } = parseEditorParam(editorParam);
  const isClosed = findEditor(editor ?? "")?.editor.kind === "selection" && params.editable !== "true" && !choices;
  const [type] = typesOf(schema);
  if (isClosed && selections.length > 0 && (schema.type === "string" || isNumeric(schema))) {
    const labels = new Map(selections.map(({ value, label }) => [type === "string" ? value : Number(value), label]));
    return { type, oneOf: [...labels].map(([value, title]) => ({ const: value, title })) };
  }
  return isNumeric(schema)
    ? narrowed(schema, { minimum: numberOf(params.min), maximum: numberOf(params.max) })
    : schema;
}
