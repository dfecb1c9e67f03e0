/** A function that calls itself, written as a generator: `const result = yield step(child)`. */
export type Recursion<T> = Generator<Recursion<T>, T, T>;

/** Runs a recursion on a stack of its own, so that its depth is not bounded by the engine's. */
export function recurse<T>(start: Recursion<T>): T {
  const stack = [start];
  let result = undefined as T;
  while (stack.length > 0) {
    const step = stack[stack.length - 1].next(result);
    if (step.done) {
      stack.pop();
      result = step.value;
    } else stack.push(step.value);
  }
  return result;
}
