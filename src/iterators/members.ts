export function isContainer(value: unknown): value is object {
  return typeof value === "object" && value !== null && !ArrayBuffer.isView(value) && !(value instanceof Date);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The accessors that an object's class defines. What all objects inherit is never among them. */
function accessors(holder: object): string[] {
  const names: string[] = [];
  for (let at = Object.getPrototypeOf(holder); at && Object.getPrototypeOf(at); at = Object.getPrototypeOf(at)) {
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(at))) if (get) names.push(name);
  }
  return names;
}

/** The keys under which a container holds data. */
export function keysOf(holder: object): (string | number)[] {
  if (Array.isArray(holder) || holder instanceof Set) return [...[...holder].keys()];
  if (holder instanceof Map) return [...holder.keys()].map(String);
  return isPlainObject(holder) ? Object.keys(holder) : [...Object.keys(holder), ...accessors(holder)];
}

/** A path writes every key of a map as text. */
function mapKey(map: Map<unknown, unknown>, key: string | number): unknown {
  if (map.has(key)) return key;
  return (
    [Number(key), String(key)].find((form) => map.has(form)) ??
    [...map.keys()].find((own) => String(own) === String(key)) ??
    key
  );
}

/** Reads data only: never a method, a constructor or a prototype. */
export function getMember(holder: object, key: string | number): unknown {
  if (holder instanceof Map) return holder.get(mapKey(holder, key));
  if (holder instanceof Set) return typeof key === "number" ? [...holder][key] : undefined;
  const isData = Object.hasOwn(holder, key) || accessors(holder).includes(String(key));
  return isData ? (holder as Record<string, unknown>)[key] : undefined;
}

/** Writes data only. `undefined` removes the member. It tells whether the holder took the change. */
export function setMember(holder: object, key: string | number, value: unknown): boolean {
  if (holder instanceof Map) {
    if (value === undefined) holder.delete(mapKey(holder, key));
    else holder.set(mapKey(holder, key), value);
    return true;
  }
  if (holder instanceof Set) {
    const items = [...holder];
    if (!setMember(items, key, value)) return false;
    refill(holder, items);
    return true;
  }
  if (Array.isArray(holder)) {
    if (typeof key !== "number" || key < 0 || key > holder.length || Object.isFrozen(holder)) return false;
    holder.splice(key, 1, ...(value === undefined ? [] : [value]));
    return true;
  }
  if (key === "__proto__") return false;
  if (value === undefined && !accessors(holder).includes(String(key))) return Reflect.deleteProperty(holder, key);
  return Reflect.set(holder, key, value);
}

export type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

export function isCollection(value: unknown): value is Collection {
  return Array.isArray(value) || value instanceof Set || value instanceof Map;
}

export function sizeOf(collection: Collection): number {
  return Array.isArray(collection) ? collection.length : collection.size;
}

/** Replaces all that a collection holds. A map takes entries. */
export function refill(collection: Collection, source: Iterable<unknown>): void {
  const items = [...source];
  if (Array.isArray(collection)) collection.length = 0;
  else collection.clear();
  for (const item of items) {
    if (Array.isArray(collection)) collection.push(item);
    else if (collection instanceof Set) collection.add(item);
    else collection.set(...(item as [unknown, unknown]));
  }
}
