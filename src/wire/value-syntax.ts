// The elements that represent values. Wire files and messages both use them, so they hold nothing that can run code.

import { type Choice, type Codec, type Field, type ObjectType, x } from "../factory/index.js";
import { javaBoolean, javaChar, javaDouble } from "../factory/internal.js";

/** Any element that stands for a value. What else it has depends on its tag. */
export interface Definition {
  $element: string;
  name?: string;
}

export interface SimpleDefinition extends Definition {
  value?: unknown;
  text?: unknown;
}

export interface Holder {
  value?: Definition;
}

export interface CollectionDefinition extends Definition {
  items: Definition[];
}

export interface MapDefinition extends Definition {
  entries: { key?: Holder; value?: Holder }[];
}

const CONSTANTS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

const SIMPLE = {
  boolean: javaBoolean,
  byte: x.byte,
  short: x.short,
  int: x.int,
  long: x.long,
  float: javaDouble,
  double: javaDouble,
  char: javaChar,
};

export const SIMPLE_TAGS = [...CONSTANTS.keys(), "string", ...Object.keys(SIMPLE)];

/** An element with one value inside. */
export function holderOf(values: Choice<Definition>, fields: Record<string, Field> = {}): ObjectType {
  return x.object({ ...fields, value: x.element(values) });
}

/** The fields of each value element. `values` is the choice of all elements, which collections hold. */
export function valueFields(
  tag: string,
  values: Choice<Definition>,
  string: Codec<string> = x.string,
): Record<string, Field> {
  if (tag === "list" || tag === "set") return { items: x.list(values) };
  if (tag === "map")
    return {
      entries: x.list("entry", x.object({ key: x.element(holderOf(values)), value: x.element(holderOf(values)) })),
    };
  if (CONSTANTS.has(tag)) return {};
  const codec: Codec = tag === "string" ? string : SIMPLE[tag as keyof typeof SIMPLE];
  return { value: x.attribute(codec), text: x.text(codec) };
}

/** The value of a simple element, or undefined if it gives none. */
export function simpleValue({ $element, value, text }: SimpleDefinition): unknown {
  return CONSTANTS.has($element) ? CONSTANTS.get($element) : (value ?? text);
}

export function emptyCollection(tag: string): unknown[] | Set<unknown> | Map<unknown, unknown> {
  return tag === "list" ? [] : tag === "set" ? new Set() : new Map();
}

/** Collections are made empty and filled afterwards, so that they can hold themselves. */
export function fillCollection(
  collection: unknown,
  definition: Definition,
  build: (item: Definition | undefined) => unknown,
): void {
  if (collection instanceof Map)
    for (const { key, value } of (definition as MapDefinition).entries)
      collection.set(build(key?.value), build(value?.value));
  else if (collection instanceof Set)
    for (const item of (definition as CollectionDefinition).items) collection.add(build(item));
  else for (const item of (definition as CollectionDefinition).items) (collection as unknown[]).push(build(item));
}
