// What an element of the result holds.

import { mergeLines, mergeSequences, SIDES, type Side } from "../sequences.js";
import { contentOf, type Node } from "../tree/node.js";
import { Order } from "./order.js";
import type { Placement } from "./placement.js";
import { conflictAt, hasAll, type Merge, type Versions, versionsOf, winnerOf } from "./versions.js";

/** A node of the result. */
export interface Part extends Versions {
  /** Whether it is one side's, as that has it, with none of the other's changes inside. */
  isWhole?: boolean;
  /** For a text or a comment of several lines, which both sides have changed: the merge of its lines. */
  merged?: { source: string; value: string };
}

const wholeOf = (side: Side, node: Node): Part => ({ [side]: node, isWhole: true });

/** Merges a text of several lines, such as a script, line by line. */
function byLines({ base, ours, theirs }: Required<Versions>): Part | undefined {
  const source = mergeLines(base.source, ours.source, theirs.source);
  const value = mergeLines(base.value, ours.value, theirs.value);
  return source.isClean && value.isClean ? { ours, merged: { source: source.ours, value: value.ours } } : undefined;
}

export class Content {
  constructor(
    private readonly merge: Merge,
    private readonly placement: Placement,
  ) {}

  of(part: Part): Part[] {
    const { merge, placement } = this;
    if (hasAll(part)) {
      if (part.base.hasText || part.ours.hasText || part.theirs.hasText) return this.withText(part);
      return new Order(merge, placement, part).children().map((node) => this.partOf(node));
    }
    const side = part.ours ? "ours" : "theirs";
    const only = part[side] as Node;
    return only.children.flatMap((child) => {
      if (part.isWhole || child.kind === "text") return wholeOf(side, child);
      const node = merge[side].identityOf(child);
      return placement.parentOf(node) === (part.base ?? only) ? this.partOf(node) : [];
    });
  }

  private partOf(node: Node): Part {
    const versions = versionsOf(this.merge, node);
    const side = this.placement.wholes.get(node);
    if (side) return wholeOf(side, versions[side] as Node);
    if (!hasAll(versions) || node.kind === "element" || node.kind === "pair") return versions;
    const { base, ours, theirs } = versions;
    const winner = winnerOf(base.meaning, ours.meaning, theirs.meaning);
    const merged = winner ? undefined : byLines(versions);
    if (merged) return merged;
    const chosen = winner ?? this.decideText(base, ours.value, theirs.value);
    return chosen === "ours" ? { ours } : { ours, merged: theirs };
  }

  /** In `<p>One <b>two</b> three</p>`, changes of the texts and children must not touch, since they make one sentence. */
  private withText(parent: Required<Versions>): Part[] {
    const { merge, placement } = this;
    // A text stands for all that mean the same, and we would rather keep our own.
    const texts = new Map<number, Part>();
    const [base, theirs, ours] = (["base", "theirs", "ours"] as const).map((version) =>
      parent[version].children.map((child) => {
        if (child.kind !== "text") return version === "base" ? child : merge[version].identityOf(child);
        if (version !== "base") texts.set(child.meaning, wholeOf(version, child));
        return child.meaning;
      }),
    );
    const merged = mergeSequences(base, { ours, theirs });
    const nodes = merged.ours.filter((item) => typeof item !== "number");
    const isPlaced = (item: Node | number): item is Node =>
      typeof item !== "number" && placement.parentOf(item) === parent.base;
    const placed = new Set([...ours, ...theirs].filter(isPlaced));
    if (merged.isClean && nodes.length === placed.size && nodes.every((node) => placed.delete(node)))
      return merged.ours.map((item) => (typeof item === "number" ? (texts.get(item) as Part) : this.partOf(item)));
    const [old, own, other] = [parent.base, parent.ours, parent.theirs].map((each) =>
      each.simpleText ? each.children[0] : undefined,
    );
    const lines = old && own && other && byLines({ base: old, ours: own, theirs: other });
    if (lines) return [lines];
    const meanings = (["base", ...SIDES] as const).map((version) =>
      parent[version].children.map(({ meaning }) => meaning).join(),
    );
    const side =
      (meanings[1] === meanings[2] && "ours") ||
      this.decideText(parent.base, contentOf(parent.ours), contentOf(parent.theirs));
    placement.winners.set(parent.base, side);
    return parent[side].children.map((child) => wholeOf(side, child));
  }

  private decideText(node: Node, ours: string, theirs: string): Side {
    return this.merge.decide(conflictAt(this.merge.paths.of(node), "Both sides have changed its text.", ours, theirs));
  }
}
