import { groupBy } from "../../iterators/group-by.js";
import { type Node, rootOf, type Tree } from "../tree/node.js";
import { isNumeric, type Key, type Keys } from "./keys.js";
import { Matching, overlapOf, uniquePairs } from "./matching.js";
import { Siblings } from "./siblings.js";

/** Matches the nodes that have moved to another parent. Only a key that is unique in both documents shows that. */
class Moves {
  private partners: Map<Node, Node> | undefined;

  constructor(
    private readonly matching: Matching,
    private readonly keys: Keys,
  ) {}

  find(node: Node): void {
    const { matching } = this;
    const key = node.kind === "element" && matching.isFree(node) ? this.keys.ownKey(node) : undefined;
    const other = key && this.index().get(node);
    if (!other || !matching.isFree(other)) return;
    const [old, now] = node.tree === matching.base ? [node, other] : [other, node];
    const { shared, lost } = overlapOf(old, now);
    const isNamed = !key.fields.some(({ value }) => isNumeric(value));
    matching.pair(old, now, (key.isId && isNamed) || (shared > lost && (isNamed || lost === 0)));
  }

  private index(): Map<Node, Node> {
    if (this.partners) return this.partners;
    const markOf = (node: Node): string | undefined => {
      const key: Key | undefined = node.kind === "element" ? this.keys.ownKey(node) : undefined;
      return key && (key.isId && !isNumeric(key.fields[0].value) ? key.text : `${node.name} ${key.text}`);
    };
    this.partners = new Map();
    for (const [old, now] of uniquePairs(this.matching.base.nodes, this.matching.tree.nodes, markOf))
      this.partners.set(old, now).set(now, old);
    return this.partners;
  }
}

/** An element with no key that has gone, and stands unchanged in another place, may have moved there. */
function suspectCopies(matching: Matching): void {
  const isCandidate = (node: Node): boolean => node.kind === "element" && matching.isFree(node);
  const arrivals = groupBy(matching.tree.nodes.filter(isCandidate), ({ meaning }) => meaning);
  for (const node of arrivals.size > 0 ? matching.base.nodes.filter(isCandidate) : []) {
    const copies = matching.isFree(node.parent as Node) ? undefined : arrivals.get(node.meaning);
    if (copies && !matching.suspects.has(node)) matching.suspects.set(node, copies);
  }
}

/** Matches a version with the base, from the root down. */
export function match(base: Tree, tree: Tree, keys: Keys): Matching {
  const matching = new Matching(base, tree);
  const moves = new Moves(matching, keys);
  const pairFree = (old: Node, now: Node, isSure = true): void => {
    if (matching.isFree(old) && matching.isFree(now)) matching.pair(old, now, isSure);
  };
  const matchPending = (): void => {
    for (let next = matching.pending.pop(); next; next = matching.pending.pop()) {
      const [old, now] = next;
      if (old.kind === "pair") {
        const [before, after] = next.map(({ children }) => children[children.length - 1]);
        pairFree(old.children[0], now.children[0]);
        pairFree(before, after, before.name === after.name);
      }
      new Siblings(matching, keys, old, now).match((node) => moves.find(node));
    }
  };
  pairFree(base.nodes[0], tree.nodes[0]);
  pairFree(rootOf(base), rootOf(tree));
  matchPending();
  // What has left a removed element for a new one is no child of any match.
  for (const node of base.nodes) {
    moves.find(node);
    matchPending();
  }
  suspectCopies(matching);
  return matching;
}
