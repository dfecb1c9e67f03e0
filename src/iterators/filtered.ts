/** The items that pass a test. If all do, that is the list itself, so a long one is not copied for nothing. */
export function filtered<T>(list: readonly T[], test: (item: T) => boolean): readonly T[] {
  return list.every(test) ? list : list.filter(test);
}
