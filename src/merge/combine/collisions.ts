// Two nodes that the sides have added, each on its own, and that cannot both be there.

import { groupBy } from "../../iterators/group-by.js";
import { sizeOf } from "../match/matching.js";
import { SIDES, type Side } from "../sequences.js";
import type { Node, Tree } from "../tree/node.js";
import type { Placement } from "./placement.js";
import { conflictAt, type Merge } from "./versions.js";

class Claims {
  private idsAreGlobal: boolean | undefined;
  private repeatedNames: Set<string> | undefined;

  constructor(private readonly merge: Merge) {}

  private get trees(): Tree[] {
    return [this.merge.base, this.merge.ours.tree, this.merge.theirs.tree];
  }

  /** The nodes of a side that have a key which they did not have there before, by that key. */
  of(side: Side): Map<string, Node[]> {
    const matching = this.merge[side];
    return groupBy(matching.tree.nodes, (node) => {
      if (!node.parent || (node.kind !== "element" && node.kind !== "pair" && node.kind !== "doctype"))
        return undefined;
      const [origin, parent] = [matching.originOf(node), matching.originOf(node.parent)];
      if (origin?.meaning === node.meaning && origin.parent === parent) return undefined;
      const claim = this.claimOf(node, parent);
      return origin && claim === this.claimOf(origin, origin.parent) ? undefined : claim;
    });
  }

  /** What no other node may have too. `parent` is that of the base, if the node lies in an old one. */
  private claimOf(node: Node, parent: Node | undefined): string | undefined {
    const { keys } = this.merge;
    const key = parent ? keys.keyIn(parent, node) : keys.ownKey(node);
    if (key?.isId && this.hasGlobalIds()) return key.text;
    if (!parent || (!key && this.repeats(parent, node))) return undefined;
    return `${parent.number} ${node.name} ${key?.text ?? ""}`;
  }

  private hasGlobalIds(): boolean {
    const idOf = (node: Node): string | undefined => {
      const key = node.attributes.length > 0 ? this.merge.keys.ownKey(node) : undefined;
      return key?.isId ? key.text : undefined;
    };
    this.idsAreGlobal ??= [...groupBy(this.merge.base.nodes, idOf).values()].every(({ length }) => length === 1);
    return this.idsAreGlobal;
  }

  /** Whether any version shows that a parent of this name may have several children of that name. */
  private repeats(parent: Node, child: Node): boolean {
    if (!this.repeatedNames) {
      this.repeatedNames = new Set();
      for (const { name, children } of this.trees.flatMap(({ nodes }) => nodes))
        for (const [each, all] of children.length > 1 ? groupBy(children, (node) => node.name) : [])
          if (all.length > 1) this.repeatedNames.add(`${name} ${each}`);
    }
    return this.repeatedNames.has(`${parent.name} ${child.name}`);
  }
}

/** Finds where both sides have given one key to different nodes, or have each added what may stand only once. */
export function resolveCollisions(merge: Merge, placement: Placement): void {
  const claims = new Claims(merge);
  const ours = claims.of("ours");
  /** The number of their first node past the last collision. What lies in a node that collides is settled with it. */
  let next = 0;
  for (const [claim, [theirs, another]] of ours.size > 0 ? claims.of("theirs") : []) {
    const [own, more] = ours.get(claim) ?? [];
    if (!own || more || another || theirs.number < next) continue;
    const nodes = { ours: merge.ours.identityOf(own), theirs: merge.theirs.identityOf(theirs) };
    const [parent, otherParent] = SIDES.map((side) => placement.parentOf(nodes[side]));
    if (nodes.ours === nodes.theirs || !parent || !otherParent) continue;
    const areNew = nodes.ours === own && nodes.theirs === theirs;
    if (areNew) next = theirs.number + sizeOf(theirs);
    if (areNew && parent === otherParent && own.meaning === theirs.meaning) continue;
    const message =
      parent === otherParent
        ? "Both sides have added it, with different content."
        : "Both sides have given this key to a new element.";
    const side = merge.decide(conflictAt(merge.paths.of(own), message, own.source, theirs.source));
    const loser = nodes[side === "ours" ? "theirs" : "ours"];
    if (loser.tree === merge.base && merge[side].partnerOf(loser)) placement.wholes.set(loser, side);
    else placement.drop(loser, side);
  }
}
