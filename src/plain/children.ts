// Adding and removing children. A save indents them, but for an element whose white space is text of the tree, as where
// two of its children share a line. There the white space is edited here.

import { indentStep, isIndent, isIndentation, lineStartIn } from "../xmlio/indentation.js";
import { isElement, type XmlElement, type XmlNode } from "../xmlio/tree.js";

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
  return { ...node, children: [...inner.flatMap((child) => [line + unit, laidOut(child, line + unit, unit)]), line] };
}

/** Puts nodes before the child at `index`, or with the number of children, at the end. */
export function insertChildren(
  parent: XmlElement,
  index: number,
  nodes: readonly XmlNode[],
  side: "before" | "after",
): void {
  const { children } = parent;
  const isEnd = index === children.length && lineIn(children[index - 1]) !== undefined && holdsSpace(parent);
  const at = isEnd ? index - 1 : index;
  const line = holdsSpace(parent) ? children.slice(0, at).map(lineIn).findLast(Boolean) : undefined;
  const isOwnLine = lineIn(children[side === "before" ? at - 1 : at]) !== undefined;
  if (line === undefined || !isOwnLine || nodes.some((node) => typeof node === "string")) {
    parent.children = children.toSpliced(index, 0, ...nodes);
    return;
  }
  const unit = indentStep(lineIn(children.at(-1)) ?? "", line) || "  ";
  const spaced = nodes
    .map((node) => laidOut(node, line, unit))
    .flatMap((node) => (side === "before" ? [node, line] : [line, node]));
  parent.children = children.toSpliced(at, 0, ...spaced);
}

/** Removes children, with their lines where they have those to themselves. */
export function removeChildren(parent: XmlElement, indexes: ReadonlySet<number>): void {
  const kept: XmlNode[] = [];
  parent.children.forEach((child, index) => {
    const [previous, next] = [kept.at(-1), parent.children[index + 1]];
    if (indexes.has(index)) {
      const line =
        isElement(child) && typeof next === "string" && /^[ \t]*\n/.test(next) ? lineIn(previous) : undefined;
      if (line !== undefined) kept[kept.length - 1] = (previous as string).slice(0, -line.length);
    } else if (typeof child === "string" && typeof previous === "string") kept[kept.length - 1] = previous + child;
    else kept.push(child);
  });
  parent.children = kept.filter((child) => child !== "");
}
