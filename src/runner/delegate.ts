import { SIMPLE_TYPES } from "../factory/files/handlers.js";
import type { TypeRegistry } from "../factory/index.js";
import { getMember } from "../iterators/members.js";
import type { Delegation, EsbSettings } from "../process/jpdl3/types.js";
import { callMethod, registeredClass, setField, setProperty } from "../wire/members.js";
import { deepCopy } from "../xmlio/globals.js";
import { isElement, textOf, type XmlElement } from "../xmlio/tree.js";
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

const localName = ({ name }: XmlElement): string => name.replace(/.*:/, "");
const BY_TYPEOF: Record<string, string> = { number: "double", boolean: "boolean", bigint: "long" };

/** Text takes the type that the registry gives the field, or that its initial value has. Elements give a list or a map. */
function configuredValue(element: XmlElement, type: string | undefined): unknown {
  const children = element.children.filter(isElement);
  if (children.length === 0)
    return (SIMPLE_TYPES.get(type ?? "") ?? SIMPLE_TYPES.get("string"))?.parse(textOf(element).trim());
  if (children.every((child) => localName(child) === "element"))
    return children.map((child) => configuredValue(child, undefined));
  const part = (entry: XmlElement, name: string): unknown =>
    entry.children
      .filter(isElement)
      .filter((child) => localName(child) === name)
      .map((child) => configuredValue(child, undefined))[0];
  return children.every((child) => localName(child) === "entry")
    ? new Map(children.map((entry) => [part(entry, "key"), part(entry, "value")]))
    : element;
}

/** A new instance of a delegation's class, with its configuration injected as its `config-type` says. */
export function instantiate(delegation: Delegation & Partial<EsbSettings>, types: TypeRegistry): object {
  const { configType, config, text = "" } = delegation;
  const name = delegation.class?.trim() as string;
  const whole = (): string =>
    text.trim() + config.map((element) => writeXml(element, { declaration: false, indent: "" })).join("");
  const instance = Reflect.construct(registeredClass(types, name), configType === "constructor" ? [whole()] : []);
  if (configType === "configuration-property") setProperty(instance, "configuration", whole());
  if (configType === "constructor" || configType === "configuration-property") return instance;
  const inject = configType === "bean" ? setProperty : setField;
  for (const element of config) {
    const field = localName(element);
    inject(
      instance,
      field,
      configuredValue(element, types.propertyType(name, field) ?? BY_TYPEOF[typeof getMember(instance, field)]),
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
