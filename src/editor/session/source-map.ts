// Ties the elements of a document's text to the paths of its model: to show comments, and to lead from a line to its row.

import type { ModelIndex } from "../../descriptors/model-index.js";
import { LineIndex } from "../../errors/line-index.js";
import { childItems, type Item, pathOf } from "../../factory/internal.js";
import { groupBy } from "../../iterators/group-by.js";
import { extendPath } from "../../iterators/path-syntax.js";
import type { Node } from "../../merge/tree/node.js";
import { readTree } from "../../merge/tree/trees.js";
import type { Limits } from "../../xmlio/limits.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import type { Comments } from "./protocol.js";

/** What an element of the text is in the model. */
interface Counterpart {
  path: string;
  /** The name of its element, without a prefix. */
  local: string;
  children(): Counterpart[];
}

const localOf = (name: string): string => name.replace(/.*[:}]/, "");

function ofTree(element: XmlElement, path: string): Counterpart {
  const at = (index: number): string => extendPath(extendPath(path, "children"), index);
  const children = (): Counterpart[] =>
    element.children.flatMap((child, index) => (isElement(child) ? ofTree(child, at(index)) : []));
  return { path, local: localOf(element.name), children };
}

function ofItem(item: Item): Counterpart {
  if (item.plan.type.kind === "any") return ofTree(item.value as XmlElement, pathOf(item));
  return { path: pathOf(item), local: item.slot.name?.local ?? "", children: () => childItems(item).map(ofItem) };
}

export class SourceMap {
  /** In the order of the text. An element that the model lacks has the path of its parent. */
  private readonly elements: { node: Node; path: string }[] = [];
  readonly comments = new Map<string, Comments>();
  private readonly lines: LineIndex;

  constructor(text: string, index: ModelIndex, limits: Limits) {
    this.lines = new LineIndex(text);
    const root = ofItem(index.root);
    const stack: [Node, Counterpart][] = [[readTree(text, limits), { path: "", local: "", children: () => [root] }]];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [node, { path, children }] = next;
      this.elements.push({ node, path });
      // The n-th element of a name is the n-th value that is written with that name.
      const byName = groupBy(children().reverse(), ({ local }) => local);
      const pairs = node.children
        .filter(({ kind }) => kind === "element")
        .map((child) => [child, byName.get(localOf(child.name))?.pop()] as const);
      this.noteComments(node, path, new Map(pairs));
      for (const [child, known] of pairs.reverse())
        stack.push([child, known ?? { path, local: "", children: () => [] }]);
    }
  }

  /** The path of the last element that starts at or before a place. */
  pathAt(line: number, column: number): string {
    const isAfter = ({ node }: { node: Node }): boolean => {
      const { line: startLine = 1, column: startColumn = 1 } = this.lines.locate(node.start);
      return (startLine - line || startColumn - column) > 0;
    };
    let [low, high] = [0, this.elements.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (isAfter(this.elements[middle])) high = middle;
      else low = middle;
    }
    return this.elements[low].path;
  }

  /** A comment belongs to the element before it on its own line, or else to the next, or else to the last or to their parent. */
  private noteComments(parent: Node, ownPath: string, known: Map<Node, Counterpart | undefined>): void {
    const put = (path: string, side: keyof Comments, texts: string[]): void => {
      if (texts.length === 0) return;
      const comments = this.comments.get(path) ?? { before: [], after: [] };
      this.comments.set(path, { ...comments, [side]: [...comments[side], ...texts] });
    };
    let last: string | undefined;
    const waiting: string[] = [];
    for (const child of parent.children) {
      const path = known.get(child)?.path;
      const text = child.kind === "comment" ? child.source.slice("<!--".length, -"-->".length).trim() : undefined;
      if (text !== undefined && last !== undefined && waiting.length === 0 && !/[\r\n]/.test(child.space))
        put(last, "after", [text]);
      else if (text !== undefined) waiting.push(text);
      else if (path !== undefined) {
        put(path, "before", waiting.splice(0));
        last = path;
      }
    }
    put(last ?? ownPath, last === undefined ? "before" : "after", waiting);
  }
}
