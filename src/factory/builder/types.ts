import {
  type AnyElement,
  type Choice,
  type ElementType,
  type Manual,
  type ManualHandlers,
  type Reference,
  typed,
  type Variants,
} from "../model.js";
import type { TypeOf } from "./fields.js";
import type { ChoiceValue, VariantValue } from "./infer.js";

type Late<T> = T | (() => T);

function late<T>(value: Late<T>): () => T {
  return typeof value === "function" ? (value as () => T) : () => value;
}

/** Polymorphism by element name. The name is in each value's `$element`; assign another to change the type. */
export function choice<M extends object>(
  members: Late<M>,
  options?: { nullable?: readonly (keyof M & string)[] },
): Choice<ChoiceValue<M>, M> {
  return typed<Choice<ChoiceValue<M>, M>>({ kind: "choice", members: late(members), ...options });
}

/** Polymorphism by the value of an attribute, which is in each value's `$type`. Without it, the type is `fallback`. */
export function variants<M extends object, F = never>(
  attribute: string,
  members: Late<M>,
  fallback?: Late<TypeOf<F>>,
): Variants<VariantValue<M> | ([F] extends [never] ? never : F & { $type?: undefined })> {
  return typed<Variants<never>>({
    kind: "variants",
    attribute,
    members: late(members) as Variants["members"],
    fallback: fallback && (late(fallback) as () => ElementType),
  });
}

/**
 * The key of another object, which reads as that object. A key that nothing has stays a string.
 * With `paths`, keys are looked up through scopes, as in `../other/node`. With `external`, a key that nothing has is no problem.
 */
export function ref<X extends TypeOf<unknown>>(
  target: Late<X | readonly X[]>,
  { paths = false, external = false }: { paths?: boolean; external?: boolean } = {},
): Reference<X["~value"] | string> {
  const targets = (): ElementType[] => [late(target)()].flat() as unknown as ElementType[];
  return typed<Reference<X["~value"] | string>>({ kind: "reference", targets, paths, external, many: false });
}

/** An element that your own functions read and write. */
export function manual<T>(handlers: ManualHandlers<T>): Manual<T> {
  return typed<Manual<T>>({ kind: "manual", handlers });
}

/** An element that stays a plain tree. Without a name, or named "*", it takes all that no other field does. */
export const any: AnyElement = typed<AnyElement>({ kind: "any" });
