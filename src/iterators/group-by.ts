/** `Map.groupBy`, which Node.js 20 lacks. Items whose key is undefined are left out. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K | undefined): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined && groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return groups;
}
