import { appended } from "./appended.js";
import { isBlank } from "./chars.js";
import { Identity } from "./identity.js";
import { isIndent } from "./indentation.js";
import type { XmlElement, XmlNode } from "./tree.js";

/** Marks an element that the file did not indent, as in `<a><b/><c/></a>`. */
class Unindented extends Identity {
  readonly #mark: boolean;

  constructor(element: XmlElement) {
    super(element);
    this.#mark = true;
  }

  static has(element: XmlElement): boolean {
    return #mark in element;
  }
}

/** Whether an element is written with no indentation inside it. */
export function isInlineTree(element: XmlElement): boolean {
  return element.inline === true || Unindented.has(element);
}

function withoutComments(children: XmlNode[]): XmlNode[] {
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
 * A tree that comes from no file has nowhere else to keep its comments and instructions, and asks for `keepsComments`.
 */
export function tidy(root: XmlElement, inMixedContent: boolean, keepsComments = false): XmlElement {
  const stack = isLeaf(root) ? [] : [root];
  const verbatims = [inMixedContent];
  for (let element = stack.pop(); element; element = stack.pop()) {
    const all = element.children;
    const verbatim = tidyChildren(element, verbatims.pop() as boolean);
    for (const child of element.children) {
      if (typeof child === "string" || isLeaf(child as XmlElement)) continue;
      stack.push(child as XmlElement);
      verbatims.push(verbatim);
    }
    if (keepsComments && all.some(isCommentOrPi))
      element.children = verbatim ? all : all.filter((child) => typeof child !== "string");
  }
  return root;
}

/** Tells whether white space in the element's children is text too. */
function tidyChildren(element: XmlElement, inText: boolean): boolean {
  const children = element.children.some(isCommentOrPi) ? withoutComments(element.children) : element.children;
  let elements: XmlElement[] = [];
  let verbatim = inText || element.attributes["xml:space"] === "preserve";
  for (const child of children) {
    if (typeof child !== "string") elements = appended(elements, child as XmlElement);
    else verbatim ||= !isIndent(child);
  }
  verbatim ||= elements.length === 0;
  if (elements.length === children.length) noteUnindented(element, elements);
  // A line break between the words of a paragraph is no indentation.
  const partsWords =
    !verbatim &&
    elements.length < children.length &&
    typeof children[0] !== "string" &&
    elements.length > 1 &&
    elements.some(holdsWords);
  element.children = verbatim || partsWords ? children : elements;
  return verbatim;
}

/** For an element that holds only elements, with no white space. Where words touch, a copy must not be indented either. */
export function noteUnindented(element: XmlElement, children: readonly XmlElement[]): void {
  if (!Unindented.has(element)) new Unindented(element);
  if (joinsWords(children)) element.inline = true;
}

function holdsWords({ children }: XmlElement): boolean {
  return children.some((child) => typeof child === "string" && !isBlank(child));
}

function joinsWords(elements: readonly XmlElement[]): boolean {
  return elements.some((element, index) => index > 0 && holdsWords(element) && holdsWords(elements[index - 1]));
}

function isCommentOrPi(node: XmlNode): boolean {
  return typeof node !== "string" && (node as XmlElement).children === undefined;
}

function isLeaf({ children }: XmlElement): boolean {
  return children.length === 0 || (children.length === 1 && typeof children[0] === "string");
}
