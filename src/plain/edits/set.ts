import { setOwn } from "../../xmlio/own-property.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import { commentMarkup, instructionMarkup } from "../../xmlio/write/escape.js";
import type { SetOptions } from "../api.js";
import type { Patch } from "../opened-text.js";
import { ATTRIBUTE, COMMENT, DOCUMENT, ELEMENT, INSTRUCTION, TEXT, type TreeNode } from "../xpath/nodes.js";
import { stepsOf } from "../xpath/steps.js";
import { placesOf } from "./create.js";
import { checkString, type Edit, elementAround, elementOf, refuse } from "./edit.js";
import { declare } from "./namespaces.js";

/** Word and Excel drop the white space at the ends of a `<w:t>` that lacks `xml:space="preserve"`. */
function needsSpacePreserved({ namespaceURI, localName }: TreeNode, value: string): boolean {
  return (
    /^\s|\s$/.test(value) &&
    /^(t|delText|instrText)$/.test(localName) &&
    /\/(wordprocessingml|spreadsheetml)\//.test(namespaceURI ?? "")
  );
}

function setText(element: XmlElement, value: string): void {
  element.children = [
    ...(value === "" ? [] : [value]),
    ...element.children.filter((child) => typeof child !== "string"),
  ];
}

function markupOf({ nodeType, nodeName }: TreeNode, value: string): string {
  return nodeType === COMMENT ? commentMarkup(value) : instructionMarkup(nodeName, value);
}

function setInTree(edit: Edit, node: TreeNode, value: string, copied: Set<XmlElement>): void {
  const { nodeType, nodeName, index } = node;
  const element = edit.touch(node.element);
  if (nodeType === ATTRIBUTE) setOwn(element.attributes, nodeName, value);
  else if (nodeType === ELEMENT) setText(element, value);
  else {
    if (copied.size < copied.add(element).size) element.children = [...element.children];
    element.children[index] =
      nodeType === TEXT ? value : nodeType === COMMENT ? { comment: value } : { target: nodeName, data: value };
  }
  if ((nodeType === ELEMENT || nodeType === TEXT) && needsSpacePreserved(elementAround(node), value))
    element.attributes["xml:space"] = "preserve";
}

export function set(edit: Edit<SetOptions>, path: string, value: string): number {
  checkString(value, "The value");
  edit.checkText(value);
  const last = typeof path === "string" && path.includes("xmlns") ? stepsOf(path).at(-1) : undefined;
  if (last && /^@xmlns(:|$)/.test(last.text)) {
    const holders = edit.withoutUnless(edit.targets(last.before.slice(0, -1) || "."), elementAround);
    return declare(
      edit.file,
      holders.map((node) => elementOf(node, path)),
      last.text.slice(1),
      value,
      edit.options.create,
    );
  }
  const { unless } = edit.options;
  // What `create` makes must not count as a match of `unless`.
  if (
    unless !== undefined &&
    edit.query.nodes(path).length === 0 &&
    edit.withoutUnless([edit.query.start], elementAround).length === 0
  )
    return 0;
  const { nodes, made } = placesOf(edit, path, true);
  for (const node of nodes) {
    if (node.nodeType === DOCUMENT || (node.nodeType === ELEMENT && node.element.children.some(isElement)))
      refuse(`${node.path} holds elements, which a text would replace. Name one of them, or a text().`);
    if (node.nodeType === COMMENT || node.nodeType === INSTRUCTION) edit.checkText(value, markupOf(node, value));
  }
  const different = nodes.filter((node) => !made.has(node) && node.value !== value);
  const changing = [...edit.withoutUnless(different, elementAround), ...nodes.filter((node) => made.has(node))];
  const patches = changing.flatMap((node): Patch[] =>
    node.hidden?.span ? [{ ...node.hidden.span, text: edit.file.withOwnLineEnds(markupOf(node, value)) }] : [],
  );
  edit.file.patch(patches);
  const copied = new Set<XmlElement>();
  for (const node of changing) if (!node.hidden) setInTree(edit, node, value, copied);
  return changing.length;
}
