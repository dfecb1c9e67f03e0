import { isBlank } from "../../xmlio/chars.js";
import type { XmlElement, XmlNode } from "../../xmlio/tree.js";
import { Form, setForm } from "../extras.js";

const INLINE = Object.assign(new Form(), { inline: true });

function withoutRemarks(children: XmlNode[]): XmlNode[] {
  const kept: XmlNode[] = [];
  for (const child of children) {
    if (typeof child === "string" && typeof kept.at(-1) === "string") kept[kept.length - 1] += child;
    else if (typeof child === "string" || "children" in child) kept.push(child);
  }
  return kept;
}

/**
 * Makes a tree fit for editing, like the typed objects around it: it drops comments, instructions and indentation.
 * White space in and below mixed content, and under `xml:space="preserve"`, is text and stays.
 */
export function tidy(root: XmlElement, inMixedContent: boolean): XmlElement {
  const stack = [root];
  const verbatims = [inMixedContent];
  for (let element = stack.pop(); element; element = stack.pop()) {
    let verbatim = verbatims.pop() as boolean;
    let { children } = element;
    if (children.length === 0 || (children.length === 1 && typeof children[0] === "string")) continue;
    children = withoutRemarks(children);
    const elements = children.filter((child): child is XmlElement => typeof child !== "string");
    verbatim ||=
      element.attributes["xml:space"] === "preserve" ||
      elements.length === 0 ||
      children.some((child) => typeof child === "string" && !(child.includes("\n") && isBlank(child)));
    if (elements.length === children.length) setForm(element, INLINE);
    element.children = (verbatim ? children : elements).slice();
    for (const child of elements) {
      stack.push(child);
      verbatims.push(verbatim);
    }
  }
  return root;
}
