/** Carries the type of the values that a definition stands for. The property exists only for the type checker. */
export interface Typed<out T> {
  readonly "~value": T;
}

/** Says that `write` and `create` take `I`, which is more than the values that are read. Only the type checker uses it. */
export interface Takes<in I> {
  readonly "~input": Taker<I>;
}

/** It is a named type because comparing two functions would look into an `I` that is still being inferred. */
export interface Taker<in I> {
  take: (value: I) => void;
}

/** Gives a definition its phantom type. */
export function typed<D extends Typed<unknown>>(definition: Omit<D, "~value">): D {
  return definition as D;
}
