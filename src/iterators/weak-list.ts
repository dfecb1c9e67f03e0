/** Objects in the order in which they were added. It keeps none of them alive. */
export class WeakList<T extends object> implements Iterable<T> {
  private readonly references = new Set<WeakRef<T>>();
  /** The size at which the references to collected objects are next dropped. */
  private sweepAt = 64;

  add(object: T): void {
    if (this.references.add(new WeakRef(object)).size < this.sweepAt) return;
    for (const reference of this.references) if (!reference.deref()) this.references.delete(reference);
    this.sweepAt = 64 + 2 * this.references.size;
  }

  *[Symbol.iterator](): Iterator<T> {
    for (const reference of this.references) {
      const object = reference.deref();
      if (object) yield object;
    }
  }
}
