import type { Constructor, ObjectDefinition, TypeOptions } from "../model.js";
import type { FieldFor } from "./infer.js";
import { defineObject } from "./object-type.js";

/** An element that reads as an instance of a class. */
export interface ClassType<T> extends ObjectDefinition<T> {
  readonly "~class": true;
  /** The mapping of a subclass, with these fields after the inherited ones. */
  extend<U extends T & object, A extends readonly unknown[] = never[], const N extends Names<U> = Names<U>>(
    subclass: abstract new (...args: A) => U,
    fields: NoInfer<LateFields<U>>,
    options?: Omit<ClassOptions<NoInfer<U>, NoInfer<A>, N>, "extends">,
  ): ClassType<U>;
  /** The same class with more fields. */
  extend(fields: LateFields<T>, options?: TypeOptions): ClassType<T>;
}

/** The fields that map some properties of a class. */
export type ClassFields<T> = { [K in keyof T]?: FieldFor<T[K]> };

/** TypeScript cannot check what a function returns while that needs the type being made, so it is only suggested. */
type LateFields<T> = ClassFields<T> | (() => void) | (() => ClassFields<T>);

type Names<T> = readonly (keyof T & string)[];
type Data<T> = { [K in keyof T as T[K] extends (...args: never[]) => unknown ? never : K]: T[K] };

/** Whether a property can be a parameter's value. An optional one may well be there, and a narrower one may be right. */
type Fits<Value, Parameter> = [Parameter] extends [never]
  ? true
  : NonNullable<Value> extends Parameter
    ? true
    : NonNullable<Parameter> extends Value
      ? true
      : false;

type Arguments<T, A extends readonly unknown[], N extends Names<T>> = {
  readonly [P in keyof N]: P extends keyof A
    ? true extends Fits<T[N[P] & keyof T], A[P]>
      ? N[P]
      : "a property that fits this parameter of the constructor"
    : N[P];
};

export interface ClassOptions<T, A extends readonly unknown[] = never[], N extends Names<T> = Names<T>>
  extends TypeOptions {
  /** The mapping of its superclass. */
  extends?: ObjectDefinition<Partial<T>>;
  /** The properties to pass to the constructor, in order. The others are assigned afterwards. */
  args?: N & NoInfer<Arguments<T, A, N>>;
  /** Makes the instance from all properties that were read, in place of the constructor. */
  create?(values: Data<T>): T;
  /** Writes an instance of a subclass that has no mapping as this class. By default that is refused. */
  subclasses?: boolean;
}

type Fields = ObjectDefinition["fields"] | ReturnType<ObjectDefinition["fields"]>;
type Options = TypeOptions &
  Pick<ObjectDefinition, "args"> & {
    extends?: ObjectDefinition;
    create?: ObjectDefinition["construct"];
    subclasses?: boolean;
  };

/**
 * An element that reads as an instance of your class. `args` names the properties that go to the constructor, and the
 * others are assigned. Give the fields as a function to let a class refer to itself.
 *
 * @example
 * ```ts
 * class Circle {
 *   constructor(readonly radius: number) {}
 * }
 * const CircleType = x.instance(Circle, { radius: x.attribute(x.double).required() }, { args: ["radius"] });
 * x.mapper("circle", CircleType).read(`<circle radius="2"/>`); // → new Circle(2)
 * ```
 */
export function instance<T extends object, A extends readonly unknown[] = never[], const N extends Names<T> = Names<T>>(
  ctor: abstract new (...args: A) => T,
  fields: NoInfer<LateFields<T>>,
  options?: ClassOptions<NoInfer<T>, NoInfer<A>, N>,
): ClassType<T>;
/** The same for a class whose constructor is private. */
export function instance<T extends object>(
  ctor: { prototype: T },
  fields: NoInfer<LateFields<T>>,
  options: NoInfer<ClassOptions<T> & Required<Pick<ClassOptions<T>, "create">>>,
): ClassType<T>;
export function instance(ctor: unknown, fields: unknown, options: object = {}): unknown {
  return defineClass(ctor as Constructor, fields as Fields, options);
}

function defineClass(ctor: Constructor, fields: Fields, options: Options): ObjectDefinition {
  const { extends: base, create, subclasses, ...rest } = options;
  const self: ObjectDefinition = defineObject({
    ...rest,
    base,
    class: ctor,
    construct: create,
    exact: !(subclasses ?? create !== undefined),
    fields: typeof fields === "function" ? fields : () => fields,
  });
  const inherited = { args: options.args, create, subclasses };
  const extend = (first: Constructor | Fields, second?: Fields | Options, third?: Options): ObjectDefinition =>
    typeof first === "function" && first.prototype instanceof ctor
      ? defineClass(first as Constructor, second as Fields, { ...third, extends: self })
      : defineClass(ctor, first as Fields, { ...inherited, ...(second as Options), extends: self });
  return Object.assign(self, { extend });
}
