import type { Takes } from "../../codecs/typed.js";
import type { Extension, ObjectDefinition, TypeOptions } from "../model.js";
import { created, type Tags, withDefaults } from "./create.js";
import type { Extended, FieldsOf, InputShape, Shape, Sparse } from "./infer.js";

type Given<E, Y> = { $element?: E; $type?: Y };
type Tag<K extends string, V> = [V] extends [never]
  ? unknown
  : undefined extends V
    ? { [P in K]?: V }
    : { [P in K]: V };
type Tagged<T, E, Y> = [E | Y] extends [never] ? T : T & Tag<"$element", E> & Tag<"$type", Y>;

/** Makes objects of the type `T` from values of the type `I`. */
interface Maker<T, I> {
  /** A new object of `values`, with the empty lists and the defaults that they lack, at every depth. */
  create<const E extends Tags["$element"] = never, const Y extends Tags["$type"] = never>(
    values?: Partial<I> & Given<E, Y>,
  ): Tagged<T, E, Y>;
  /** The same, and it throws if a required property is missing. */
  build<const E extends Tags["$element"] = never, const Y extends Tags["$type"] = never>(
    values: I & Given<E, Y>,
  ): Tagged<T, E, Y>;
}

/** It is a named type so that TypeScript compares two of them by `T`, which it cannot do member by member. */
type Extend<T> = <S extends object>(fields: S, options?: TypeOptions) => ObjectType<Extended<T, S, Shape<S>>>;

type ExtendInferred<T, I> = <S extends object>(
  fields: S,
  options?: TypeOptions,
) => InferredType<Extended<T, S, Shape<S>>, Extended<I, S, InputShape<S>>>;

/** An element that reads as an object. `Defaulted` names the properties that have defaults, here or further down. */
export interface ObjectType<T = unknown, Defaulted extends string = never>
  extends ObjectDefinition<T>,
    Maker<T, T | Sparse<T, Defaulted>> {
  /** A type with these fields after its own. A field of the same name replaces the inherited one. */
  extend: Extend<T>;
}

/** An `ObjectType` that is inferred from its fields, and so knows `I`: what may be left out when an object is made. */
export interface InferredType<out T, in out I> extends ObjectDefinition<T>, Maker<T, T | I>, Takes<I> {
  /** A type with these fields after its own. A field of the same name replaces the inherited one. */
  extend: ExtendInferred<T, I> & Extend<T>;
}

export type Fields = ReturnType<ObjectDefinition["fields"]>;

export function defineObject<T>(definition: Omit<ObjectDefinition, "kind" | "~value">): ObjectType<T> {
  const self = {
    ...definition,
    kind: "object",
    extend: (fields: Fields, options?: TypeOptions) => defineObject({ ...options, base: self, fields: () => fields }),
    create: (values: Tags = {}) => created(self, values, false),
    build: (values: Tags) => created(self, values, true),
  } as unknown as ObjectType<T>;
  return self;
}

/**
 * An element that reads as a plain object, whose type is inferred from the fields. Write a field as a getter to let a
 * type refer to itself.
 *
 * @example
 * ```ts
 * const Point = x.object({ x: x.attribute(x.int).required(), y: x.attribute(x.int).default(0) });
 * x.mapper("point", Point).read(`<point x="3"/>`); // → { x: 3, y: 0 }
 * ```
 */
export function object<S extends object>(fields: S, options?: TypeOptions): InferredType<Shape<S>, InputShape<S>> {
  return defineObject({ ...options, fields: () => fields as Fields }) as never;
}

/**
 * Plain objects of an interface that you declare. The fields are checked against it. They are asked for lazily, so
 * types can refer to each other in any order.
 *
 * @example
 * ```ts
 * import type { ObjectType } from "propbind";
 *
 * interface Folder {
 *   folders: Folder[];
 * }
 * const Folder: ObjectType<Folder> = x.type<Folder>({}, () => ({ folders: x.list("folder", Folder) }));
 * x.mapper("folder", Folder).read("<folder><folder/></folder>"); // → { folders: [{ folders: [] }] }
 * ```
 */
export function type<T extends Base, Base = unknown, Defaulted extends string = never>(
  options: TypeOptions & { extends?: ObjectDefinition<Base> },
  fields: () => FieldsOf<Omit<T, keyof Base>> & Partial<FieldsOf<Pick<T, keyof Base>>>,
): ObjectType<T, Defaulted> {
  const { extends: base, ...rest } = options;
  return defineObject({ ...rest, base, fields: fields as ObjectDefinition["fields"] }) as never;
}

/**
 * More fields for a type of someone else's mapping, and for its subtypes. Pass it to `mapper.extend`. Its `of` gives an
 * object with the types of the added properties.
 *
 * @example
 * ```ts
 * const Task = x.object({ id: x.attribute() });
 * const Priority = x.extension(Task, { priority: x.attribute(x.int) });
 * const tasks = x.mapper("task", Task).extend({ extensions: [Priority] });
 * Priority.of(tasks.read(`<task id="a" priority="2"/>`)).priority; // → 2
 * ```
 */
export function extension<Base, S extends object>(base: ObjectDefinition<Base>, fields: S): Extension<Shape<S>, Base> {
  const added = { fields: () => fields as Fields };
  return { type: base, ...added, of: (object) => withDefaults(added, object as object) as never };
}
