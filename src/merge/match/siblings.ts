// Matches the children of two matched nodes, by the strongest evidence first. An index is no evidence.

import { groupBy } from "../../iterators/group-by.js";
import { commonItems } from "../../xmlio/edit/sequence-diff.js";
import { featuresOf } from "../tree/meanings.js";
import type { Node } from "../tree/node.js";
import { isNumeric, type Keys } from "./keys.js";
import { type Matching, overlapOf, uniquePairs } from "./matching.js";

/** The old and the new children that lie between the same two matched neighbours. */
type Gap = [old: Node[], now: Node[]];

const nameOf = ({ name }: Node): string => name;
const meaningOf = ({ meaning }: Node): number => meaning;

/** For each attribute, child, and attribute of a child that just one of some siblings has, that sibling. Numbers are left out. */
function ownersAmong(siblings: readonly Node[]): Map<number, Node | undefined> {
  const owners = new Map<number, Node | undefined>();
  const note = (meaning: number, owner: Node): unknown =>
    owners.set(meaning, owners.has(meaning) && owners.get(meaning) !== owner ? undefined : owner);
  for (const node of siblings) {
    for (const { attributes } of [node, ...node.children])
      for (const { meaning, value } of attributes) if (!isNumeric(value)) note(meaning, node);
    for (const child of node.children) if (!isNumeric(child.simpleText ?? child.value)) note(child.meaning, node);
  }
  return owners;
}

export class Siblings {
  /** For each old child and each new one: how much the two have in common that no sibling has. And the reverse. */
  private readonly votes = new Map<Node, Map<Node, number>>();

  constructor(
    private readonly matching: Matching,
    private readonly keys: Keys,
    private readonly old: Node,
    private readonly now: Node,
  ) {}

  /** `findElsewhere` matches a child that has left for another parent, or has come from one. */
  match(findElsewhere: (node: Node) => void): void {
    for (const [old, now] of this.unique(meaningOf)) this.matching.pair(old, now);
    this.countVotes();
    this.byKey();
    for (const node of this.free().flat()) findElsewhere(node);
    this.byContent();
    for (const [old, now] of this.unique(nameOf)) this.matching.pair(old, now, this.isLikely(old, now, true));
    // An element with another name, as from `<task id="a">` to `<userTask id="a">`.
    for (const [old, now] of this.unique((node) => this.keys.ownKey(node)?.text)) this.matching.pair(old, now);
    for (const gap of this.gaps()) this.amongTwins(gap);
    for (const gap of this.gaps()) this.byPlace(gap);
    this.suspectMoves();
  }

  private free(): Gap {
    const freeIn = ({ children }: Node): Node[] => children.filter((child) => this.matching.isFree(child));
    return [freeIn(this.old), freeIn(this.now)];
  }

  /** The free children that have a mark which is unique among all siblings, in both versions. */
  private unique<K>(markOf: (node: Node) => K | undefined): [Node, Node][] {
    const [old, now] = this.free();
    if (old.length === 0 || now.length === 0) return [];
    const pairs = uniquePairs(this.old.children, this.now.children, markOf);
    return pairs.filter((pair) => pair.every((node) => this.matching.isFree(node)));
  }

  private keyOf(node: Node): string | undefined {
    return this.keys.keyIn(this.old, node)?.text;
  }

  private countVotes(): void {
    const vote = (voter: Node, candidate: Node): void => {
      const own = this.votes.get(voter) ?? new Map<Node, number>();
      this.votes.set(voter, own.set(candidate, (own.get(candidate) ?? 0) + 1));
    };
    for (const name of new Set(this.free()[0].map(nameOf))) {
      const [before, after] = [this.old, this.now].map((parent) => ownersAmong(this.keys.childrenNamed(parent, name)));
      for (const [feature, old] of before) {
        const now = after.get(feature);
        if (!old || !now || !this.matching.isFree(old) || !this.matching.isFree(now)) continue;
        vote(old, now);
        vote(now, old);
      }
    }
  }

  /** Where lines of an invoice have been numbered anew, the key says one thing and the rest of the content another. */
  private byKey(): void {
    const markOf = (node: Node): string | undefined => this.keyOf(node) && `${node.name} ${this.keyOf(node)}`;
    const isOutvoted = (node: Node, partner: Node): boolean => {
      const votes = this.votes.get(node) ?? new Map<Node, number>();
      const isNumbered = this.keys.keyIn(this.old, node)?.fields.every(({ value }) => isNumeric(value));
      const own = isNumbered ? (votes.get(partner) ?? 0) : Math.max(votes.get(partner) ?? 0, 1);
      return node.kind !== "pair" && [...votes.values()].some((count) => count > own);
    };
    for (const [old, now] of this.unique(markOf))
      this.matching.pair(old, now, !isOutvoted(old, now) && !isOutvoted(now, old));
  }

  private byContent(): void {
    const { matching, votes } = this;
    for (const old of this.free()[0]) {
      const [now, rival] = votes.get(old)?.keys() ?? [];
      if (!now || rival || votes.get(now)?.size !== 1 || !matching.isFree(now) || old.kind === "pair") continue;
      const { shared, lost } = overlapOf(old, now);
      if (shared > lost || this.isLikely(old, now, false)) matching.pair(old, now);
    }
  }

  /** Whether a node has been edited, rather than replaced by another of its name. */
  private isLikely(old: Node, now: Node, isAlone: boolean): boolean {
    const { shared, lost, gained } = overlapOf(old, now);
    const key = this.keys.keyIn(this.old, old);
    if (!key || key.text === this.keyOf(now)) return isAlone || lost <= 1 || shared > lost;
    if (old.kind === "pair") return false;
    return Math.max(lost, gained) <= 1 ? shared > 0 || !key.isId : isAlone && shared > lost;
  }

  private gaps(): Gap[] {
    const { matching } = this;
    if (this.free().every(({ length }) => length === 0)) return [];
    const staying = matching.staying(this.now);
    const anchors = new Set([...staying, ...staying.map((node) => matching.identityOf(node))]);
    const gaps = new Map<number, Gap>();
    [this.old, this.now].forEach(({ children }, version) => {
      let passed = 0;
      for (const child of children) {
        passed += Number(anchors.has(child));
        if (matching.isFree(child))
          (gaps.get(passed) ?? (gaps.set(passed, [[], []]).get(passed) as Gap))[version].push(child);
      }
    });
    return [...gaps.values()];
  }

  /** Where one of several equal siblings has come or gone, nothing says which. */
  private amongTwins([old, now]: Gap): void {
    const [before, after] = [old, now].map((nodes) => groupBy(nodes, meaningOf));
    for (const [own, other] of commonItems(old.map(meaningOf), now.map(meaningOf))) {
      const { meaning } = old[own];
      const isSure = old.length === now.length || before.get(meaning)?.length === after.get(meaning)?.length;
      this.matching.pair(old[own], now[other], isSure);
    }
  }

  private byPlace(gap: Gap): void {
    const { matching } = this;
    const [before, after] = gap.map((nodes) => groupBy(nodes, nameOf));
    for (const [name, old] of before) {
      const now = after.get(name) ?? [];
      const isOnly = old.length === 1 && now.length === 1;
      if (old.length === now.length)
        for (const [i, node] of old.entries())
          matching.pair(node, now[i], isOnly && this.isLikely(node, now[i], false));
      else if (now.length > 0) for (const node of old) matching.suspects.set(node, now);
    }
    // An element with no key has been renamed if all that it holds is the same.
    const contentOf = (node: Node): string | undefined =>
      (node.kind === "element" && matching.isFree(node) && featuresOf(node).join()) || undefined;
    for (const [old, now] of uniquePairs(...gap, contentOf)) matching.pair(old, now, featuresOf(old).length > 1);
  }

  /** A child with no key that has gone may have been edited and moved at once. */
  private suspectMoves(): void {
    const [old, now] = this.free().map((nodes) => nodes.filter((node) => this.keyOf(node) === undefined));
    const arrivals = groupBy(now, nameOf);
    for (const node of old) {
      const candidates = node.kind === "element" ? arrivals.get(node.name) : undefined;
      if (candidates && !this.matching.suspects.has(node)) this.matching.suspects.set(node, candidates);
    }
  }
}
