import { PropbindError } from "../../errors/propbind-error.js";
import { countUpTo } from "../../errors/sorted.js";
import { describeValue } from "../../errors/wording.js";
import { groupBy } from "../../iterators/group-by.js";
import type { XmlNode } from "../../xmlio/tree.js";
import type { AddOptions } from "../api.js";
import { DOCUMENT, type TreeNode } from "../xpath/nodes.js";
import { insertChildren } from "./children.js";
import { placesOf } from "./create.js";
import { checkString, type Edit, elementOf, refuse } from "./edit.js";
import { readFragment } from "./fragment.js";

/** Saves the tree with a placeholder at each place, puts the XML there as it is, and goes on from that text. */
function fillPlaceholders({ file }: Edit, placeholder: string, xml: string): void {
  const parts = file.document.toString().split(placeholder);
  const added = file.document.fit(file.withOwnLineEnds(xml));
  const starts: number[] = [];
  for (const part of parts.slice(0, -1)) starts.push((starts.at(-1) ?? -added.length) + added.length + part.length);
  file.reopen(parts.join(added), (start) => start < starts[countUpTo(starts, start) - 1] + added.length);
}

export function add(edit: Edit<AddOptions>, path: string, xml: string): number {
  checkString(xml, "The XML");
  const { position = "append" } = edit.options;
  if (!["append", "before", "after"].includes(position))
    throw new PropbindError(
      "invalid-argument",
      `The position must be "append", "before" or "after", not ${describeValue(position)}.`,
    );
  const parentOf = (node: TreeNode): TreeNode => {
    elementOf(node, path);
    const parent = position === "append" ? node : (node.parent as TreeNode);
    return parent.nodeType === DOCUMENT
      ? refuse("A document has one root element, so nothing can go beside it.")
      : parent;
  };
  const places = edit.withoutUnless(placesOf(edit, path, false).nodes, parentOf).map((node) => {
    const parent = parentOf(node);
    const index = position === "append" ? parent.element.children.length : node.index + Number(position === "after");
    return { parent: parent.element, index, ...readFragment(xml, parent) };
  });
  if (places.length === 0) return 0;
  edit.checkText("", xml);
  const [{ needsSource, nodes }] = places;
  const isText = nodes.some((node) => typeof node === "string");
  const word = needsSource ? `placeholder${Math.random().toString(36).slice(2)}` : "";
  const placeholder: XmlNode[] = [isText ? word : { comment: word }];
  for (const [parent, own] of groupBy(places, (place) => place.parent)) {
    const insertions = new Map(own.map((place) => [place.index, needsSource ? placeholder : place.nodes]));
    insertChildren(edit.touch(parent), insertions, position === "before" ? "before" : "after");
  }
  if (needsSource) fillPlaceholders(edit, isText ? word : `<!--${word}-->`, isText ? xml : xml.trim());
  return places.length;
}
