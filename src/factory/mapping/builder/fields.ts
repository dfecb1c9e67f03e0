import type { XmlElement } from "../../../xmlio/tree.js";
import type { Codec } from "../../codecs/codec.js";
import { codecFor, type StandardSchema } from "../../codecs/standard.js";
import { string } from "../../codecs/text.js";
import type { Takes, Typed } from "../../codecs/typed.js";
import { lineageOf, mappingError } from "../inheritance.js";
import type { ElementType, ObjectDefinition, SimpleType } from "../model.js";
import { Field, type Implied } from "./field.js";

/** Lets `I` be inferred from a codec, or from a type that says what it takes. It refuses no type. */
export type MayTake<I> = Takes<I> | { readonly format?: ((value: I) => string) | object; readonly kind: string };

/** Any type whose values are `T`. It is kept shallow, so that a type can refer to itself while it is being inferred. */
export type TypeOf<T, I> = Typed<T> & MayTake<I> & Kinded;

type Kinded = { readonly kind: ElementType["kind"] };

/** An inferred object type, by no more of its members than it takes to infer `T` and `I`. */
interface Inferred<T, I> extends Typed<T>, Takes<I> {
  readonly kind: "object";
}

/** The commonest types of an element: a codec, or an inferred object type. */
type Usual<T, I> = Codec<T> | Inferred<T, I>;
type Child<T, I> = TypeOf<T, I> | StandardSchema<T>;
type Simple<T, I> = (Typed<T> & MayTake<I> & { readonly kind: SimpleType["kind"] }) | StandardSchema<T>;

export interface ListOptions {
  /** The name of an element around the items. */
  wrapper?: string;
  min?: number;
  max?: number;
  /** Whether an item may be `xsi:nil`. */
  nullable?: boolean;
}

type SetOptions = Omit<ListOptions, "nullable">;

function named<O>(args: unknown[]): [name: string | undefined, type: ElementType, options: O | undefined] {
  const [name, type = string, options] = typeof args[0] === "string" ? args : [undefined, ...args];
  return [name as string | undefined, codecFor(type) as ElementType, options as O | undefined];
}

// The first overloads add nothing to the later ones. They take the common arguments, which TypeScript then matches quickly.

/**
 * An attribute. By default it has the property's name, is a string, and is optional.
 *
 * @example
 * ```ts
 * const Line = x.object({ sku: x.attribute(), quantity: x.attribute("qty", x.int) });
 * x.mapper("line", Line).read(`<line sku="a" qty="2"/>`); // → { sku: "a", quantity: 2 }
 * ```
 */
export function attribute<T = string, I = T>(type?: Codec<T>): Field<T, "optional", I>;
export function attribute<T = string, I = T>(type?: Simple<T, I>): Field<T, "optional", I>;
export function attribute<T = string, I = T>(name: string, type?: Simple<T, I>): Field<T, "optional", I>;
export function attribute(...args: unknown[]): Field {
  const [name, type] = named(args);
  return new Field({ kind: "attribute", name, type });
}

/**
 * One child element. By default it has the property's name, holds a string, and is optional.
 *
 * @example
 * ```ts
 * const Book = x.object({ title: x.element(), pages: x.element("page-count", x.int) });
 * const xml = `<book><title>Emma</title><page-count>474</page-count></book>`;
 * x.mapper("book", Book).read(xml); // → { title: "Emma", pages: 474 }
 * ```
 */
export function element<T = string, I = T>(type?: Usual<T, I>): Field<T, "optional", I>;
export function element<T = string, I = T>(type?: Child<T, I>): Field<T, "optional", I>;
export function element<T = string, I = T>(name: string, type?: Child<T, I>): Field<T, "optional", I>;
export function element(...args: unknown[]): Field {
  const [name, type] = named(args);
  return new Field({ kind: "element", name, type });
}

/**
 * Repeated child elements. The value is an array, also when there is one or none. `wrapper` names an element around
 * them.
 *
 * @example
 * ```ts
 * const Post = x.object({ tags: x.list("tag", x.string, { wrapper: "tags" }) });
 * x.mapper("post", Post).read(`<post><tags><tag>new</tag></tags></post>`); // → { tags: ["new"] }
 * ```
 */
export function list<T = string, I = T>(name: string, type?: Usual<T, I>): Field<T[], Implied, readonly I[]>;
export function list<T = string, I = T>(
  name: string,
  type: Child<T, I>,
  options: ListOptions & { nullable: true },
): Field<(T | null)[], Implied, readonly (I | null)[]>;
export function list<T = string, I = T>(
  name: string,
  type?: Child<T, I>,
  options?: ListOptions,
): Field<T[], Implied, readonly I[]>;
export function list<T = string, I = T>(type?: Child<T, I>, options?: ListOptions): Field<T[], Implied, readonly I[]>;
export function list(...args: unknown[]): Field {
  const [name, type, options] = named<ListOptions>(args);
  return new Field({ kind: "list", name, type, ...options });
}

/**
 * Repeated child elements, as a `Set`. A value that stands twice is a problem.
 *
 * @example
 * ```ts
 * const User = x.object({ roles: x.set("role") });
 * x.mapper("user", User).read(`<user><role>admin</role></user>`); // → { roles: new Set(["admin"]) }
 * ```
 */
export function set<T = string, I = T>(
  name: string,
  type?: Child<T, I>,
  options?: SetOptions,
): Field<Set<T>, Implied, ReadonlySet<I>>;
export function set<T = string, I = T>(
  type?: Child<T, I>,
  options?: SetOptions,
): Field<Set<T>, Implied, ReadonlySet<I>>;
export function set(...args: unknown[]): Field {
  const [name, type, options] = named<SetOptions>(args);
  return new Field({ kind: "list", name, type, ...options, asSet: true });
}

/**
 * Repeated child elements, as a `Map` from the `key` of each entry to its `value`. Without `value`, it holds whole
 * entries.
 *
 * @example
 * ```ts
 * const Entry = x.object({ name: x.attribute(), text: x.text() });
 * const Config = x.object({ settings: x.map("set", Entry, { key: "name", value: "text" }) });
 * x.mapper("config", Config).read(`<config><set name="mode">live</set></config>`).settings.get("mode"); // → "live"
 * ```
 */
export function map<E, K extends keyof E & string, V extends keyof E & string>(
  name: string,
  entry: Typed<E> & Kinded,
  options: { key: K; value: V; wrapper?: string },
): Field<Map<NonNullable<E[K]>, E[V]>, Implied, ReadonlyMap<NonNullable<E[K]>, E[V]>>;
export function map<E, K extends keyof E & string>(
  name: string,
  entry: Typed<E> & Kinded,
  options: { key: K; wrapper?: string },
): Field<Map<NonNullable<E[K]>, E>, Implied, ReadonlyMap<NonNullable<E[K]>, E>>;
export function map(
  name: string,
  type: Kinded,
  { wrapper, ...entry }: { key: string; value?: string; wrapper?: string },
): Field {
  return new Field({ kind: "map", name, type: type as ElementType, entry, wrapper });
}

/**
 * The element's own text.
 *
 * @example
 * ```ts
 * const Price = x.object({ currency: x.attribute(), amount: x.text(x.decimal) });
 * x.mapper("price", Price).read(`<price currency="EUR">9.90</price>`); // → { currency: "EUR", amount: "9.90" }
 * ```
 */
export function text<T = string, I = T>(type?: Simple<T, I>): Field<T, "optional", I> {
  return new Field({ kind: "text", type: codecFor(type ?? string) as SimpleType });
}

/**
 * Text and elements in one array, in document order. An element that `choice` lacks stays an untyped tree.
 *
 * @example
 * ```ts
 * const Paragraph = x.object({ content: x.mixed(x.choice({ b: x.string })) });
 * x.mapper("p", Paragraph).read(`<p>Be <b>bold</b></p>`).content; // → ["Be ", { $element: "b", value: "bold" }]
 * ```
 */
export function mixed<T = never, I = T>(
  choice?: Typed<T> & MayTake<I> & { readonly kind: "choice" },
): Field<(string | T | XmlElement)[], Implied, readonly (string | I | XmlElement)[]> {
  return new Field({ kind: "mixed", type: choice as ElementType | undefined });
}

/**
 * The attributes that no other field takes, by their names as written. "##other" takes only those in a namespace. With
 * `declarations`, the record also has `xmlns:p` for each prefix that it uses, so that a deep copy means the same.
 *
 * @example
 * ```ts
 * const Task = x.object({ id: x.attribute(), others: x.anyAttributes() });
 * x.mapper("task", Task).read(`<task id="a" colour="red"/>`); // → { id: "a", others: { colour: "red" } }
 * ```
 */
export function anyAttributes(
  filter: "*" | "##other" = "*",
  { declarations }: { declarations?: boolean } = {},
): Field<Record<string, string>, "optional"> {
  return new Field({ kind: "anyAttributes", name: filter, declares: declarations });
}

/**
 * The nearest enclosing object whose type has the option `register`. Give that type, or its `register` name. The
 * property is set on reading, and never written.
 *
 * @example
 * ```ts
 * const Page = x.object({ book: x.lookup<{ title?: string }>("book") });
 * const Book = x.object({ title: x.attribute(), pages: x.list("page", Page) }, { register: "book" });
 * x.mapper("book", Book).read(`<book title="Emma"><page/></book>`).pages[0].book?.title; // → "Emma"
 * ```
 */
export function lookup<T = unknown>(target: string | (Typed<T> & { readonly kind: "object" })): Field<T, "optional"> {
  return new Field({
    kind: "lookup",
    name: typeof target === "string" ? target : registerOf(target as ObjectDefinition),
  });
}

function registerOf(type: ObjectDefinition | undefined): string {
  const owner = type && lineageOf(type).findLast(({ register }) => register !== undefined);
  return (
    owner?.register ??
    mappingError(
      'x.lookup needs a type with the option "register". If that is defined further down, write the field as a getter.',
    )
  );
}
