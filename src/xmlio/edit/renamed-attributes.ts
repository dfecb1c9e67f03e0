import { getOwn, setOwn } from "../own-property.js";

type Attributes = Record<string, string>;

/** Which attributes of one element have been renamed, so that a save can leave each in its place. */
class Renames {
  /** By their names now: their first names. */
  readonly firstNames = new Map<string, string>();

  constructor(private readonly now: Attributes) {}

  /** The name that one of the file's attributes has now, if it is another. `old` are those of the file. */
  newNameOf(name: string, old: Attributes | undefined): string | undefined {
    return [...this.firstNames].find(([now, first]) => first === name && this.isNewName(now, old))?.[0];
  }

  isNewName(name: string, old: Attributes | undefined): boolean {
    const first = this.firstNames.get(name);
    const has = (record: Attributes | undefined, key: string): boolean => getOwn(record, key) !== undefined;
    return first !== undefined && has(old, first) && !has(old, name) && has(this.now, name) && !has(this.now, first);
  }
}

const all = new WeakMap<Attributes, Renames>();

export function renamedAttributes(attributes: Attributes | undefined): Renames | undefined {
  return attributes && all.get(attributes);
}

/** Renames an attribute in its record, where it keeps its place. */
export function renameAttribute(attributes: Attributes, from: string, to: string): void {
  for (const [name, value] of Object.entries(attributes)) {
    delete attributes[name];
    setOwn(attributes, name === from ? to : name, value);
  }
  const renames = all.get(attributes) ?? new Renames(attributes);
  renames.firstNames.set(to, renames.firstNames.get(from) ?? from);
  all.set(attributes, renames);
}
