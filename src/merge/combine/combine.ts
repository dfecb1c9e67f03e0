// Writes the result of a merge. Whatever the other side has not touched is copied from our text.

import { type Recursion, recurse } from "../../iterators/recurse.js";
import { sourceTagOf } from "../../xmlio/edit/source-tag.js";
import { lineStartIn } from "../../xmlio/indentation.js";
import type { Conflict } from "../api.js";
import type { Side } from "../sequences.js";
import { changesWordSpace, type Node } from "../tree/node.js";
import type { Scope } from "../tree/scope.js";
import { resolveCollisions } from "./collisions.js";
import { Content, type Part } from "./content.js";
import { Layout, modelOf } from "./layout.js";
import { Placement } from "./placement.js";
import { StartTag } from "./tags.js";
import type { Merge } from "./versions.js";

export interface Combined {
  text: string;
  /** What the text must mean when it is read. */
  meaning: number;
}

function declarationsOf({ declarations }: Node): string {
  return declarations ? JSON.stringify([...declarations]) : "";
}

/** Our nodes that the merge changes, or in which it changes anything. */
function touchedNodes({ ours, theirs }: Merge, placement: Placement): Set<Node> {
  const touched = new Set<Node>();
  for (const node of ours.tree.nodes) {
    if (node.kind === "text") continue;
    const base = ours.originOf(node);
    const other = base && theirs.partnerOf(base);
    const isAsBefore =
      !base ||
      (other?.meaning === base.meaning &&
        !changesWordSpace(base, other) &&
        declarationsOf(base) === declarationsOf(other) &&
        !placement.wholes.has(base));
    if (isAsBefore && (!node.parent || placement.parentOf(base ?? node) === ours.identityOf(node.parent))) continue;
    for (let at: Node | undefined = node; at && !touched.has(at); at = at.parent) touched.add(at);
  }
  return touched;
}

/** The white space before the end tag of an element, or at the end of a document. */
function tailOf(node: Node, end: number): string {
  return node.tree.text.slice(node.children.at(-1)?.end ?? end, end);
}

class Writer {
  readonly pieces: string[] = [];
  private readonly content: Content;
  private readonly layout: Layout;
  private readonly touched: Set<Node>;

  constructor(
    private readonly merge: Merge,
    placement: Placement,
  ) {
    this.content = new Content(merge, placement);
    this.layout = new Layout(merge.ours.tree, merge.theirs.tree);
    this.touched = touchedNodes(merge, placement);
  }

  /** Writes a node that can be copied, and gives its meaning. Undefined for one that must be put together. */
  private copy(part: Part, scope: Scope, indent: string): number | undefined {
    const { ours, merged, isWhole } = part;
    const node = modelOf(part);
    const isLeaf = node.kind !== "element" && node.kind !== "pair";
    const isIntact =
      ours && (isWhole || !this.touched.has(ours)) && scope === ours.parent?.scope && indent === ours.indent;
    if (!isLeaf && !isIntact) return undefined;
    this.pieces.push((merged ?? node).source);
    return merged ? this.merge.meanings.ofValue(node.name, merged.value) : node.meaning;
  }

  *write(part: Part, outer: Scope, indent: string): Recursion<number> {
    const { merge, pieces, layout } = this;
    const node = modelOf(part);
    const children = this.content.of(part);
    const texts = children.map(modelOf).filter(({ kind }) => kind === "text");
    const tag = node.kind === "element" ? new StartTag(merge, part, outer, texts) : undefined;
    const spaces = layout.spacesBefore(children, node, indent);
    const [open, close] = tag ? this.tagsOf(part, tag, spaces, indent, texts.length > 0) : this.ends(node);
    const scope = tag?.scope ?? outer;
    const meanings: number[] = [];
    pieces.push(open);
    for (const [index, child] of children.entries()) {
      const own = layout.indentIn(child, spaces[index], indent);
      pieces.push(spaces[index]);
      meanings.push(this.copy(child, scope, own) ?? (yield this.write(child, scope, own)));
    }
    pieces.push(close);
    return merge.meanings.ofParent(tag?.name ?? node.name, tag?.attributes ?? [], meanings);
  }

  /** What stands before and after the children of a node that has no tags. */
  private ends(node: Node): [string, string] {
    return node.kind === "document"
      ? [node.tree.text.slice(0, node.children[0].lead), tailOf(node, node.end)]
      : ["", ""];
  }

  /** The start tag, and the end tag with the white space before it. */
  private tagsOf(
    { theirs }: Part,
    tag: StartTag,
    spaces: string[],
    indent: string,
    hasText: boolean,
  ): [string, string] {
    const { model, source, qualified } = tag;
    const { text } = model.tree;
    const shifted = (space: string): string => this.layout.shifted(space, model, indent);
    const start = tag.text(shifted);
    const rest = shifted(text.slice(source.attributesEnd, source.content.start - (source.closesItself ? 2 : 1)));
    const endTag = source.closesItself
      ? `</${qualified}>`
      : `</${qualified}${text.slice(source.content.end + 2 + source.qualified.length, model.end)}`;
    const hadChildren = model.children.length > 0;
    if (spaces.length === 0) {
      const closesItself = hadChildren
        ? theirs && sourceTagOf(theirs.tree.text, theirs).closesItself
        : source.closesItself;
      if (closesItself) return [`${start}${rest}/>`, ""];
      const space = model.hasText
        ? ""
        : text.slice(model.children.at(-1)?.end ?? source.content.start, source.content.end);
      return [`${start}${rest}>`, (lineStartIn(space) ? shifted(space) : "") + endTag];
    }
    const isIndented = spaces.some(lineStartIn);
    const tail =
      hadChildren && !model.hasText
        ? shifted(tailOf(model, source.content.end))
        : isIndented
          ? this.layout.lineEnd + indent
          : "";
    return [`${start}${source.closesItself ? "" : rest}>`, (hasText ? "" : tail) + endTag];
  }
}

function attempt(merge: Merge, pinned: ReadonlyMap<Node, Side>): Combined & { placement: Placement } {
  const placement = new Placement(merge, pinned);
  resolveCollisions(merge, placement);
  const writer = new Writer(merge, placement);
  const [base, ours, theirs] = [merge.base, merge.ours.tree, merge.theirs.tree].map(({ nodes }) => nodes[0]);
  const meaning = recurse(writer.write({ base, ours, theirs }, ours.scope, ""));
  return { text: writer.pieces.join(""), meaning, placement };
}

/** Combines the changes of both sides, and asks `merge.decide` once about each conflict. */
export function combine(merge: Merge): Combined {
  const decisions = new Map<string, Side>();
  const decide = (conflict: Conflict): Side => {
    const key = JSON.stringify(conflict);
    return decisions.get(key) ?? (decisions.set(key, merge.decide(conflict)).get(key) as Side);
  };
  for (let pinned = new Map<Node, Side>(); ; ) {
    const combined = attempt({ ...merge, decide }, pinned);
    const more = new Map([...combined.placement.movedAcrossConflicts(), ...pinned]);
    if (more.size === pinned.size) return combined;
    pinned = more;
  }
}
