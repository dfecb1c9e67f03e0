import { groupBy } from "../../../iterators/group-by.js";
import { NONE } from "../../../xmlio/outline.js";
import type { Origins } from "../../read/origins.js";
import type { Claims } from "./claims.js";
import type { Facts } from "./facts.js";
import type { Match } from "./match.js";

/**
 * Finds a deep copy that has moved to another list, such as an `<item>` from `<todo>` to `<done>`. Its twin is the one
 * element in the document that has exactly its values, if no other object has them too.
 */
export class Twins {
  private found: Map<Match | number, Match | number> | undefined;

  constructor(
    private readonly origins: Origins,
    private readonly claims: Claims,
    private readonly facts: Facts,
    private readonly orphans: readonly Match[],
  ) {}

  /** The twin of an object is an element, and that of an element is an object. */
  of(subject: Match | number): Match | number | undefined {
    this.found ??= this.pairAll();
    return this.found.get(subject);
  }

  private pairAll(): Map<Match | number, Match | number> {
    const { origins, claims, facts } = this;
    const elements = [...claims.evidence.keys()].filter((each) => claims.isFree(each) && origins.holdsObject(each));
    const subjects = [...elements, ...this.orphans.filter(({ element }) => element === NONE)];
    const pairs = new Map<Match | number, Match | number>();
    for (const [element, match, third] of groupBy(subjects, (subject) => facts.signature(subject)).values())
      if (typeof element === "number" && typeof match === "object" && !third)
        pairs.set(element, match).set(match, element);
    return pairs;
  }
}
