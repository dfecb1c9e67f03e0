import { groupBy } from "../../iterators/group-by.js";
import { isBlank } from "../../xmlio/chars.js";
import type { Span } from "../../xmlio/edit/source-tag.js";
import { lineStartIn } from "../../xmlio/indentation.js";
import type { Patch } from "../opened-text.js";
import { ATTRIBUTE, DOCUMENT, ELEMENT, type TreeNode } from "../xpath/nodes.js";
import { removeChildren } from "./children.js";
import { type Edit, elementAround, refuse } from "./edit.js";

/** Removes a comment of the text, with its line or the space before it, unless that white space is part of a text. */
function removalOf({ file, hidden, parent, element }: TreeNode): Patch {
  const { source } = file;
  const { start, end } = (hidden as { span: Span }).span;
  const isText = (child: unknown): boolean => typeof child === "string" && !isBlank(child);
  const isInText =
    parent?.nodeType !== DOCUMENT && (element.children.some(isText) || element.attributes["xml:space"] === "preserve");
  const [rest] = /^[ \t]*(?:\r\n?|\n|$)/.exec(source.text.slice(end, end + 200)) ?? [];
  if (isInText || rest === undefined) return { start, end, text: "" };
  const space = source.text.slice(source.spaceBefore(start), start);
  if (start === Number(source.text[0] === "\uFEFF")) return { start, end: end + rest.length, text: "" };
  return { start: start - (lineStartIn(space) ?? space).length, end, text: "" };
}

export function remove(edit: Edit, path: string): number {
  const nodes = edit.withoutUnless(edit.targets(path), elementAround);
  if (nodes.some(({ nodeType, parent }) => nodeType === DOCUMENT || (nodeType === ELEMENT && !parent?.parent)))
    refuse("The root element cannot be removed.");
  edit.file.patch(nodes.filter(({ hidden }) => hidden).map(removalOf));
  for (const [parent, own] of groupBy(nodes, ({ parent, hidden }) => (hidden ? undefined : parent?.element))) {
    edit.touch(parent);
    for (const { nodeType, nodeName } of own) if (nodeType === ATTRIBUTE) delete parent.attributes[nodeName];
    removeChildren(parent, new Set(own.map(({ index }) => index)), (child) => edit.file.isBesideComment(child));
  }
  return nodes.length;
}
