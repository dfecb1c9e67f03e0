import type { Codec } from "../../codecs/codec.js";
import { string, tokenList } from "../../codecs/text.js";
import type { Typed } from "../../codecs/typed.js";
import { type Takes, typed } from "../../codecs/typed.js";
import { mappingError } from "../inheritance.js";
import type { AnyElement, Choice, ElementType, Manual, ManualHandlers, Reference, Variants } from "../model.js";
import type { TypeOf } from "./fields.js";
import type { ChoiceInput, ChoiceValue, VariantInput, VariantValue } from "./infer.js";

type Late<T> = T | (() => T);

type Untyped<F> = [F] extends [never] ? never : F & { $type?: undefined };

function lazy<T>(value: Late<T>): () => T {
  return typeof value === "function" ? (value as () => T) : () => value;
}

/** Polymorphism by element name. The name is in each value's `$element`; assign another to change the type. */
export function choice<M extends object>(
  members: Late<M>,
  options?: { nullable?: readonly (keyof M & string)[] },
): Choice<ChoiceValue<M>, M> & Takes<ChoiceInput<M>> {
  return typed<Choice<unknown, M>>({ kind: "choice", members: lazy(members), ...options }) as never;
}

/** Polymorphism by the value of an attribute, which is in each value's `$type`. Without it, the type is `fallback`. */
export function variants<M extends object, F = never, I = F>(
  attribute: string,
  members: Late<M>,
  fallback?: Late<TypeOf<F, I>>,
): Variants<VariantValue<M> | Untyped<F>> & Takes<VariantInput<M> | Untyped<I>> {
  return typed<Variants<never>>({
    kind: "variants",
    attribute,
    members: lazy(members) as Variants["members"],
    fallback: fallback && (lazy(fallback) as () => ElementType),
  }) as never;
}

interface ReferenceOptions {
  /** Looks keys up through scopes, as in `../other/node`. */
  paths?: boolean;
  /** Makes them paths with this between their keys, as in `Node.Socket`. Such a path starts in any scope around it. */
  separator?: string;
}

/** It names only `kind`, since asking for more would need the type of a target that is still being inferred. */
type Target = { readonly kind: ElementType["kind"]; readonly "~value": unknown };

/**
 * The key of another object, which reads as that object. A key that nothing has stays a string, and is a problem unless
 * the reference is `external`. With `resolved`, the value is typed as the target alone.
 */
export function ref<X extends Target>(
  target: Late<X | readonly X[]>,
  options: ReferenceOptions & { resolved: true },
): Reference<X["~value"]> & Takes<X["~value"] | string>;
export function ref<X extends Target>(
  target: Late<X | readonly X[]>,
  options?: ReferenceOptions & { external?: boolean },
): Reference<X["~value"] | string> & Takes<X["~value"] | string>;
export function ref(
  target: Late<Target | readonly Target[]>,
  {
    separator,
    paths = separator !== undefined,
    external = false,
    resolved,
  }: ReferenceOptions & { external?: boolean; resolved?: boolean } = {},
): Reference {
  if (separator === "") mappingError("The separator of a reference's path cannot be empty.");
  const targets = (): ElementType[] => [lazy(target)()].flat() as ElementType[];
  return typed<Reference>({ kind: "reference", targets, paths, separator, external, resolved, many: false });
}

/** Values, or references, separated by white space. */
export function tokens<T>(item: Typed<T> & { readonly kind: "reference" }): Reference<T[]> & Takes<readonly T[]>;
export function tokens<T = string>(item?: Codec<T>): Codec<T[]>;
export function tokens(type: object = string): Codec<unknown[]> | Reference<unknown[]> {
  const item = type as Codec | Reference;
  return item.kind === "reference" ? typed<Reference<unknown[]>>({ ...item, many: true }) : tokenList(item);
}

/** Whether a value of a choice is this member. It also takes an untyped tree or a text, which have no `$element` to test. */
export function isMember<V, const K extends Extract<V, { $element: unknown }>["$element"]>(
  value: V,
  name: K,
): value is Extract<V, { $element: K }> {
  return (value as { $element?: unknown } | null | undefined)?.$element === name;
}

/** An element that your own functions read and write. */
export function manual<T>(handlers: ManualHandlers<T>): Manual<T> {
  return typed<Manual<T>>({ kind: "manual", handlers });
}

/** An element that stays an untyped tree. Without a name, or named "*", it takes all that no other field does. */
export const any: AnyElement = typed<AnyElement>({ kind: "any" });
