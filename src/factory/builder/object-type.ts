import type { Constructor, Extension, ObjectDefinition, TypeOptions } from "../model.js";
import { defaultOf, fieldsOf } from "../plan/inheritance.js";
import type { Field } from "./field.js";
import type { FieldsOf, Shape } from "./infer.js";

/** An element that reads as an object. */
export interface ObjectType<T = unknown> extends ObjectDefinition<T> {
  /** A type with these fields after its own. A field of the same name replaces the inherited one. */
  extend<S extends object>(fields: S, options?: TypeOptions): ObjectType<Omit<T, keyof S> & Shape<S>>;
  /** A new object with empty lists and the defaults, and then `values`. */
  create<const V extends Partial<T> & Tags = Partial<T>>(values?: V): T & Pick<V, keyof V & keyof Tags>;
}

interface Tags {
  $element?: string;
  $type?: string;
}

export interface ClassType<T> extends ObjectDefinition<T> {
  readonly "~class": true;
}

export function defineObject<T>(definition: Omit<ObjectDefinition, "kind" | "~value">): ObjectType<T> {
  const self = {
    ...definition,
    kind: "object",
    extend: (fields: ReturnType<ObjectDefinition["fields"]>, options?: TypeOptions) =>
      defineObject({ ...options, base: self, fields: () => fields }),
    create(values: Tags = {}) {
      const object: Record<string, unknown> = {};
      for (const tag of ["$element", "$type"] as const) if (values[tag] !== undefined) object[tag] = values[tag];
      for (const [property, field] of fieldsOf(self)) {
        const value = defaultOf(field);
        if (value !== undefined) object[property] = value;
      }
      return Object.assign(object, values);
    },
  } as unknown as ObjectType<T>;
  return self;
}

/** Plain objects, whose type is inferred from the fields. Write a field as a getter to let a type refer to itself. */
export function object<S extends object>(fields: S, options?: TypeOptions): ObjectType<Shape<S>> {
  return defineObject({ ...options, fields: () => fields as ReturnType<ObjectDefinition["fields"]> });
}

/**
 * Plain objects of an interface that you declare. The fields are checked against it, and are asked for late, so types
 * can refer to each other in any order.
 */
export function type<T extends Base, Base = unknown>(
  options: TypeOptions & { extends?: ObjectDefinition<Base> },
  fields: () => FieldsOf<Omit<T, keyof Base>> & Partial<FieldsOf<Pick<T, keyof Base>>>,
): ObjectType<T> {
  const { extends: base, ...rest } = options;
  return defineObject({ ...rest, base, fields: fields as ObjectDefinition["fields"] });
}

export interface ClassOptions<T> extends TypeOptions {
  /** The mapping of its superclass. */
  extends?: ObjectDefinition<Partial<T>>;
  /** The properties to pass to the constructor, in order. The others are assigned afterwards. */
  args?: readonly (keyof T & string)[];
}

type ClassFields<T> = { [K in keyof T]?: Field<T[K]> };

/** Instances of your class. Give the fields as a function to let a class refer to itself. */
export function instance<T extends object>(
  ctor: Constructor<T>,
  fields: NoInfer<ClassFields<T> | (() => ClassFields<T>)>,
  { extends: base, ...options }: NoInfer<ClassOptions<T>> = {},
): ClassType<T> {
  const late = (typeof fields === "function" ? fields : () => fields) as ObjectDefinition["fields"];
  return defineObject({ ...options, base, class: ctor, fields: late }) as unknown as ClassType<T>;
}

/** More fields for a type of someone else's mapping, and for its subtypes. Pass it to `mapper.extend`. */
export function extension<Base, S extends object>(base: ObjectDefinition<Base>, fields: S): Extension<Shape<S>, Base> {
  return { type: base, fields: () => fields as ReturnType<ObjectDefinition["fields"]>, of: (value) => value as never };
}
