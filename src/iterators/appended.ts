/** A list with one more item. An array that has been pushed to keeps room for 16 more, and most lists are short. */
export function appended<T>(list: T[], value: T): T[] {
  if (list.length === 0) return [value];
  if (list.length === 1) return [list[0], value];
  if (list.length === 2) return [list[0], list[1], value];
  if (list.length === 3) return [list[0], list[1], list[2], value];
  list.push(value);
  return list;
}
