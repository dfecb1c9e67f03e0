import type { TypeRegistry } from "../factory/index.js";
import { formattingOf, SIMPLE_TYPES } from "../factory/internal.js";
import { getMember } from "../iterators/members.js";
import type { Delegation, EsbSettings } from "../process/jpdl3/types.js";
import { callMethod, registeredClass, setField, setProperty } from "../wire/members.js";
import { deepCopy } from "../xmlio/globals.js";
import { localOf } from "../xmlio/namespaces.js";
import { getOwn } from "../xmlio/own-property.js";
import { isElement, textOf, type XmlElement } from "../xmlio/tree.js";
import { escapeText } from "../xmlio/write/escape.js";
import { writeXml } from "../xmlio/write-xml.js";

/** What an action, a decision handler or an assignment handler gets. */
export interface ActionContext {
  readonly instanceId: string;
  /** The name of the node that the token is in. */
  readonly node: string | undefined;
  /** The event that is firing, if it is one. */
  readonly event: string | undefined;
  get<T = unknown>(name: string): T | undefined;
  /** Sets the variable where it is: on this path of execution, or else on the process. */
  set(name: string, value: unknown): void;
  /** For the action of a `<node>`, which otherwise waits for a signal. Default: the first transition. */
  leave(transition?: string): void;
}

const localName = ({ name }: XmlElement): string => localOf(name);
const BY_TYPEOF: Record<string, string> = { number: "double", boolean: "boolean", bigint: "long" };

/**
 * Text takes the type that the registry gives the field, or that its initial value has. A field that starts as a list, a set or
 * a map is filled as one, with items of the types that `element-type`, `key-type` and `value-type` name.
 */
function configuredValue(element: XmlElement, type: string | undefined, initial?: unknown): unknown {
  const children = element.children.filter(isElement);
  const typeOf = (part: string): string | undefined => getOwn(element.attributes, `${part}-type`);
  const areAll = (name: string): boolean => children.length > 0 && children.every((child) => localName(child) === name);
  if (initial instanceof Map || (areAll("entry") && !Array.isArray(initial))) {
    const part = (entry: XmlElement, name: string): unknown => {
      const found = entry.children.filter(isElement).find((child) => localName(child) === name);
      return found && configuredValue(found, typeOf(name));
    };
    return new Map(children.map((entry) => [part(entry, "key"), part(entry, "value")]));
  }
  if (Array.isArray(initial) || initial instanceof Set || areAll("element")) {
    const items = children.map((child) => configuredValue(child, typeOf("element")));
    return initial instanceof Set ? new Set(items) : items;
  }
  if (children.length > 0) return element;
  return (SIMPLE_TYPES.get(type ?? "") ?? SIMPLE_TYPES.get("string"))?.parse(textOf(element).trim());
}

/** The content of a delegation as XML, in the order of the file. */
function contentOf(delegation: Delegation): string {
  const { text = "", config } = delegation;
  const layout = formattingOf(delegation)?.layout ?? [text.length, ...config.map(() => undefined)];
  let [start, next] = [0, 0];
  const parts = layout.map((entry) => {
    if (typeof entry !== "number")
      return config[next] ? writeXml(config[next++], { declaration: false, indent: "" }) : "";
    const piece = text.slice(start, entry);
    start = entry;
    return escapeText(piece);
  });
  return (parts.join("") + escapeText(text.slice(start))).trim();
}

/** A new instance of a delegation's class, with its configuration injected as its `config-type` says. */
export function instantiate(delegation: Delegation & Partial<EsbSettings>, types: TypeRegistry): object {
  const { configType, config } = delegation;
  const name = delegation.class?.trim() as string;
  const instance = Reflect.construct(
    registeredClass(types, name),
    configType === "constructor" ? [contentOf(delegation)] : [],
  );
  if (configType === "configuration-property") setProperty(instance, "configuration", contentOf(delegation));
  if (configType === "constructor" || configType === "configuration-property") return instance;
  const inject = configType === "bean" ? setProperty : setField;
  for (const element of config) {
    const field = localName(element);
    const initial = getMember(instance, field);
    inject(
      instance,
      field,
      configuredValue(element, types.propertyType(name, field) ?? BY_TYPEOF[typeof initial], initial),
    );
  }
  // The model types these for the ESB's handlers, and so they are not in `config`.
  for (const field of [
    "esbCategoryName",
    "esbServiceName",
    "globalProcessScope",
    "exceptionTransition",
    "bpmToEsbVars",
    "esbToBpmVars",
  ] as const) {
    const value = delegation[field];
    if (value !== undefined && !(Array.isArray(value) && value.length === 0)) inject(instance, field, deepCopy(value));
  }
  return instance;
}

export async function delegate(
  delegation: Delegation,
  types: TypeRegistry,
  method: string,
  context: ActionContext,
): Promise<unknown> {
  return callMethod(instantiate(delegation, types), method, [context]);
}
