import { PropbindError } from "../errors/index.js";
import { describeValue, nearMisses, pascalCase } from "../errors/wording.js";
import type { TypeRegistry } from "../factory/index.js";
import type { Constructor } from "../factory/internal.js";

const FORBIDDEN = ["constructor", "prototype", "__proto__"];

export function registeredClass(types: TypeRegistry, name: string | undefined): Constructor {
  const found = types.classOf(name?.trim() ?? "");
  if (found) return found;
  throw new PropbindError(
    "unknown-type",
    `The class "${name}" is not in the type registry.${nearMisses(name ?? "", types.names())}`,
  );
}

/** A method that the target or its class defines. What every object or function has, such as `call`, is out of reach. */
export function methodOf(target: unknown, name: string): ((...args: unknown[]) => unknown) | undefined {
  if (FORBIDDEN.includes(name) || target === undefined || target === null) return undefined;
  const method = (target as Record<string, unknown>)[name];
  const isUniversal =
    name in Function.prototype && method === (Function.prototype as unknown as Record<string, unknown>)[name];
  return typeof method === "function" && !isUniversal && method !== (Object.prototype as Record<string, unknown>)[name]
    ? method.bind(target)
    : undefined;
}

export function callMethod(target: unknown, name: string, args: unknown[]): unknown {
  const method = methodOf(target, name);
  if (method) return method(...args);
  throw new PropbindError(
    "unknown-property",
    `There is no method "${name}" on ${typeof target === "function" ? target.name : describeValue(target)}.`,
  );
}

export function setField(target: object, name: string, value: unknown): void {
  if (FORBIDDEN.includes(name) || !Reflect.set(target, name, value))
    throw new PropbindError("read-only", `The field "${name}" cannot be set.`);
}

/** Through `setName(value)` if there is one, and otherwise by assignment, which runs an accessor. */
export function setProperty(target: object, name: string, value: unknown): void {
  const setter = methodOf(target, `set${pascalCase(name)}`);
  if (setter) setter(value);
  else setField(target, name, value);
}
