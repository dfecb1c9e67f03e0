import type { Conflict } from "../api.js";
import type { Keys } from "../match/keys.js";
import type { Matching } from "../match/matching.js";
import type { Paths } from "../match/paths.js";
import type { Side } from "../sequences.js";
import type { Meanings } from "../tree/meanings.js";
import type { Node, Tree } from "../tree/node.js";

/** What the stages of one merge share: the base, and how each side matches it. */
export interface Merge extends Record<Side, Matching> {
  base: Tree;
  keys: Keys;
  paths: Paths;
  meanings: Meanings;
  /** Notes a conflict, and tells for which side to resolve it. */
  decide(conflict: Conflict): Side;
}

/** One node in the three documents. At least one side has it. */
export type Versions = Partial<Record<Side | "base", Node>>;

export const otherSide = (side: Side): Side => (side === "ours" ? "theirs" : "ours");

export const subjectOf = (side: Side): string => (side === "ours" ? "we" : "they");

/** `node` is one of the base, or a new one. */
export function versionsOf({ base, ours, theirs }: Merge, node: Node): Versions {
  if (node.tree === base) return { base: node, ours: ours.partnerOf(node), theirs: theirs.partnerOf(node) };
  return node.tree === ours.tree ? { ours: node } : { theirs: node };
}

export function hasAll(versions: Versions): versions is Required<Versions> {
  return versions.base !== undefined && versions.ours !== undefined && versions.theirs !== undefined;
}

/** The side whose value the merge takes: that which has changed it. Undefined where both have, and differ. */
export function winnerOf<T>(base: T, ours: T, theirs: T): Side | undefined {
  if (theirs === base || theirs === ours) return "ours";
  return ours === base ? "theirs" : undefined;
}

export function conflictAt(
  path: string,
  message: string,
  ours: string | undefined,
  theirs: string | undefined,
): Conflict {
  return { path, message, ...(ours !== undefined && { ours }), ...(theirs !== undefined && { theirs }) };
}
