/** Carries the type of the values that a definition stands for. The property exists only for the type checker. */
export interface Typed<out T> {
  readonly "~value": T;
}
