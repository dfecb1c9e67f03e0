/** How many characters, at the most, go into the hash of a key. */
const SAMPLED = 12;
/** A document cannot know it, and so cannot choose keys that crowd into one bucket. */
const SEED = (Math.random() * 2 ** 30) | 0;

/** Ids differ most at their ends, so it takes the last few characters, and then a few from the rest. */
function hashOf(key: string): number {
  const { length } = key;
  const stride = 1 + ((length / SAMPLED) << 1);
  let hash = length ^ SEED;
  for (let at = length - 1, taken = 0; at >= 0; at -= ++taken < SAMPLED / 2 ? 1 : stride)
    hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

/** What a table can hold. The table sets `hash` and `next`, and so needs no record of its own for each key. */
export interface Keyed<T> {
  readonly key: string;
  hash: number;
  next: T | undefined;
}

/**
 * A map by string keys. Hashing a slice of the document is slow in V8, so this hashes a sample of each key itself.
 * Keys whose samples agree go into an ordinary map, so that no choice of keys can make it slower than one.
 */
export class KeyTable<T extends Keyed<T>> {
  private buckets: (T | undefined)[] = new Array(8);
  private count = 0;
  private overflow: Map<string, T> | undefined;

  get(key: string): T | undefined {
    const first = this.withHash(hashOf(key));
    return first === undefined || first.key === key ? first : this.overflow?.get(key);
  }

  /** Tells whether the key was free. */
  add(entry: T): boolean {
    const { key } = entry;
    entry.hash = hashOf(key);
    const first = this.withHash(entry.hash);
    if (first === undefined) {
      if (++this.count > this.buckets.length) this.grow();
      this.put(entry);
    } else if (first.key === key || this.overflow?.has(key)) return false;
    else this.overflow = (this.overflow ?? new Map<string, T>()).set(key, entry);
    return true;
  }

  private withHash(hash: number): T | undefined {
    let entry = this.buckets[hash & (this.buckets.length - 1)];
    while (entry !== undefined && entry.hash !== hash) entry = entry.next;
    return entry;
  }

  private put(entry: T): void {
    const bucket = entry.hash & (this.buckets.length - 1);
    entry.next = this.buckets[bucket];
    this.buckets[bucket] = entry;
  }

  private grow(): void {
    const old = this.buckets;
    this.buckets = new Array(old.length * (old.length < 4096 ? 8 : 2));
    for (let entry of old)
      while (entry !== undefined) {
        const { next } = entry;
        this.put(entry);
        entry = next;
      }
  }
}
