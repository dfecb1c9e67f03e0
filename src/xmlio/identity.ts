/**
 * A base class whose `this` is an object that is already there. A subclass thereby adds its private fields to that object,
 * where they are as invisible as entries of a WeakMap, and several times faster. A subclass's constructor must assign
 * something, or Rollup drops a `new` whose result is not used.
 */
export class Identity extends null {
  // A class that extends nothing would allocate an object for `this`, only to drop it.
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is what lets a subclass add its fields to any object
    return target;
  }
}
