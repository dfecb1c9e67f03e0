const MOST = 32;

/** The local names of one tag's attributes. If two agree, only their namespaces can tell whether the tag is well-formed. */
export class LocalNames {
  private readonly names: string[] = [];
  private count = 0;

  clear(): void {
    this.count = 0;
  }

  /** Tells whether the name is new, and the tag short enough to search like this. */
  add(local: string): boolean {
    const { names, count } = this;
    for (let i = 0; i < count; i++) if (names[i] === local) return false;
    names[this.count++] = local;
    return count < MOST;
  }
}
