// Makes whole objects of the values that `create` and `build` are given.

import { PropbindError } from "../../../errors/propbind-error.js";
import { withinStack } from "../../../errors/within-stack.js";
import { getMember, isPlainObject } from "../../../iterators/members.js";
import { extendPath } from "../../../iterators/path-syntax.js";
import { getOwn } from "../../../xmlio/own-property.js";
import { valueField } from "../definitions.js";
import { defaultOf, fieldsOf } from "../inheritance.js";
import type { ElementType, FieldDefinition, ObjectDefinition } from "../model.js";

export interface Tags {
  $element?: string;
  $type?: string;
}

type Values = Record<string, unknown>;

/** The type that a value's tags choose, if its objects are plain. */
function typeOf(type: ElementType | undefined, value: Values): ObjectDefinition | undefined {
  if (type?.kind === "object") return type.class ? undefined : type;
  if (type?.kind !== "choice" && type?.kind !== "variants") return undefined;
  const members = type.members() as Record<string, ElementType>;
  const tag = type.kind === "choice" ? value.$element : value.$type;
  if (typeof tag === "string") return typeOf(getOwn(members, tag), value);
  return type.kind === "variants" ? typeOf(type.fallback?.(), value) : undefined;
}

/** Completes values without changing them. What lacks nothing is not copied, so that references to it still hold. */
class Completion {
  constructor(private readonly needsRequired: boolean) {}

  object(type: ObjectDefinition, values: Values, path: string): Values {
    let whole = values;
    for (const [property, field] of fieldsOf(type)) {
      const given = getOwn(values, property);
      const value =
        given === undefined ? defaultOf(field) : this.field(valueField(field), given, extendPath(path, property));
      if (!Object.is(value, given)) whole = { ...whole, [property]: value };
      if (this.needsRequired && value === undefined && field.required && field.kind !== "lookup")
        throw new PropbindError("missing-value", "This property is required.", { path: extendPath(path, property) });
    }
    return whole;
  }

  private field({ kind, type, asSet }: FieldDefinition, value: unknown, path: string): unknown {
    if (kind === "element") return this.child(type, value, path);
    const isList = kind === "list" || kind === "mixed";
    if (!isList || !(Array.isArray(value) || value instanceof Set)) return value;
    const items = [...value];
    const whole = items.map((item, index) => this.child(type, item, extendPath(path, index)));
    if (!Object.isFrozen(value) && whole.every((item, index) => Object.is(item, items[index]))) return value;
    return asSet ? new Set(whole) : whole;
  }

  private child(type: ElementType | undefined, value: unknown, path: string): unknown {
    const chosen = isPlainObject(value) ? typeOf(type, value) : undefined;
    return chosen ? this.object(chosen, value as Values, path) : value;
  }
}

/** A new object, for `create` and, with `needsRequired`, for `build`. */
export function created(type: ObjectDefinition, values: Tags, needsRequired: boolean): Values {
  // The tags come first and then what every object has, as in an object that was read.
  const object: Values = {};
  for (const tag of ["$element", "$type"] as const) if (values[tag] !== undefined) object[tag] = values[tag];
  for (const [property, field] of fieldsOf(type)) if (defaultOf(field) !== undefined) object[property] = undefined;
  Object.assign(object, values);
  return withinStack("The object", () => new Completion(needsRequired).object(type, object, ""));
}

/** Gives an object the empty lists and the defaults that it lacks. It is changed in place, unless it is frozen. */
export function withDefaults(type: Pick<ObjectDefinition, "fields">, object: object): object {
  const lacking = [...fieldsOf(type as ObjectDefinition)]
    .map(([property, field]) => [property, defaultOf(field)] as const)
    .filter(([property, value]) => value !== undefined && getMember(object, property) === undefined);
  if (lacking.length === 0) return object;
  return Object.assign(Object.isExtensible(object) ? object : { ...object }, Object.fromEntries(lacking));
}
