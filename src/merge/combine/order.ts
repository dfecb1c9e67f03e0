// The order of the children of an element that holds no text.

import { groupBy } from "../../iterators/group-by.js";
import { commonItems } from "../../xmlio/edit/sequence-diff.js";
import { lineStartIn } from "../../xmlio/indentation.js";
import { uniquePairs } from "../match/matching.js";
import { mergeSequences, SIDES, type Side } from "../sequences.js";
import type { Node } from "../tree/node.js";
import type { Placement } from "./placement.js";
import { conflictAt, type Merge, otherSide, type Versions } from "./versions.js";

/** A child that only one side has here. */
interface Arrival {
  node: Node;
  side: Side;
  /** How many of the children that all three have come before it in the result. */
  place: number;
  /** The index of the base's child that it follows, which the other side may have removed. */
  follows: number;
}

export class Order {
  private readonly lists: Record<Side, Node[]>;
  /** The children that all three versions have, with their places in the result. */
  private readonly common: Map<Node, number>;

  constructor(
    private readonly merge: Merge,
    placement: Placement,
    private readonly parent: Required<Versions>,
  ) {
    const [ours, theirs] = SIDES.map((side) =>
      parent[side].children
        .map((child) => merge[side].identityOf(child))
        .filter((node) => placement.parentOf(node) === parent.base),
    );
    this.lists = { ours, theirs };
    this.common = new Map(this.orderOfCommon().map((node, place) => [node, place]));
  }

  children(): Node[] {
    const [ours, theirs] = SIDES.map((side) => this.arrivalsOf(side));
    const omitted = this.repeatsAmong(ours, theirs);
    const byPlace = groupBy([...ours, ...theirs], ({ node, place }) => (omitted.has(node) ? undefined : place));
    const children = [...this.common.keys(), undefined].flatMap((node, place) => [
      ...this.interleave(byPlace.get(place) ?? []),
      ...(node ? [node] : []),
    ]);
    return [...new Set(children)];
  }

  private orderOfCommon(): Node[] {
    const { merge, parent, lists } = this;
    const [own, other] = SIDES.map((side) => new Set(lists[side]));
    const isCommon = (node: Node): boolean => node.parent === parent.base && own.has(node) && other.has(node);
    const [base, ours, theirs] = [parent.base.children, lists.ours, lists.theirs].map((nodes) =>
      nodes.filter(isCommon),
    );
    const merged = mergeSequences(base, { ours, theirs });
    // A child that both have moved, to different places, would stand twice.
    if (merged.isClean && merged.ours.length === base.length && new Set(merged.ours).size === base.length)
      return merged.ours;
    const message = "Both sides have put its children in another order.";
    const side = merge.decide(
      conflictAt(merge.paths.of(parent.base), message, parent.ours.source, parent.theirs.source),
    );
    return side === "ours" ? ours : theirs;
  }

  /** A new child stays after its neighbour, unless the other side has moved that away. A new comment stays above its element. */
  private arrivalsOf(side: Side): Arrival[] {
    const { merge, parent, common } = this;
    const [matching, other] = [merge[side], merge[otherSide(side)]];
    const present = new Set(this.lists[side]);
    const staying = new Set(other.staying(parent[otherSide(side)]).map((node) => other.identityOf(node)));
    const arrivals: Arrival[] = [];
    let comments: Arrival[] = [];
    let [place, follows] = [0, -1];
    for (const child of parent[side].children) {
      const node = matching.identityOf(child);
      const own = common.get(node);
      if (own !== undefined && staying.has(node)) place = own + 1;
      else if (own !== undefined)
        for (const comment of comments) Object.assign(comment, { place: own, follows: Number.MAX_VALUE });
      else if (present.has(node)) arrivals.push({ node, side, place, follows });
      if (node.parent === parent.base) follows = node.index;
      if (node === child && present.has(node) && child.kind === "comment" && lineStartIn(child.space))
        comments.push(arrivals[arrivals.length - 1]);
      else comments = [];
    }
    return arrivals;
  }

  /** Of an element that both have added, at different places, the one to leave out. */
  private repeatsAmong(ours: Arrival[], theirs: Arrival[]): Set<Node> {
    const { merge, parent } = this;
    const places = new Map([...ours, ...theirs].map(({ node, place }) => [node, place]));
    const omitted = new Set<Node>();
    const pairs =
      ours.length > 0 && theirs.length > 0
        ? uniquePairs(parent.ours.children, parent.theirs.children, ({ meaning }) => meaning)
        : [];
    for (const [own, other] of pairs) {
      const [first, second] = [places.get(own), places.get(other)];
      if (first === undefined || second === undefined || first === second || own.kind === "comment") continue;
      const isOnlyOne =
        merge.keys.keyIn(parent.base, own) || merge.keys.childrenNamed(parent.ours, own.name).length === 1;
      const message = "Both sides have added it, at different places.";
      const keepsOurs = isOnlyOne
        ? first < second
        : merge.decide(conflictAt(merge.paths.of(own), message, own.source, other.source)) === "ours";
      omitted.add(keepsOurs ? other : own);
    }
    return omitted;
  }

  /** What both have added at one place is taken once. Of the rest, ours comes first. */
  private interleave(arrivals: Arrival[]): Node[] {
    if (arrivals.length < 2) return arrivals.map(({ node }) => node);
    const [ours, theirs] = SIDES.map((side) => arrivals.filter((arrival) => arrival.side === side));
    const markOf = ({ node }: Arrival): Node | number => (node.tree === this.merge.base ? node : node.meaning);
    const shared = commonItems(ours.map(markOf), theirs.map(markOf));
    // What both have added in another order is still there only once.
    const repeats = new Set(
      uniquePairs(
        ours.map(({ node }) => node),
        theirs.map(({ node }) => node),
        ({ meaning }) => meaning,
      ).map(([, node]) => node),
    );
    const nodes: Node[] = [];
    let [own, other] = [0, 0];
    for (const [ownEnd, otherEnd] of [...shared, [ours.length, theirs.length]]) {
      while (own < ownEnd || other < otherEnd) {
        const takesOurs = other === otherEnd || (own < ownEnd && ours[own].follows <= theirs[other].follows);
        const { node } = takesOurs ? ours[own++] : theirs[other++];
        if (takesOurs || !repeats.has(node)) nodes.push(node);
      }
      if (own < ours.length) nodes.push(ours[own].node);
      [own, other] = [own + 1, other + 1];
    }
    return nodes;
  }
}
