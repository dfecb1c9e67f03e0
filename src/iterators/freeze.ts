/** Freezes a value and all that it holds. It keeps its own stack, so any depth will do. */
export function freezeDeeply<T>(top: T): T {
  const stack: unknown[] = [top];
  while (stack.length > 0) {
    const next = stack.pop();
    if (typeof next !== "object" || next === null || Object.isFrozen(next)) continue;
    for (const member of Object.values(Object.freeze(next))) stack.push(member);
  }
  return top;
}
