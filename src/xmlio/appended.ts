/**
 * What an array literal gives. Once the arrays of a literal have lived long, V8 makes its next ones in the old generation,
 * where even a dead one keeps its items alive. A program that had kept one model would then pay for each that it drops.
 */
export function arrayOf<T>(...items: T[]): T[] {
  return items;
}

/** A list with one more item. An array that has been pushed to keeps room for 16 more, and most lists are short. */
export function appended<T>(list: T[], value: T): T[] {
  if (list.length === 0) return arrayOf(value);
  if (list.length === 1) return arrayOf(list[0], value);
  if (list.length === 2) return arrayOf(list[0], list[1], value);
  if (list.length === 3) return arrayOf(list[0], list[1], list[2], value);
  list.push(value);
  return list;
}
