// Adding and removing children. A save indents them, but for an element whose white space is text of the tree, as where
// two of its children share a line. There the white space is edited here.

import { indentStep, isIndent, isIndentation, lineStartIn } from "../../xmlio/indentation.js";
import { isElement, type XmlElement, type XmlNode } from "../../xmlio/tree.js";

/** The last line end and the indentation in a text that is only white space. */
function lineIn(node: XmlNode | undefined): string | undefined {
  return typeof node === "string" && isIndent(node) ? lineStartIn(node) : undefined;
}

function holdsSpace({ children }: XmlElement): boolean {
  return children.some(isElement) && children.some((child) => typeof child === "string");
}

function laidOut(node: XmlNode, line: string, unit: string): XmlNode {
  if (!isElement(node) || node.attributes["xml:space"] === "preserve") return node;
  const inner = node.children.filter((child) => typeof child !== "string");
  const texts = node.children.filter((child) => typeof child === "string");
  if (inner.length === 0 || !isIndentation([...texts, "", ""])) return node;
  if (node.inline) return node;
  return { ...node, children: [...inner.flatMap((child) => [line + unit, laidOut(child, line + unit, unit)]), line] };
}

/** Puts nodes before the children at their indexes, or with the number of children, at the end. */
export function insertChildren(
  parent: XmlElement,
  insertions: ReadonlyMap<number, readonly XmlNode[]>,
  side: "before" | "after",
): void {
  const { children } = parent;
  const isSpaced = holdsSpace(parent);
  const lastLine = isSpaced ? lineIn(children.at(-1)) : undefined;
  const result: XmlNode[] = [];
  let copied = 0;
  let line: string | undefined;
  const copyUpTo = (end: number): void => {
    for (; copied < end; copied++) {
      result.push(children[copied]);
      if (isSpaced) line = lineIn(children[copied]) ?? line;
    }
  };
  for (const [index, nodes] of [...insertions].sort(([a], [b]) => a - b)) {
    // What is appended goes before the white space of the end tag.
    const at = index === children.length && lastLine !== undefined ? index - 1 : index;
    copyUpTo(at);
    const own = lineIn(children[side === "before" ? at - 1 : at]) === undefined ? undefined : line;
    if (own === undefined || nodes.some((node) => typeof node === "string")) {
      copyUpTo(index);
      for (const node of nodes) result.push(node);
      continue;
    }
    const unit = indentStep(lastLine ?? "", own) || "  ";
    for (const node of nodes.map((each) => laidOut(each, own, unit)))
      result.push(...(side === "before" ? [node, own] : [own, node]));
  }
  copyUpTo(children.length);
  parent.children = result;
}

/** Appends an element that stays the very object, so that more can be made in it. */
export function appendChild(parent: XmlElement, child: XmlElement): void {
  const { children } = child;
  insertChildren(parent, new Map([[parent.children.length, [Object.assign(child, { children: [] })]]]), "after");
  child.children = children;
}

/** Removes children, with their lines where they have those to themselves. `sharesLine` tells of a comment beside one. */
export function removeChildren(
  parent: XmlElement,
  indexes: ReadonlySet<number>,
  sharesLine: (child: XmlElement) => boolean,
): void {
  const kept: XmlNode[] = [];
  parent.children.forEach((child, index) => {
    const [previous, next] = [kept.at(-1), parent.children[index + 1]];
    if (indexes.has(index)) {
      const line =
        isElement(child) && typeof next === "string" && /^[ \t]*\n/.test(next) && !sharesLine(child)
          ? lineIn(previous)
          : undefined;
      if (line !== undefined) kept[kept.length - 1] = (previous as string).slice(0, -line.length);
    } else if (typeof child === "string" && typeof previous === "string") kept[kept.length - 1] = previous + child;
    else kept.push(child);
  });
  parent.children = kept.filter((child) => child !== "");
}
