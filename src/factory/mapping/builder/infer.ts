import type { XmlElement } from "../../../xmlio/tree.js";
import type { Takes, Typed } from "../../codecs/typed.js";
import type { AnyElement, InferInput, InputOf, ValueOf } from "../model.js";
import type { Field, Implied, Presence } from "./field.js";

type Always = { readonly "~presence": "always" };
type Omissible = { readonly "~presence": Implied };
type IsNeeded<X> = X extends Omissible ? false : X extends Always ? true : false;
type IsSame<A, B> = (<G>() => G extends A ? 1 : 2) extends <G>() => G extends B ? 1 : 2 ? true : false;

/** A getter is read-only, and that can be told without asking for its type. */
type HasGetters<S> = IsSame<{ [K in keyof S]: 0 }, { -readonly [K in keyof S]: 0 }> extends true ? false : true;

/** One object type for an intersection, so that a hover shows its properties. */
type Merged<T> = { [K in keyof T]: T[K] } & {};

/** Merging asks for the type of each field, which a getter that refers to its own type does not have yet. */
type MergedUnlessLate<S, T> = HasGetters<S> extends true ? T : Merged<T>;

/** The properties that an object always has, and those of them that `write` needs. */
type AlwaysKey<S> = { [K in keyof S]-?: S[K] extends Always ? K : never }[keyof S];
type NeededKey<S, A extends keyof S = AlwaysKey<S>> = { [K in A]: S[K] extends Omissible ? never : K }[A];

/** It only says which properties are optional. A mapped type over it keeps that, and looks at no value until it is used. */
type Keys<S, Required extends keyof S> = Record<Required, 0> & { [K in keyof S]?: 0 | undefined };
type Values<S, P> = { -readonly [K in keyof P]: ValueOf<S[K & keyof S]> } & {};
/** An optional property takes `undefined` too, also under `exactOptionalPropertyTypes`. */
type Inputs<S, P> = { -readonly [K in keyof P]: InferInput<S[K & keyof S]> | (undefined & P[K]) } & {};

/** The object that a record of fields describes. With getters it stays in two halves, which ask for no type yet. */
export type Shape<S> =
  HasGetters<S> extends false
    ? Values<S, Keys<S, AlwaysKey<S>>>
    : { -readonly [K in keyof S as S[K] extends Always ? K : never]: ValueOf<S[K]> } & {
        -readonly [K in keyof S as S[K] extends Always ? never : K]?: ValueOf<S[K]>;
      };

/** What `write` and `create` take for it. */
export type InputShape<S> =
  HasGetters<S> extends false
    ? Inputs<S, Keys<S, NeededKey<S>>>
    : { -readonly [K in keyof S as IsNeeded<S[K]> extends true ? K : never]: InferInput<S[K]> } & {
        -readonly [K in keyof S as IsNeeded<S[K]> extends true ? never : K]?: InferInput<S[K]> | undefined;
      };

/** A type whose properties `S` may replace, with those of `Own` added. */
export type Extended<T, S, Own> = MergedUnlessLate<S, { [K in keyof T as K extends keyof S ? never : K]: T[K] } & Own>;

/** `T` with a key in place of any object, as references have it. */
type Keyed<T> = T extends readonly (infer Item)[]
  ? Keyed<Item>[]
  : T extends Set<infer Item>
    ? Set<Keyed<Item>>
    : T extends object
      ? T | string
      : T;

/** A field for a property of the type `T`. A reference fits the type of its target, which no field of strings takes. */
export type FieldFor<T, P extends Presence = Presence> =
  Field<T, P> | (Typed<Keyed<T>> & { readonly "~presence": P } & Takes<NonNullable<T>>);

/** The fields that map all properties of `T`. */
export type FieldsOf<T> = {
  [K in keyof T]-?: FieldFor<Exclude<T[K], undefined>, undefined extends T[K] ? Presence : "always">;
};

/** The value of a member of a choice. A class tells its instances apart; a simple value needs a box for the tag. */
type Chosen<K, X, V> = X extends AnyElement | { readonly "~class": true }
  ? V
  : X extends { readonly kind: "object" | "variants" }
    ? { $element: K } & V
    : { $element: K; value: V };

// Each is a condition so that its result has no alias, which a user's declarations could not name.
export type ChoiceValue<M> = M extends object ? { [K in keyof M]: Chosen<K, M[K], ValueOf<M[K]>> }[keyof M] : never;
export type ChoiceInput<M> = M extends object ? { [K in keyof M]: Chosen<K, M[K], InputOf<M[K]>> }[keyof M] : never;

type Variant<K, X, V> = X extends { readonly "~class": true }
  ? V
  : X extends { readonly kind: "object" }
    ? { $type: K } & V
    : V;

export type VariantValue<M> = M extends object ? { [K in keyof M]: Variant<K, M[K], ValueOf<M[K]>> }[keyof M] : never;
export type VariantInput<M> = M extends object ? { [K in keyof M]: Variant<K, M[K], InputOf<M[K]>> }[keyof M] : never;

type MayLack<V, K, Defaulted> = K extends Defaulted
  ? true
  : [V] extends [readonly unknown[] | Set<unknown> | Map<unknown, unknown>]
    ? true
    : false;
type Method<T> = Extract<T[keyof T], (...args: never[]) => unknown>;

/**
 * What `write` and `build` take for a type that is declared as an interface. At every depth, its lists may be left out, and
 * so may the properties whose names are in `Defaulted`. The `infer` lets TypeScript compare two of them by `T` alone.
 */
export type Sparse<T, Defaulted extends string = never> = T extends infer Each ? SparseValue<Each, Defaulted> : never;

type SparseValue<T, Defaulted extends string> = T extends readonly (infer Item)[]
  ? readonly Sparse<Item, Defaulted>[]
  : T extends XmlElement | string | number | bigint | boolean | null | undefined
    ? T
    : [Method<T>] extends [never]
      ? { [K in keyof T as MayLack<T[K], K, Defaulted> extends true ? never : K]: Sparse<T[K], Defaulted> } & {
          [K in keyof T as MayLack<T[K], K, Defaulted> extends true ? K : never]?: Sparse<T[K], Defaulted>;
        }
      : T;
