import { groupBy } from "../../iterators/group-by.js";
import { longestRun } from "../../xmlio/edit/longest-run.js";
import { featuresOf } from "../tree/meanings.js";
import type { Node, Tree } from "../tree/node.js";

/** Which node of one version stands for which node of the base. Texts are compared with their element, and have no match. */
export class Matching {
  /** The nodes of the base whose match may be wrong. That does no harm unless the other side has changed them. */
  readonly doubtful = new Set<Node>();
  /** For a node of the base that has no match: new nodes of which one may be it, edited or moved. */
  readonly suspects = new Map<Node, Node[]>();
  /** The matches whose children are still to be matched. */
  readonly pending: [Node, Node][] = [];
  private readonly partners: (Node | undefined)[];
  private readonly origins: (Node | undefined)[];

  constructor(
    readonly base: Tree,
    readonly tree: Tree,
  ) {
    this.partners = new Array(base.nodes.length).fill(undefined);
    this.origins = new Array(tree.nodes.length).fill(undefined);
  }

  /** What a node of the base has become. */
  partnerOf(node: Node): Node | undefined {
    return this.partners[node.number];
  }

  /** What a node of this version was in the base. */
  originOf(node: Node): Node | undefined {
    return this.origins[node.number];
  }

  /** The one node that stands for all versions of a node: that of the base, or a new node itself. */
  identityOf(node: Node): Node {
    return this.originOf(node) ?? node;
  }

  isFree(node: Node): boolean {
    return node.kind !== "text" && !(node.tree === this.base ? this.partnerOf(node) : this.originOf(node));
  }

  pair(old: Node, now: Node, isSure = true): void {
    if (!isSure) this.doubtful.add(old);
    if (old.meaning !== now.meaning) this.pending.push([old, now]);
    // Equal subtrees have the same nodes in the same order.
    const count = old.meaning === now.meaning ? sizeOf(old) : 1;
    for (let i = 0; i < count; i++) {
      const [own, other] = [this.base.nodes[old.number + i], this.tree.nodes[now.number + i]];
      if (!this.isFree(own) || !this.isFree(other)) continue;
      this.partners[own.number] = other;
      this.origins[other.number] = own;
    }
  }

  /** The most children of a node of this version that have stayed in it, and in their order. The others have moved. */
  staying(parent: Node): Node[] {
    const origin = this.originOf(parent);
    const kept = parent.children.filter((child) => origin && this.originOf(child)?.parent === origin);
    return longestRun(kept.map((child) => this.identityOf(child).index)).map((position) => kept[position]);
  }
}

/** How many nodes a subtree has. */
export function sizeOf(node: Node): number {
  let last = node;
  while (last.children.length > 0) last = last.children[last.children.length - 1];
  return last.number - node.number + 1;
}

/** How many attributes and children two nodes share, and how many the first has lost and gained. */
export function overlapOf(old: Node, now: Node): { shared: number; lost: number; gained: number } {
  const [before, after] = [old, now].map(featuresOf);
  const left = groupBy(before, (feature) => feature);
  const shared = after.filter((feature) => left.get(feature)?.pop() !== undefined).length;
  return { shared, lost: before.length - shared, gained: after.length - shared };
}

/** The pairs of an old and a new node that have one mark, which no other in either list has. */
export function uniquePairs<K>(old: Node[], now: Node[], markOf: (node: Node) => K | undefined): [Node, Node][] {
  const others = groupBy(now, markOf);
  return [...groupBy(old, markOf)].flatMap(([mark, own]): [Node, Node][] =>
    own.length === 1 && others.get(mark)?.length === 1 ? [[own[0], (others.get(mark) as Node[])[0]]] : [],
  );
}
