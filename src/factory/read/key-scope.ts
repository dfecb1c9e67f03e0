import { type Keyed, KeyTable } from "../../iterators/key-table.js";
import type { Bag, Plan } from "../plan/plan.js";
import { entersScope, localSpacesOf, type Space } from "../plan/scopes.js";

/** An object that has a key. */
export class Target implements Keyed<Target> {
  hash = 0;
  next: Target | undefined;

  constructor(
    readonly key: string,
    readonly object: Bag,
    readonly plan: Plan,
  ) {}
}

/** The keys that are local to one container, or those of the whole document. */
export class Region {
  /** The container's own key. */
  key = "";
  /** The containers directly in it, by their keys. */
  readonly inner = new Map<string, Region>();
  private readonly tables = new Map<Space, KeyTable<Target>>();
  private lastSpace: Space | undefined;
  private last: KeyTable<Target> | undefined;

  /** `spaces` are those that are local. In the whole document, all are. */
  constructor(private readonly spaces?: ReadonlySet<Space>) {}

  tableOf(space: Space): KeyTable<Target> | undefined {
    if (space === this.lastSpace) return this.last;
    if (!this.tables.has(space) && (this.spaces?.has(space) ?? true)) this.tables.set(space, new KeyTable());
    this.lastSpace = space;
    this.last = this.tables.get(space);
    return this.last;
  }
}

/** The containers around a place, the nearest first. */
export interface KeyScope {
  readonly region: Region;
  readonly outer: KeyScope | undefined;
  /** A space for which the place lies beside the container, and not in it. */
  readonly beside: Space | undefined;
}

/** The scopes of a container itself, and of the children that enter it. */
export function openScope(container: Plan, outer: KeyScope | undefined): { own: KeyScope; inner: KeyScope } {
  const region = new Region(localSpacesOf(container));
  return { own: { region, outer, beside: container.keyRule?.space }, inner: { region, outer, beside: undefined } };
}

/** Where an element's key and references are looked up, and the scope that it opens if it is a container. */
export interface Scopes {
  own: KeyScope | undefined;
  inner: KeyScope | undefined;
}

export function scopesOf(plan: Plan, parent: Scopes | undefined): Scopes {
  const outer = parent?.inner && entersScope(plan) ? parent.inner : parent?.own;
  return plan.scope ? openScope(plan, outer) : { own: outer, inner: undefined };
}

/** The regions that a place lies in for keys of one space, from the top down. */
export function regionsAround(scope: KeyScope | undefined, space: Space): Region[] {
  const regions: Region[] = [];
  for (let at = scope; at; at = at.outer) if (at.beside !== space) regions.unshift(at.region);
  return regions;
}
