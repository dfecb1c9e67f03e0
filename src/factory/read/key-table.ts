/** How many characters, at the most, go into the hash of a key. */
const SAMPLED = 12;
/** A document cannot know it, and so cannot choose keys that crowd into one stretch of a table. */
const SEED = (Math.random() * 2 ** 30) | 0;
const FREE = -1;

/** Ids differ most at their ends, so it takes the last few characters, and then a few from the rest. */
function hashOf(key: string): number {
  const { length } = key;
  const stride = 1 + ((length / SAMPLED) << 1);
  let hash = length ^ SEED;
  for (let at = length - 1, taken = 0; at >= 0; at -= ++taken < SAMPLED / 2 ? 1 : stride)
    hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

/**
 * A map by string keys. Hashing a slice of the document is slow in V8, so this hashes a sample of each key itself.
 * Keys whose samples agree go into an ordinary map, so that no choice of keys can make it slower than one.
 */
export class KeyTable<T extends { readonly key: string }> {
  /** Pairs of a hash and its entry. A pair stands at its hash, or in the next free place. At most half are in use. */
  private places: (number | T)[] = new Array(8).fill(FREE);
  private count = 0;
  private overflow: Map<string, T> | undefined;

  get(key: string): T | undefined {
    const first = this.places[this.placeOf(hashOf(key)) + 1];
    if (typeof first === "number") return undefined;
    return first.key === key ? first : this.overflow?.get(key);
  }

  /** Tells whether the key was free. */
  add(entry: T): boolean {
    const { key } = entry;
    const hash = hashOf(key);
    const first = this.places[this.placeOf(hash) + 1];
    if (typeof first === "number") {
      if (++this.count * 4 > this.places.length) this.grow();
      this.put(hash, entry);
    } else if (first.key === key || this.overflow?.has(key)) return false;
    else this.overflow = (this.overflow ?? new Map<string, T>()).set(key, entry);
    return true;
  }

  private placeOf(hash: number): number {
    const { places } = this;
    const mask = places.length - 2;
    let at = hash & mask;
    while (places[at] !== hash && places[at] !== FREE) at = (at + 2) & mask;
    return at;
  }

  private put(hash: number, entry: T): void {
    const at = this.placeOf(hash);
    this.places[at] = hash;
    this.places[at + 1] = entry;
  }

  private grow(): void {
    const old = this.places;
    this.places = new Array(old.length * (old.length < 4096 ? 8 : 2)).fill(FREE);
    for (let at = 0; at < old.length; at += 2) if (old[at] !== FREE) this.put(old[at] as number, old[at + 1] as T);
  }
}
