import type { Plan } from "../plan/plan.js";

/** The group of the children of a plain tree. No property has this name. */
export const TREE_GROUP = "";

const LOOK_AHEAD = 16;

/** What each element of an opened document became, by its number in document order. */
export class Origins {
  readonly starts: number[] = [];
  /** The object that it was read into. */
  readonly owners: (object | undefined)[] = [];
  /** The property that took it, or undefined if none did. */
  readonly groups: (string | undefined)[] = [];
  /** Undefined for a plain tree. */
  readonly plans: (Plan | undefined)[] = [];
  /** The elements that belong to a property, but gave it no value. */
  readonly rejects = new Set<number>();
  private next = 0;
  private ordinals: Map<object | undefined, number> | undefined;

  add(start: number, group: string | undefined, plan: Plan | undefined, owner?: object): number {
    this.owners.push(owner);
    this.groups.push(group);
    this.plans.push(plan);
    return this.starts.push(start) - 1;
  }

  ordinalOf(owner: object): number | undefined {
    // A save asks for the objects nearly in document order, and then no index is needed.
    for (let i = this.next; i < this.next + LOOK_AHEAD; i++) {
      if (this.owners[i] !== owner) continue;
      this.next = i + 1;
      return i;
    }
    if (!this.ordinals) {
      this.ordinals = new Map();
      for (let i = 0; i < this.owners.length; i++) if (this.owners[i]) this.ordinals.set(this.owners[i], i);
    }
    const ordinal = this.ordinals.get(owner);
    if (ordinal !== undefined) this.next = ordinal + 1;
    return ordinal;
  }
}
