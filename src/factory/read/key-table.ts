/** How many characters, at the most, go into the hash of a key. */
const SAMPLED = 12;

/** Ids differ most at their ends, so it takes the last few characters, and then a few from the rest. */
function hashOf(key: string): number {
  const { length } = key;
  const stride = 1 + ((length / SAMPLED) << 1);
  let hash = length;
  for (let at = length - 1, taken = 0; at >= 0; at -= ++taken < SAMPLED / 2 ? 1 : stride)
    hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

/**
 * A map by string keys. Hashing a slice of the document is slow in V8, so this hashes a sample of each key itself.
 * Keys whose samples agree go into an ordinary map, so that no choice of keys can make it slower than one.
 */
export class KeyTable<T extends { readonly key: string }> {
  private readonly byHash = new Map<number, T>();
  private overflow: Map<string, T> | undefined;

  get(key: string): T | undefined {
    const first = this.byHash.get(hashOf(key));
    return first === undefined || first.key === key ? first : this.overflow?.get(key);
  }

  /** Tells whether the key was free. */
  add(entry: T): boolean {
    const { key } = entry;
    const hash = hashOf(key);
    const first = this.byHash.get(hash);
    if (first === undefined) this.byHash.set(hash, entry);
    else if (first.key === key || this.overflow?.has(key)) return false;
    else this.overflow = (this.overflow ?? new Map<string, T>()).set(key, entry);
    return true;
  }
}
