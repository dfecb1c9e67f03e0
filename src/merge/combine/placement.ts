// Decides which nodes the result has, and under which parent. Their order and their values come later.

import { sameItems } from "../../iterators/same-items.js";
import type { Matching } from "../match/matching.js";
import { SIDES, type Side } from "../sequences.js";
import type { Node } from "../tree/node.js";
import {
  conflictAt,
  hasAll,
  type Merge,
  otherSide,
  subjectOf,
  type Versions,
  versionsOf,
  winnerOf,
} from "./versions.js";

/** Whether a side has edited what the other has removed. What the other has first moved out of it does not count. */
function isEdited(top: Node, side: Matching, remover: Matching): boolean {
  const stack = [top];
  for (let old = stack.pop(); old; old = stack.pop()) {
    const now = side.partnerOf(old) as Node;
    if (old.meaning === now.meaning) continue;
    const ownOf = ({ name, value, attributes }: Node): unknown[] => [
      name,
      value,
      ...attributes.map(({ meaning }) => meaning).sort(),
    ];
    const before = old.children.map((child) => (child.kind === "text" ? child.meaning : child));
    const after = now.children.map((child) => (child.kind === "text" ? child.meaning : side.identityOf(child)));
    if (!sameItems(ownOf(old), ownOf(now)) || !sameItems(before, after)) return true;
    for (const child of old.children) if (remover.isFree(child)) stack.push(child);
  }
  return false;
}

export class Placement {
  /** The nodes of the base that the result takes whole from one side. */
  readonly wholes = new Map<Node, Side>();
  /** The nodes that have another parent than at first, or none. */
  private readonly parents = new Map<Node, Node | undefined>();
  private readonly compared = new Set<Node[] | undefined>();

  /** The nodes that the two sides have under different parents. */
  private readonly moved: Node[] = [];
  /** The nodes whose content has been a conflict, or which have lost one, with the side that has won it. */
  readonly winners = new Map<Node, Side>();

  /** `pinned` has nodes that go where one side has them. */
  constructor(
    private readonly merge: Merge,
    private readonly pinned: ReadonlyMap<Node, Side>,
  ) {
    for (const node of merge.base.nodes) {
      if (node.kind === "text" || !node.parent) continue;
      const versions = versionsOf(merge, node);
      if (hasAll(versions)) this.placeKept(versions);
      else if (versions.ours || versions.theirs) this.placeRemoved(node, versions.ours ? "ours" : "theirs");
      else this.checkSuspects(node);
    }
    this.rescueUnreachable();
  }

  /** For a node of the base or a new one. Undefined if the result lacks it. */
  parentOf(node: Node): Node | undefined {
    if (this.parents.has(node)) return this.parents.get(node);
    const { base, ours, theirs } = this.merge;
    if (node.tree === base) return node.parent;
    return (node.tree === ours.tree ? ours : theirs).identityOf(node.parent as Node);
  }

  /** Leaves out a node that has lost a conflict. */
  drop(node: Node, winner: Side): void {
    this.parents.set(node, undefined);
    this.winners.set(node, winner);
  }

  /** A node that has moved into or out of a conflict must go with the side that wins it, or it would be lost or stand twice. */
  movedAcrossConflicts(): Map<Node, Side> {
    const { merge, winners, wholes } = this;
    const winnerAround = (node: Node, side: Side): Side | undefined => {
      for (let at = merge[side].partnerOf(node)?.parent; at; at = at.parent) {
        const winner = winners.get(merge[side].identityOf(at)) ?? wholes.get(merge[side].identityOf(at));
        if (winner) return winner;
      }
      return undefined;
    };
    const moved = winners.size + wholes.size > 0 ? this.moved : [];
    return new Map(
      moved.flatMap((node): [Node, Side][] => {
        const winner = winnerAround(node, "ours") ?? winnerAround(node, "theirs");
        return winner ? [[node, winner]] : [];
      }),
    );
  }

  private parentIn(side: Side, node: Node): Node | undefined {
    const parent = this.merge[side].partnerOf(node)?.parent;
    return parent && this.merge[side].identityOf(parent);
  }

  private placeKept(versions: Required<Versions>): void {
    const { merge } = this;
    const { base, ours, theirs } = versions;
    const [own, other] = SIDES.map((side) => this.parentIn(side, base) as Node);
    if (own !== other) this.moved.push(base);
    const side =
      this.pinned.get(base) ??
      winnerOf(base.parent, own, other) ??
      (this.isSameInsertion(own, other)
        ? "ours"
        : this.decideMove(base, "Both sides have moved it, to different places."));
    const parent = side === "ours" ? own : other;
    if (parent !== base.parent) this.parents.set(base, parent);
    const isInDoubt = (each: Side): boolean =>
      merge[each].doubtful.has(base) && versions[otherSide(each)].meaning !== base.meaning;
    const doubter = ours.meaning === theirs.meaning ? undefined : SIDES.find(isInDoubt);
    if (!doubter) return;
    const message = `It is not sure what ${subjectOf(doubter)} have made of it, and ${subjectOf(otherSide(doubter))} have changed it.`;
    this.wholes.set(base, merge.decide(conflictAt(merge.paths.of(base), message, ours.source, theirs.source)));
  }

  /** Whether two new nodes are equal, and lie in equal new nodes under one old parent. */
  private isSameInsertion(ours: Node, theirs: Node): boolean {
    let [own, other] = [ours, theirs];
    while (own.tree !== this.merge.base && other.tree !== this.merge.base && own.meaning === other.meaning)
      [own, other] = [this.parentOf(own) ?? own.tree.nodes[0], this.parentOf(other) ?? other.tree.nodes[0]].map(
        (each) => (each.parent ? each : this.merge.base.nodes[0]),
      );
    return own === other;
  }

  private decideMove(node: Node, message: string): Side {
    const { merge } = this;
    const [ours, theirs] = SIDES.map((side) => merge[side].partnerOf(node)).map((each) => each && merge.paths.of(each));
    return merge.decide(conflictAt(merge.paths.of(node), message, ours, theirs));
  }

  /** `side` still has the node, and the other has removed it. */
  private placeRemoved(node: Node, side: Side): void {
    const { merge } = this;
    const remover = merge[otherSide(side)];
    const parent = this.parentIn(side, node);
    const hasMoved = parent !== node.parent;
    // What has been removed with its parent shares the fate of that.
    if (!hasMoved && remover.isFree(node.parent as Node)) return;
    const { ours, theirs } = versionsOf(merge, node);
    const deed = hasMoved ? "moved" : "changed";
    const message =
      side === "ours"
        ? `We have ${deed} it, and they have removed it.`
        : `We have removed it, and they have ${deed} it.`;
    const isKept =
      (hasMoved || isEdited(node, merge[side], remover)) &&
      merge.decide(conflictAt(merge.paths.of(node), message, ours?.source, theirs?.source)) === side;
    this.parents.set(node, isKept ? parent : undefined);
  }

  /** Neither side has a match for the node. If one may have only edited it, the other's removal must not be lost. */
  private checkSuspects(node: Node): void {
    const { merge, compared } = this;
    const lists = SIDES.map((side) => merge[side].suspects.get(node));
    if (lists.every((list) => !list || compared.has(list))) return;
    const [ours, theirs] = lists.map((list) => list ?? []);
    if (lists.every(Boolean)) compared.add(ours).add(theirs);
    if (sameItems(...([ours, theirs].map((list) => list.map(({ meaning }) => meaning)) as [number[], number[]])))
      return;
    compared.add(ours).add(theirs);
    const [own, other] = lists.map((list) => list?.map(({ source }) => source).join("\n"));
    const message = "Each side has removed or replaced it, and it is not sure that they mean the same.";
    const side = merge.decide(conflictAt(merge.paths.of(node), message, own, other));
    for (const loser of side === "ours" ? theirs : ours)
      if (merge[otherSide(side)].isFree(loser)) this.drop(loser, side);
  }

  /** A move leads nowhere if its target is gone, or if each side has moved one of two elements into the other. */
  private rescueUnreachable(): void {
    const [document] = this.merge.base.nodes;
    const moved = [...this.parents].flatMap(([node, parent]) => (parent ? [node] : []));
    for (const node of moved) {
      const seen = new Set<Node>();
      let at: Node | undefined = node;
      while (at && at !== document && seen.size < seen.add(at).size) at = this.parentOf(at);
      if (at === document) continue;
      const side = this.decideMove(node, "One side has moved it into something that the other has moved or removed.");
      for (const each of at ? seen : [node])
        if (each.tree === document.tree) this.parents.set(each, this.parentIn(side, each));
    }
  }
}
