// Descriptors in code: what a `Prop.xml` says, as an object whose property names the compiler checks.

import { PropbindError } from "../errors/index.js";
import { invalidArgument } from "../errors/invalid-argument.js";
import { pascalCase, quote } from "../errors/wording.js";
import type { Constructor, ObjectDefinition } from "../factory/internal.js";
import type { XmlElement } from "../xmlio/tree.js";
import { type Declared, declaredBy } from "./declared.js";
import { type Behaviour, formatEditorParam } from "./descriptor.js";
import { canonicalLocale } from "./locales.js";
import type { CollectionDeclaration, PropertyDeclaration, PropFile } from "./prop-file.js";
import type { TypeReference } from "./type-graph.js";

/** What a `<property>` says. */
export interface PropertyData extends Behaviour {
  displayName?: string;
  description?: string;
  group?: string;
  required?: boolean;
  readOnly?: boolean;
  expanded?: boolean;
  validator?: string;
  editor?: string;
  /** The pairs of `<editor-param>`, such as `min` and `max`. */
  params?: Readonly<Record<string, string | number | boolean>>;
  /** The choices of a `SelectionEditor`. */
  selections?: readonly { label: string; value: string }[];
  complexPropertyType?: string;
  collection?: Partial<CollectionDeclaration>;
}

/** The names of the properties of `T` that hold data. */
type DataKey<T> = { [K in keyof T]-?: NonNullable<T[K]> extends (...args: never[]) => unknown ? never : K }[keyof T] &
  string;

/** What an `<object-descriptor>` says. */
export interface DescriptorData<T = Record<string, unknown>> {
  displayName?: string;
  description?: string;
  validator?: string;
  labelProperty?: DataKey<T>;
  /** Whether the properties that are not listed follow those that are. Default: "hide". */
  unlisted?: "hide" | "show";
  /** In the order of their rows. */
  properties?: { [K in DataKey<T>]?: PropertyData };
  /** The custom set that it belongs to. Without it, it is the type's regular descriptor. */
  set?: string;
  /** Makes it a translation, as `ServerProp_de.xml` is. */
  locale?: string;
}

/** A descriptor for the option `descriptors` of a `DescriptorManager`. */
export interface DefinedDescriptor {
  readonly type: TypeReference;
  readonly set: string | undefined;
  readonly locale: string;
  /** @internal */
  readonly declared: Declared;
}

function helpOf(text: string | undefined): XmlElement | undefined {
  return text === undefined ? undefined : { name: "description", attributes: {}, children: [text] };
}

function editorParamOf({ params, selections }: PropertyData): string | undefined {
  if (!params && !selections) return undefined;
  const texts = Object.fromEntries(Object.entries(params ?? {}).map(([key, value]) => [key, String(value)]));
  const choices = [...(selections ?? [])];
  const unfit =
    [...Object.values(texts), ...choices.flatMap(Object.values)].find((text) => text.includes('"')) ??
    choices.find(({ label }) => label.includes("|"))?.label;
  if (unfit === undefined) return formatEditorParam({ params: texts, selections: choices });
  throw new PropbindError(
    "invalid-argument",
    `An editor's parameter cannot hold a double quote, nor a label a "|", as ${quote(unfit)} does. Use a function for such choices.`,
  );
}

function declarationOf(key: string, data: PropertyData): PropertyDeclaration {
  const { description, collection, required = false, readOnly = false, expanded = false } = data;
  return {
    ...data,
    name: pascalCase(key),
    required,
    readOnly,
    expanded,
    description: helpOf(description),
    editorParam: editorParamOf(data),
    collection: collection && { addEnabled: false, deleteEnabled: false, reorderEnabled: false, ...collection },
  };
}

/**
 * Describes a class, a type of the builder, or the type with a name.
 *
 * ```ts
 * const Server = x.object({ host: x.attribute(), port: x.attribute(x.int) });
 * const server = defineDescriptor(Server, { properties: { host: { required: true }, port: { displayName: "TCP port" } } });
 * new DescriptorManager({ descriptors: [server] }).getDescriptor(Server)?.properties[1].displayName; // → "TCP port"
 * ```
 */
export function defineDescriptor<T = Record<string, unknown>>(
  type: Constructor<T> | ObjectDefinition<T> | string,
  data: NoInfer<DescriptorData<T>>,
): DefinedDescriptor {
  if (typeof type !== "string" && typeof type !== "function" && type?.kind !== "object")
    invalidArgument(type, "a class, a type or a name");
  const { description, labelProperty, properties = {}, unlisted = "hide", set, locale } = data as DescriptorData;
  const root: PropFile = {
    displayName: data.displayName,
    validator: data.validator,
    description: helpOf(description),
    labelProperty: labelProperty && pascalCase(labelProperty),
    unlisted,
    properties: Object.entries(properties).flatMap(([key, each]) => (each ? declarationOf(key, each) : [])),
  };
  const name = typeof type === "string" ? type : (type.name ?? (type as ObjectDefinition).class?.name ?? "");
  const file = `defineDescriptor(${[name, set, locale].filter(Boolean).join(", ")})`;
  const declared = declaredBy(name, file, { root, problems: [], locate: () => ({ file }) });
  return Object.freeze({ type: type as TypeReference, set, locale: canonicalLocale(locale), declared });
}
