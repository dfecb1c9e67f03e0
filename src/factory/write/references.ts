import { quote } from "../../errors/wording.js";
import { groupBy } from "../../iterators/group-by.js";
import { sameItems } from "../../iterators/same-items.js";
import { splitTokens } from "../../xmlio/white-space.js";
import { unwritable } from "../../xmlio/write/escape.js";
import { invalid } from "../codecs/codec.js";
import { joinTokens } from "../codecs/text.js";
import type { Item } from "../plan/item.js";
import type { Bag, ReferencePlan, Space } from "../plan/plan.js";
import { entersScope, relativeKeyPaths, resolveKeyPath } from "../plan/scopes.js";
import { walk } from "../plan/walk.js";

export function keyOf(reference: ReferencePlan, target: unknown): string {
  if (typeof target === "string") return target;
  if (typeof target === "object" && target !== null) {
    const { keys } = reference;
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i].textOf(target as Bag);
      if (key !== undefined) return key;
    }
  }
  const properties = reference.keys.map(({ property }) => property);
  return invalid(target, `a key, or an object that has its ${properties.join(" or ")}`);
}

/** The containers that an item lies in for keys of one space, from the top down. A container lies in itself. */
export function containersAround(item: Item, space: Space): Item[] {
  const containers: Item[] = [];
  for (let child: Item | undefined, at: Item | undefined = item; at; child = at, at = at.parent) {
    const isBeside = at.plan.keyRule?.space === space && !(child && entersScope(child.plan));
    if (at.plan.scope && !isBeside) containers.unshift(at);
  }
  return containers;
}

function scopeKeys(item: Item, space: Space): string[] {
  return containersAround(item, space).map(({ plan, object }) => plan.key?.textOf(object) ?? "");
}

function keyPathOf(item: Item, key: string): string[] {
  return [...scopeKeys(item, item.plan.keyRule?.space as Space), key];
}

/** A key with the prefix, if any, that the file's own reference had: `tns:old` gives `tns:new`. */
function withPrefixOf(lexical: string | undefined, key: string): string {
  if (lexical === undefined || key.includes(":")) return key;
  return lexical.trimStart().slice(0, lexical.trimStart().indexOf(":") + 1) + key;
}

/** Gives the text of a reference where its target may be in another document. Undefined leaves it to the key alone. */
export type Qualify = (target: unknown, key: string, holder: Item, lexical: string | undefined) => string | undefined;

interface Keyed {
  byValue: Map<unknown, Item>;
  byKey: Map<string, Item[]>;
}

/** Serializes the references of one model from the keys that their targets have now. */
export class References {
  /** Most references need only the key of their target, so the model is walked when one needs more. */
  private keyed: Keyed | undefined;

  constructor(
    private readonly root: Item,
    /** The copy that has taken the place of an object, or else the object. */
    readonly current: (target: unknown) => unknown = (target) => target,
    private readonly qualify?: Qualify,
  ) {}

  /** `lexical` is how the file had this reference, if that was more than the key. */
  text(reference: ReferencePlan, value: unknown, holder: Item, lexical?: string): string {
    if (!reference.many) return this.one(reference, value, holder, lexical);
    const old = lexical === undefined ? [] : splitTokens(lexical);
    const byKey = new Map(old.map((token) => [token.slice(token.search(/[^:/]*$/)), token]));
    let index = 0;
    return joinTokens(value, (target) => {
      const inPlace = old.length === (value as unknown[]).length ? old[index++] : undefined;
      return this.one(reference, target, holder, byKey.get(keyOf(reference, this.current(target))) ?? inPlace);
    });
  }

  private one(reference: ReferencePlan, value: unknown, holder: Item, lexical: string | undefined): string {
    if (typeof value === "string") return value;
    const target = this.current(value);
    const key = keyOf(reference, target);
    if (!reference.paths) return this.qualify?.(target, key, holder, lexical) ?? withPrefixOf(lexical, key);
    const { separator } = reference;
    const places = this.placesOf(target, key);
    const from = scopeKeys(holder, places[0]?.plan.keyRule?.space ?? reference.spaces[0]);
    const paths = places.map((item) => keyPathOf(item, key));
    const leadsTo = (text: string, to: string[]): boolean => {
      const named = this.named(resolveKeyPath(from, text, separator));
      return named !== undefined && sameItems(named, to);
    };
    if (paths.some((to) => leadsTo(lexical ?? key, to))) return lexical ?? key;
    const to = paths.length === 1 ? paths[0] : [key];
    if (lexical !== undefined && leadsTo(lexical, to)) return lexical;
    const ways = relativeKeyPaths(from, to, separator);
    if (separator === "/" || paths.length !== 1 || sameItems(from, to.slice(0, -1))) return ways[0];
    const reason = `No path with "${separator}" leads from here to ${quote(to.join(separator))}.`;
    return ways.find((way) => leadsTo(way, to)) ?? unwritable(reason);
  }

  /** A path such as `Node.Socket` may start in several scopes. This gives the first candidate that is in the model. */
  private named(candidates: string[][]): string[] | undefined {
    if (candidates.length < 2) return candidates[0];
    return candidates.find((keys) => {
      const key = keys[keys.length - 1];
      return this.index()
        .byKey.get(key)
        ?.some((item) => sameItems(keyPathOf(item, key), keys));
    });
  }

  /** Whether an object with a key is part of the model. */
  isInModel(target: unknown): boolean {
    return this.index().byValue.has(target);
  }

  /** Where a target is in the model. One that is not in it, as after a copy through JSON, goes by its key. */
  private placesOf(target: unknown, key: string): Item[] {
    const { byValue, byKey } = this.index();
    const item = byValue.get(target);
    return item ? [item] : (byKey.get(key) ?? []);
  }

  private index(): Keyed {
    if (!this.keyed) {
      const items: Item[] = [];
      for (const item of walk(this.root)) if (item.plan.key) items.push(item);
      this.keyed = {
        byValue: new Map(items.map((item) => [item.value, item])),
        byKey: groupBy(items, ({ plan, object }) => plan.key?.textOf(object)),
      };
    }
    return this.keyed;
  }
}
