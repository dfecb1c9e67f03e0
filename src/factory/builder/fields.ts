import type { XmlElement } from "../../xmlio/tree.js";
import { string } from "../codecs/text.js";
import type { Choice, ElementType, SimpleType, Typed } from "../model.js";
import { Field } from "./field.js";

/** Any type whose values are `T`. It is kept shallow, so that a type can refer to itself while it is being inferred. */
export type TypeOf<T> = Typed<T> & { readonly kind: ElementType["kind"] };

export interface ListOptions {
  /** The name of an element around the items. */
  wrapper?: string;
  min?: number;
  max?: number;
  /** Whether an item may be `xsi:nil`. */
  nullable?: boolean;
}

function named<O>(args: unknown[]): [name: string | undefined, type: ElementType, options: O | undefined] {
  const [name, type = string, options] = typeof args[0] === "string" ? args : [undefined, ...args];
  return [name as string | undefined, type as ElementType, options as O | undefined];
}

/** An attribute. By default it has the property's name, and is a string. */
export function attribute<T = string>(type?: SimpleType<T>): Field<T, "optional">;
export function attribute<T = string>(name: string, type?: SimpleType<T>): Field<T, "optional">;
export function attribute(...args: unknown[]): Field {
  const [name, type] = named(args);
  return new Field({ kind: "attribute", name, type });
}

/** One child element. By default it has the property's name, and holds a string. */
export function element<T = string>(type?: TypeOf<T>): Field<T, "optional">;
export function element<T = string>(name: string, type?: TypeOf<T>): Field<T, "optional">;
export function element(...args: unknown[]): Field {
  const [name, type] = named(args);
  return new Field({ kind: "element", name, type });
}

/** Repeated child elements. The value is an array, also when there is one or none. */
export function list<T = string>(
  name: string,
  type: TypeOf<T>,
  options: ListOptions & { nullable: true },
): Field<(T | null)[], "always">;
export function list<T = string>(name: string, type?: TypeOf<T>, options?: ListOptions): Field<T[], "always">;
export function list<T = string>(type?: TypeOf<T>, options?: ListOptions): Field<T[], "always">;
export function list(...args: unknown[]): Field {
  const [name, type, options] = named<ListOptions>(args);
  return new Field({ kind: "list", name, type, ...options });
}

/** Repeated child elements as a `Map`, from the `key` of each entry to its `value`, or to the whole entry. */
export function map<E, K extends keyof E & string, V extends keyof E & string>(
  name: string,
  entry: TypeOf<E>,
  options: { key: K; value: V; wrapper?: string },
): Field<Map<NonNullable<E[K]>, E[V]>, "always">;
export function map<E, K extends keyof E & string>(
  name: string,
  entry: TypeOf<E>,
  options: { key: K; wrapper?: string },
): Field<Map<NonNullable<E[K]>, E>, "always">;
export function map(
  name: string,
  type: TypeOf<unknown>,
  { wrapper, ...entry }: { key: string; value?: string; wrapper?: string },
): Field {
  return new Field({ kind: "map", name, type: type as ElementType, entry, wrapper });
}

/** The element's own text. */
export function text<T = string>(type?: SimpleType<T>): Field<T, "optional"> {
  return new Field({ kind: "text", type: type ?? string });
}

/** Text and elements in one array, in document order. An element that `choice` lacks stays a plain tree. */
export function mixed<T = never>(choice?: Choice<T, object>): Field<(string | T | XmlElement)[], "always"> {
  return new Field({ kind: "mixed", type: choice });
}

/** The attributes that no other field takes, by their names as spelled. "##other" takes only those in a namespace. */
export function anyAttributes(filter: "*" | "##other" = "*"): Field<Record<string, string>, "optional"> {
  return new Field({ kind: "anyAttributes", name: filter });
}

/** The nearest enclosing object whose type has this `register` name. It is set on reading, and never written. */
export function lookup<T = unknown>(register: string): Field<T, "optional"> {
  return new Field({ kind: "lookup", name: register });
}
