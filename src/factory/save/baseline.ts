import type { Limits } from "../../xmlio/limits.js";
import { NONE } from "../../xmlio/outline.js";
import type { Aliases } from "../plan/formatting.js";
import type { Mapping } from "../plan/mapping.js";
import type { Link, Links, SetLookup } from "../read/links.js";
import type { Origins } from "../read/origins.js";
import type { Qualify } from "../write/references.js";
import type { Snapshot } from "./snapshot.js";

/** The other documents of a set as they are now, for the length of one save, check or query. */
export interface Neighbours {
  /** The key that an object of theirs had when this document's references were resolved to it. */
  oldKeyOf(target: unknown): string | undefined;
  /** The objects of theirs that this document refers to, and that have another key now. */
  renamed(): unknown[];
  /** For an object that one of them has read: the copy that has taken its place, or else the object. */
  current(target: unknown): unknown;
  /** The name of the one that holds an object now. */
  fileOf(target: unknown): string | undefined;
  qualify: Qualify;
  /** `own` has this document's keys, and `elementOf` gives the element whose prefixes a reference uses. */
  lookUp(own: Links, elementOf: (link: Link) => number): SetLookup;
}

/** What a document was when it was opened, but for its text. Every save starts from this. */
export interface Baseline {
  readonly mapping: Mapping;
  readonly origins: Origins;
  readonly snapshot: Snapshot;
  readonly aliases: Aliases;
  readonly limits: Limits;
  readonly neighbours?: Neighbours;
}

/** The key that the target of a reference had when the document was opened. */
export function oldKeyOf({ origins, snapshot, neighbours }: Baseline, target: unknown): string | undefined {
  if (typeof target === "string") return target;
  const element = origins.elementOf(target);
  return element === NONE ? neighbours?.oldKeyOf(target) : snapshot.keyOf(element);
}
