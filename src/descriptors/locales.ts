// Translations of descriptors: `ServerProp_de.xml` beside `ServerProp.xml`.

import { invalidArgument } from "../errors/invalid-argument.js";
import { pascalCase } from "../errors/wording.js";
import {
  formatEditorParam,
  type ObjectDescriptor,
  type PropertyDescriptor,
  parseEditorParam,
  type Sources,
} from "./descriptor.js";

const LOCALE = /^[a-z]{2,8}([-_][a-z\d]{1,8}){0,6}$/i;
const PROP_FILE = /^(.*)Prop(?:_([a-z]{2,3}(?:[-_][A-Za-z\d]{2,8})*))?\.xml$/;

/** Splits `demo.ServerProp_de_CH.xml` into its type and its locale. The locale of a file's own texts is "". */
export function parsePropFileName(name: string): { type: string; locale: string } | undefined {
  const [, type, locale] = PROP_FILE.exec(name) ?? [];
  return type === undefined ? undefined : { type, locale: canonicalLocale(locale) };
}

/** A locale as Java names its files: "zh-hant-tw" becomes "zh_Hant_TW". No locale becomes "". */
export function canonicalLocale(locale: string | undefined): string {
  if (locale === undefined || locale === "") return "";
  if (typeof locale !== "string" || !LOCALE.test(locale)) invalidArgument(locale, 'a locale such as "de-CH"');
  const [language, ...subtags] = locale.toLowerCase().split(/[-_]/);
  const inUsualCase = (subtag: string): string => (subtag.length === 4 ? pascalCase(subtag) : subtag.toUpperCase());
  return [language, ...subtags.map(inUsualCase)].join("_");
}

/** The locales whose texts count for one, the most general first: "de_CH" gives "de" and "de_CH". */
export function fallbacksOf(locale: string): string[] {
  const subtags = locale === "" ? [] : locale.split("_");
  return subtags.map((_, index) => subtags.slice(0, index + 1).join("_"));
}

type Texts = Pick<PropertyDescriptor, "displayName" | "description"> & { sources: Sources };

function withTexts<T extends Texts>(own: T, translation: Texts): T {
  const keys = (["displayName", "description"] as const).filter((key) => translation[key] !== null);
  const pick = (from: Texts | Sources): object => Object.fromEntries(keys.map((key) => [key, from[key]]));
  return { ...own, ...pick(translation), sources: { ...own.sources, ...pick(translation.sources) } };
}

/** A translation gives other labels to the values that there are. It cannot add a choice or take one away. */
function withSelections(own: PropertyDescriptor, translation: PropertyDescriptor): PropertyDescriptor {
  const labels = new Map(
    parseEditorParam(translation.editorParam).selections.map(({ value, label }) => [value, label]),
  );
  const { params, selections } = parseEditorParam(own.editorParam);
  if (!selections.some(({ value }) => labels.has(value))) return own;
  const relabelled = selections.map(({ value, label }) => ({ value, label: labels.get(value) ?? label }));
  return {
    ...own,
    editorParam: formatEditorParam({ params, selections: relabelled }),
    sources: { ...own.sources, editorParam: translation.sources.editorParam },
  };
}

/** The translations of the names of groups, each with its file. */
export type GroupNames = Map<string, { name: string; source: string | undefined }>;

/**
 * Lays a translation over a descriptor. Its groups go into `groups`, and are renamed last: a group is translated once, and
 * the rows that a subtype or a custom set adds to it stay in it.
 */
export function translated(own: ObjectDescriptor, translation: ObjectDescriptor, groups: GroupNames): ObjectDescriptor {
  const byName = new Map(translation.properties.map((property) => [property.name.toLowerCase(), property]));
  const properties = own.properties.map((property) => {
    const texts = byName.get(property.name.toLowerCase());
    if (!texts) return property;
    if (property.group && texts.group) groups.set(property.group, { name: texts.group, source: texts.sources.group });
    return withSelections(withTexts(property, texts), texts);
  });
  return { ...withTexts(own, translation), properties, problems: [...own.problems, ...translation.problems] };
}

export function withGroupNames(descriptor: ObjectDescriptor, groups: GroupNames): ObjectDescriptor {
  if (groups.size === 0) return descriptor;
  const properties = descriptor.properties.map((property) => {
    const group = groups.get(property.group ?? "");
    return group ? { ...property, group: group.name, sources: { ...property.sources, group: group.source } } : property;
  });
  return { ...descriptor, properties };
}
