// XML that an edit adds, read as it would be at its place in the file.

import { PropbindError } from "../../errors/propbind-error.js";
import { isBlank } from "../../xmlio/chars.js";
import { COMMENT_OR_PI, readValue } from "../../xmlio/edit/edit-value.js";
import { noteSourceText } from "../../xmlio/edit/source-texts.js";
import { parseFragment } from "../../xmlio/fragment.js";
import { limitOf } from "../../xmlio/limits.js";
import { declaredPrefix } from "../../xmlio/namespaces.js";
import { setOwn } from "../../xmlio/own-property.js";
import { isElement, type XmlElement, type XmlNode } from "../../xmlio/tree.js";
import { elementsOf, withLineFeeds } from "../opened-text.js";
import type { TreeNode } from "../xpath/nodes.js";

const TAG = `<(?:[^>"']|"[^"]*"|'[^']*')*>`;
const TOKEN = new RegExp(String.raw`((?:<!\[CDATA\[.*?\]\]>|[^<]+)+)|${COMMENT_OR_PI}|${TAG}`, "gs");
const ENTITY = /&(?!#|(?:lt|gt|amp|quot|apos);)/;

export interface Fragment {
  nodes: XmlNode[];
  /** Whether only its source text can say it all, as with an entity in an attribute, or CDATA outside of any element. */
  needsSource: boolean;
}

/** The namespaces that are declared at an element, by prefix. */
function scopeAt(node: TreeNode): Record<string, string> {
  const prefixes: Record<string, string> = {};
  for (let at: TreeNode | undefined = node; at; at = at.parent) {
    for (const name in at.element.attributes) {
      const prefix = declaredPrefix(name);
      if (prefix !== undefined) setOwn(prefixes, prefix, node.lookup(prefix) as string);
    }
  }
  return prefixes;
}

/** The texts of nodes in document order, each with the element that holds it. */
function textsIn(nodes: readonly XmlNode[]): [XmlElement | undefined, string][] {
  const texts: [XmlElement | undefined, string][] = [];
  const stack = nodes.toReversed().map((node): [XmlElement | undefined, XmlNode] => [undefined, node]);
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [parent, node] = next;
    if (typeof node === "string") texts.push([parent, node]);
    else if (isElement(node)) for (const child of node.children.toReversed()) stack.push([node, child]);
  }
  return texts;
}

/** Has each text written as it stands in `xml`. Tells whether that covers all its CDATA sections and entities. */
function keepSourceTexts(nodes: readonly XmlNode[], xml: string, { file }: TreeNode): boolean {
  const tokens = [...withLineFeeds(xml).matchAll(TOKEN)];
  const sources = tokens.flatMap(([, text]) => text ?? []);
  const texts = textsIn(nodes);
  const context = { newline: "\n", entities: file.origins.entities };
  if (
    sources.length !== texts.length ||
    tokens.some(([token, text]) => text === undefined && /^<[^!?]/.test(token) && ENTITY.test(token))
  )
    return false;
  return texts.every(([element, text], index) => {
    const source = sources[index];
    // A text with nothing but the usual escapes is left to the save, which writes it as the file does, as in CDATA.
    if (element && (/<!\[|&#/.test(source) || ENTITY.test(source))) noteSourceText(element, text, source);
    return (
      readValue(source, context) === text && (element !== undefined || !(source.includes("<![") || ENTITY.test(source)))
    );
  });
}

export function readFragment(xml: string, parent: TreeNode): Fragment {
  const { source, document, origins } = parent.file;
  const { options } = document.state.opened;
  // A DTD that we do not read may declare more entities, as it does for the file's own references.
  const keeps =
    options.entities === "keep" ||
    options.recover ||
    /<!DOCTYPE[^>[]*\s(SYSTEM|PUBLIC)\s/.test(source.text.slice(0, source.outline.start(0)));
  const parsed = parseFragment(xml, {
    prefixes: scopeAt(parent),
    maxDepth: Math.max(limitOf(options, "maxDepth") - parent.depth, 0),
    entities: keeps ? "keep" : undefined,
    declaredEntities: origins.entities,
  });
  const needsSource = /&|<!\[/.test(xml) && !keepSourceTexts(parsed, xml, parent);
  const isText = (child: XmlNode): boolean => typeof child === "string" && !isBlank(child);
  const nodes = parsed.some(isText) ? parsed : parsed.filter((child) => typeof child !== "string");
  if (nodes.length === 0) throw new PropbindError("invalid-argument", "The XML to add is empty.");
  // Indenting the comment in `<a><!-- to do --></a>` would give the element a text.
  for (const element of nodes.filter(isElement).flatMap(elementsOf))
    if (
      element.children.length > 0 &&
      element.children.every((child) => typeof child === "object" && !isElement(child))
    )
      element.inline = true;
  return { nodes, needsSource };
}
