import { groupBy } from "../../../iterators/group-by.js";
import { NONE } from "../../../xmlio/outline.js";
import type { Baseline } from "../baseline.js";
import type { Claims } from "./claims.js";
import { Evidence, type Match } from "./match.js";

/** Finds the elements whose objects have left the model, by the keys that hold in the whole document. */
export class Keys {
  /** The elements whose objects are not in the model. */
  readonly freeObjects: number[] = [];
  private byKey: Map<string, number[]> | undefined;

  constructor(
    private readonly baseline: Baseline,
    private readonly claims: Claims,
  ) {
    const { origins } = baseline;
    for (let element = 0; element < origins.outline.count; element++)
      if (claims.isFree(element) && origins.holdsObject(element)) this.freeObjects.push(element);
  }

  /** The one free element that had an object's key, or NONE. */
  elementNamedBy(match: Match): number {
    const { origins, snapshot } = this.baseline;
    const { key } = match.item;
    if (key === undefined) return NONE;
    this.byKey ??= groupBy(this.freeObjects, (element) => snapshot.keyOf(element));
    const sameNamed = this.byKey.get(key);
    if (sameNamed?.length !== 1) return NONE;
    const [own, its] = [match.item.plan, origins.planOf(sameNamed[0])].map((plan) => plan?.key?.definition.key);
    return own?.space === its?.space ? sameNamed[0] : NONE;
  }

  /** Matches each object with the element that had its key, wherever the two are, if no other object has that key. */
  run(orphans: readonly Match[]): void {
    const { claims } = this;
    const unmatched = orphans.filter(({ element }) => element === NONE);
    for (const [element, [match, rival]] of groupBy(unmatched, (orphan) => this.elementNamedBy(orphan))) {
      if (element === NONE || rival || !this.isDocumentWide(element)) continue;
      if (claims.allows(match, element)) claims.claim(match, element, Evidence.place);
    }
  }

  private isDocumentWide(element: number): boolean {
    const { origins } = this.baseline;
    for (let at = origins.outline.parent(element); at !== NONE; at = origins.outline.parent(at))
      if (origins.planOf(at)?.scope) return false;
    return origins.planOf(element)?.key?.definition.key?.unique === true;
  }
}
