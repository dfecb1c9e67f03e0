import type { Problem } from "../errors/index.js";

export interface CollectionDescriptor {
  typeClass: string | null;
  addEnabled: boolean;
  deleteEnabled: boolean;
  reorderEnabled: boolean;
}

/** For each field that is set, the file that it came from, or "mapping". */
export type Sources = Readonly<Record<string, string | undefined>>;

export interface PropertyDescriptor {
  /** In PascalCase. It stands for the camelCase property of the object. */
  name: string;
  displayName: string | null;
  description: string | null;
  group: string | null;
  required: boolean;
  readOnly: boolean;
  expanded: boolean;
  editor: string | null;
  editorParam: string | null;
  validator: string | null;
  complexPropertyType: string | null;
  collection: CollectionDescriptor | null;
  sources: Sources;
}

/** How a type appears in a property browser, with all that it inherits filled in. It is frozen, plain data. */
export interface ObjectDescriptor {
  /** The type whose file it is. */
  objectClass: string;
  name: string | null;
  displayName: string | null;
  description: string | null;
  validator: string | null;
  properties: PropertyDescriptor[];
  sources: Sources;
  problems: Problem[];
}

export const FROM_MAPPING = "mapping";

/** Notes `source` for each of `fields` that is set. */
export function sourced<T extends object>(fields: T, source: string): T & { sources: Sources } {
  const set = Object.entries(fields).filter(([, value]) => value !== null && value !== false);
  return { ...fields, sources: Object.fromEntries(set.map(([key]) => [key, source])) };
}

/** Takes each unset field from `base`. That ORs the flags. */
export function filledFrom<T extends { sources: Sources }>(own: T, base: T, keys: readonly (keyof T & string)[]): T {
  const taken = keys.filter(
    (key) => (own[key] === null || own[key] === false) && base[key] !== null && base[key] !== false,
  );
  return {
    ...own,
    ...Object.fromEntries(taken.map((key) => [key, base[key]])),
    sources: { ...own.sources, ...Object.fromEntries(taken.map((key) => [key, base.sources[key]])) },
  };
}

/** The property that a descriptor's name stands for: among `known`, the one that differs only in case, or else the camelCase. */
export function propertyKey(name: string, known: Iterable<string> = []): string {
  const camel = name.charAt(0).toLowerCase() + name.slice(1);
  const matches = [...known].filter((key) => key.toLowerCase() === name.toLowerCase());
  return matches.includes(camel) ? camel : (matches[0] ?? camel);
}

export interface EditorParams {
  /** By key. Of a key that repeats, the last. */
  params: Record<string, string>;
  selections: { label: string; value: string }[];
}

/** Splits `key="value"` pairs. A selection is `Label|value`, or one word for both. */
export function parseEditorParam(text: string | null): EditorParams {
  const pairs = [...(text ?? "").matchAll(/(?<![\w.-])([\w.-]+)\s*=\s*"([^"]*)"/g)].map(([, key, value]) => [
    key,
    value,
  ]);
  const selections = pairs
    .filter(([key]) => key === "selection")
    .map(([, entry]) => {
      const bar = entry.indexOf("|");
      return { label: (bar < 0 ? entry : entry.slice(0, bar)).trim(), value: entry.slice(bar + 1).trim() };
    });
  return { params: Object.fromEntries(pairs.filter(([key]) => key !== "selection")), selections };
}
