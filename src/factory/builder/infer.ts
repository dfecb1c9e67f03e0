import type { AnyElement, Typed } from "../model.js";
import type { Field, Presence } from "./field.js";

type ValueOf<X> = X extends Typed<infer T> ? T : never;
type IsAlways<X> = X extends { readonly "~presence": "always" } ? true : false;

/** The object that a record of fields describes. Merging the two halves would stop a type from referring to itself. */
export type Shape<S> = AlwaysOf<S> & OptionalOf<S>;

type AlwaysOf<S> = { -readonly [K in keyof S as IsAlways<S[K]> extends true ? K : never]: ValueOf<S[K]> };
type OptionalOf<S> = { -readonly [K in keyof S as IsAlways<S[K]> extends true ? never : K]?: ValueOf<S[K]> };

/** The fields that map all properties of `T`. */
export type FieldsOf<T> = {
  [K in keyof T]-?: Field<Exclude<T[K], undefined>, undefined extends T[K] ? Presence : "always">;
};

/** The value of a member of a choice. A class tells its instances apart; a simple value needs a box for the tag. */
type Chosen<K, X> = X extends AnyElement | { readonly "~class": true }
  ? ValueOf<X>
  : X extends { readonly kind: "object" | "variants" }
    ? { $element: K } & ValueOf<X>
    : { $element: K; value: ValueOf<X> };

export type ChoiceValue<M> = { [K in keyof M]: Chosen<K, M[K]> }[keyof M];

type Variant<K, X> = X extends { readonly "~class": true }
  ? ValueOf<X>
  : X extends { readonly kind: "object" }
    ? { $type: K } & ValueOf<X>
    : ValueOf<X>;

export type VariantValue<M> = { [K in keyof M]: Variant<K, M[K]> }[keyof M];
