import type { Problem } from "../errors/index.js";

/** What a user may do with the items of a list, and their type. */
export interface CollectionDescriptor {
  typeClass: string | null;
  addEnabled: boolean;
  deleteEnabled: boolean;
  reorderEnabled: boolean;
}

/** For each field that is set, the file that it came from, or "mapping". */
export type Sources = Readonly<Record<string, string | undefined>>;

/** What makes a row depend on other values. Each field is present only where a file sets it. */
export interface Behaviour {
  /** A condition over the object's properties, such as `proxied and port != 80`. */
  visibleIf?: string;
  enabledIf?: string;
  /** The name of the sheet's function that computes the choices. */
  choices?: string;
  /** The name of the sheet's function that runs after an edit. */
  listener?: string;
}

/** How one property appears in a property browser, with all that it inherits filled in. */
export interface PropertyDescriptor extends Behaviour {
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
  /** The property whose value names an object in lists and titles. */
  labelProperty?: string;
  properties: PropertyDescriptor[];
  sources: Sources;
  problems: Problem[];
}

export const FROM_MAPPING = "mapping";

function isSet(value: unknown): boolean {
  return value !== undefined && value !== null && value !== false;
}

/** Notes `source` for each of `fields` that is set, and leaves out those that are undefined. */
export function sourced<T extends object>(fields: T, source: string): T & { sources: Sources } {
  const present = Object.entries(fields).filter(([, value]) => value !== undefined);
  const sources = present.filter(([, value]) => isSet(value)).map(([key]) => [key, source]);
  return { ...(Object.fromEntries(present) as T), sources: Object.fromEntries(sources) };
}

/** Takes each unset field from `base`. That ORs the flags. */
export function filledFrom<T extends { sources: Sources }>(own: T, base: T, keys: readonly (keyof T & string)[]): T {
  const taken = keys.filter((key) => !isSet(own[key]) && isSet(base[key]));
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
  if (text === null) return { params: {}, selections: [] };
  const pairs = [...text.matchAll(/(?<![\w.-])([\w.-]+)\s*=\s*"([^"]*)"/g)].map(([, key, value]) => [key, value]);
  const selections = pairs
    .filter(([key]) => key === "selection")
    .map(([, entry]) => {
      const bar = entry.indexOf("|");
      return { label: (bar < 0 ? entry : entry.slice(0, bar)).trim(), value: entry.slice(bar + 1).trim() };
    });
  return { params: Object.fromEntries(pairs.filter(([key]) => key !== "selection")), selections };
}

/** The text that `parseEditorParam` reads back as these. */
export function formatEditorParam({ params, selections }: EditorParams): string {
  return [...Object.entries(params), ...selections.map(({ label, value }) => ["selection", `${label}|${value}`])]
    .map(([key, value]) => `${key}="${value}"`)
    .join(" ");
}
