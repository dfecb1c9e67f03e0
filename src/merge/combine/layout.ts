// The white space between the nodes of the result. Ours stays as it is, and what comes from elsewhere takes our indentation.

import { indentOf, indentStep, lineEndIn, lineStartIn } from "../../xmlio/indentation.js";
import { type Node, rootOf, type Tree } from "../tree/node.js";
import type { Part } from "./content.js";
import { hasAll } from "./versions.js";

export const modelOf = ({ ours, theirs }: Part): Node => (ours ?? theirs) as Node;

/** One level of a document's indentation. Undefined if the children of its root do not start lines. */
function unitOf(tree: Tree): string | undefined {
  const root = rootOf(tree);
  const first = root.children.find(({ space }) => lineStartIn(space));
  return first && indentStep(root.indent, first.indent);
}

/** White space with another indentation on its last line. */
function withIndent(space: string, indent: string): string {
  const line = lineStartIn(space);
  return line === undefined ? space : space.slice(0, space.length - indentOf(line).length) + indent;
}

/** Ours, unless only they have changed it, and not its indentation: an empty line, say, or the space between two words. */
function spaceOf(part: Part): string {
  if (!hasAll(part)) return modelOf(part).space;
  const { base, ours, theirs } = part;
  const [before, after] = [base, theirs].map(({ space }) => lineStartIn(space));
  return ours.space === base.space && before === after ? theirs.space : ours.space;
}

export class Layout {
  private readonly units: [ours: string | undefined, theirs: string | undefined];
  readonly lineEnd: string;

  constructor(
    private readonly ours: Tree,
    theirs: Tree,
  ) {
    this.units = [unitOf(ours), unitOf(theirs)];
    this.lineEnd = lineEndIn(ours.text) ?? "\n";
  }

  /** White space in an element, or in its tags, for that element at another indentation. */
  shifted(space: string, element: Node, indent: string): string {
    const line = lineStartIn(space);
    if (line === undefined || !indentOf(line).startsWith(element.indent)) return space;
    const [ours, theirs] = this.units;
    const rest = indentOf(line).slice(element.indent.length);
    return withIndent(space, indent + (element.tree !== this.ours && ours && rest === theirs ? ours : rest));
  }

  /** The white space before each child of an element that has this indentation. */
  spacesBefore(children: readonly Part[], parent: Node, indent: string): string[] {
    const isAtHome = (node: Node): boolean => node.parent === parent;
    const hasText = children.some((part) => modelOf(part).kind === "text");
    let neighbour = parent.children.find((child) => child.kind === "element" || child.kind === "pair");
    return children.map((part, index) => {
      const node = modelOf(part);
      if (hasText) return "";
      if (parent.kind === "document" && (index === 0) !== (node.index === 0)) return index === 0 ? "" : this.lineEnd;
      if (!isAtHome(node)) return this.spaceOfArrival(node, neighbour, indent);
      if (lineStartIn(node.space)) neighbour = node;
      return this.shifted(spaceOf(part), parent, indent);
    });
  }

  /** The indentation that the lines in a child go by. Where they have moved it and left those lines as they were, so do we. */
  indentIn(part: Part, space: string, outer: string): string {
    const line = lineStartIn(space);
    const own = line === undefined ? outer : indentOf(line);
    if (!hasAll(part) || own === part.ours.indent || part.base.indent === part.theirs.indent) return own;
    const [before, after] = [part.base, part.theirs].map(({ source }) => /^\s*/.exec(lineStartIn(source) ?? "")?.[0]);
    return before === after ? part.ours.indent : own;
  }

  private spaceOfArrival(node: Node, neighbour: Node | undefined, indent: string): string {
    const parent = node.parent as Node;
    const startsLine = lineStartIn(node.space) !== undefined;
    if (!neighbour || parent.kind === "document" || parent.kind === "pair")
      return this.shifted(node.space, parent, indent);
    const line = lineStartIn(this.shifted(neighbour.space, neighbour.parent as Node, indent));
    if (line === undefined) return startsLine ? neighbour.space : node.space;
    if (startsLine) return withIndent(node.space, indentOf(line));
    // A comment that they put at the end of a line stays there, and so does an element that shares its line.
    return node.kind === "comment" || parent.children.some(({ space }) => lineStartIn(space)) ? node.space : line;
  }
}
