import type { Codec } from "../../codecs/codec.js";
import { string, tokenList } from "../../codecs/text.js";
import { type Takes, type Typed, typed } from "../../codecs/typed.js";
import { mappingError } from "../inheritance.js";
import type { AnyElement, Choice, ElementType, Manual, ManualHandlers, Reference, Variants } from "../model.js";
import type { TypeOf } from "./fields.js";
import type { ChoiceInput, ChoiceValue, VariantInput, VariantValue } from "./infer.js";

/** A value, or a function that gives it on first use, so that a type can name one that is defined further down. */
type Late<T> = T | (() => T);

type Untyped<F> = [F] extends [never] ? never : F & { $type?: undefined };

function lazy<T>(value: Late<T>): () => T {
  return typeof value === "function" ? (value as () => T) : () => value;
}

/**
 * One of several types, chosen by the element's name. Each value has that name in `$element`. Assign another to change
 * its type.
 *
 * @example
 * ```ts
 * const Drawing = x.object({ shapes: x.list(x.choice({ dot: x.object({}), label: x.string })) });
 * const xml = `<drawing><dot/><label>a</label></drawing>`;
 * x.mapper("drawing", Drawing).read(xml).shapes; // → [{ $element: "dot" }, { $element: "label", value: "a" }]
 * ```
 */
export function choice<M extends object>(
  members: Late<M>,
  options?: { nullable?: readonly (keyof M & string)[] },
): Choice<ChoiceValue<M>, M> & Takes<ChoiceInput<M>> {
  return typed<Choice<unknown, M>>({ kind: "choice", members: lazy(members), ...options }) as never;
}

/**
 * One of several types, chosen by the value of an attribute, such as "xsi:type". Each value has that in `$type`. An
 * element without the attribute has the type `fallback`.
 *
 * @example
 * ```ts
 * const Shape = x.variants("kind", { circle: x.object({ r: x.attribute(x.int) }), dot: x.object({}) });
 * x.mapper("shape", Shape).read(`<shape kind="circle" r="2"/>`); // → { $type: "circle", r: 2 }
 * ```
 */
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
 * A reference: the key of another object, which reads as that object. A key that nothing has stays a string, and is a
 * problem unless the reference is `external`. With `resolved`, the value is typed as the target alone.
 *
 * @example
 * ```ts
 * const Room = x.object({ id: x.attribute().key() });
 * const House = x.object({ entry: x.attribute(x.ref(Room)), rooms: x.list("room", Room) });
 * const house = x.mapper("house", House).read(`<house entry="hall"><room id="hall"/></house>`);
 * house.entry === house.rooms[0]; // → true
 * ```
 */
export function ref<X extends Target>(
  target: Late<X | readonly X[]>,
  options: ReferenceOptions & { resolved: true },
): Reference<X["~value"]> & Takes<X["~value"] | string>;
export function ref<X extends Target>(
  target: Late<X | readonly X[]>,
  options?: ReferenceOptions & { external?: boolean },
): Reference<X["~value"] | string> & Takes<X["~value"] | string>;
export function ref(target: Late<Target | readonly Target[]>, options: Partial<Reference> = {}): Reference {
  const { separator, paths = separator !== undefined, external = false, resolved } = options;
  if (separator === "") mappingError("The separator of a reference's path cannot be empty.");
  const targets = (): ElementType[] => [lazy(target)()].flat() as ElementType[];
  return typed<Reference>({ kind: "reference", targets, paths, separator, external, resolved, many: false });
}

/**
 * Values or references that are separated by white space, as an array.
 *
 * @example
 * ```ts
 * const Shoe = x.object({ sizes: x.attribute(x.tokens(x.int)) });
 * x.mapper("shoe", Shoe).read(`<shoe sizes="8 10 12"/>`); // → { sizes: [8, 10, 12] }
 * ```
 */
export function tokens<T>(item: Typed<T> & { readonly kind: "reference" }): Reference<T[]> & Takes<readonly T[]>;
export function tokens<T = string>(item?: Codec<T>): Codec<T[]>;
export function tokens(type: object = string): Codec<unknown[]> | Reference<unknown[]> {
  const item = type as Codec | Reference;
  return item.kind === "reference" ? typed<Reference<unknown[]>>({ ...item, many: true }) : tokenList(item);
}

/**
 * Tells whether an item is this member of a choice, and narrows its type. Use it where a list also holds texts or
 * untyped trees, which have no `$element` to test.
 *
 * @example
 * ```ts
 * const Paragraph = x.object({ content: x.mixed(x.choice({ b: x.string })) });
 * const { content } = x.mapper("p", Paragraph).read("<p>Be <b>bold</b></p>");
 * content.flatMap((item) => (x.isMember(item, "b") ? item.value : [])); // → ["bold"]
 * ```
 */
export function isMember<V, const K extends Extract<V, { $element: unknown }>["$element"]>(
  value: V,
  name: K,
): value is Extract<V, { $element: K }> {
  return (value as { $element?: unknown } | null | undefined)?.$element === name;
}

/**
 * An element that your own functions read and write.
 *
 * @example
 * ```ts
 * const Colour = x.manual({
 *   read: ({ attributes }) => Number.parseInt(attributes.hex, 16),
 *   write: (colour: number) => ({ attributes: { hex: colour.toString(16) } }),
 * });
 * x.mapper("colour", Colour).read(`<colour hex="ff"/>`); // → 255
 * ```
 */
export function manual<T>(handlers: ManualHandlers<T>): Manual<T> {
  return typed<Manual<T>>({ kind: "manual", handlers });
}

/**
 * An element that stays an untyped tree: `{ name, namespace, attributes, children }`. A field of it that has no name,
 * or the name "*", takes all elements that no other field does.
 *
 * @example
 * ```ts
 * const Plugin = x.object({ settings: x.list(x.any) });
 * x.mapper("plugin", Plugin).read(`<plugin><level>3</level></plugin>`).settings[0].children; // → ["3"]
 * ```
 */
export const any: AnyElement = typed<AnyElement>({ kind: "any" });
