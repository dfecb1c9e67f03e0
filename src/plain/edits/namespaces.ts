// A declaration gives its meaning to all names below it, so it is edited in the text, and the tree is read again from that.

import { PropbindError } from "../../errors/propbind-error.js";
import { lineStartIn } from "../../xmlio/indentation.js";
import { declaredPrefix } from "../../xmlio/namespaces.js";
import { NONE } from "../../xmlio/outline.js";
import { getOwn } from "../../xmlio/own-property.js";
import type { XmlElement } from "../../xmlio/tree.js";
import { escapeAttribute } from "../../xmlio/write/escape.js";
import { elementsOf, type OpenedText, type Patch } from "../opened-text.js";
import { checkString, refuse } from "./edit.js";

function patchOf(file: OpenedText, element: XmlElement, name: string, uri: string): Patch {
  const { source } = file;
  const number = file.numberOf(element);
  if (number === NONE) refuse(`<${element.name}> comes from an entity, and cannot get a declaration.`);
  const { attributes, attributesEnd } = source.tagOf(number);
  const own = attributes.find(({ qualified }) => qualified === name);
  const model = own ?? attributes.at(-1);
  const quote = model ? source.text[model.end - 1] : '"';
  const value = escapeAttribute(uri, quote);
  if (own) return { start: own.valueStart, end: own.end - 1, text: value };
  // A new declaration goes with the others, on a line of its own where they have that.
  const before = attributes.findLast(({ qualified }) => declaredPrefix(qualified) !== undefined) ?? model;
  const space = (before && lineStartIn(source.text.slice(before.lead, before.start))) ?? " ";
  const end = before?.end ?? attributesEnd;
  return { start: end, end, text: `${space}${name}=${quote}${value}${quote}` };
}

function apply(file: OpenedText, declarations: [XmlElement, string][], uri: string): number {
  if (declarations.length > 0) file.catchUp();
  try {
    return file.patch(
      declarations.map(([element, name]) => patchOf(file, element, name, uri)).sort((a, b) => a.start - b.start),
    );
  } catch (error) {
    if (!(error instanceof PropbindError) || error.code !== "malformed-xml") throw error;
    throw new PropbindError("unwritable", error.reason, { cause: error });
  }
}

/** Sets `xmlns` or `xmlns:p` on elements. */
export function declare(
  file: OpenedText,
  elements: XmlElement[],
  name: string,
  uri: string,
  create: boolean | undefined,
): number {
  if (create === false && elements.some(({ attributes }) => getOwn(attributes, name) === undefined))
    throw new PropbindError("path-not-found", `Nothing matches @${name}.`);
  const changing = elements.filter(({ attributes }) => getOwn(attributes, name) !== uri);
  return apply(
    file,
    changing.map((element) => [element, name]),
    uri,
  );
}

export function renameNamespace(file: OpenedText, from: string, to: string): number {
  for (const uri of [from, to]) checkString(uri, "A namespace");
  if (from === to) return 0;
  const declarations = elementsOf(file.root).flatMap((element) =>
    Object.keys(element.attributes)
      .filter((name) => declaredPrefix(name) !== undefined && element.attributes[name] === from)
      .map((name): [XmlElement, string] => [element, name]),
  );
  // No namespace is declared by the absence of `xmlns`.
  if (from === "" && file.root.attributes.xmlns === undefined) declarations.push([file.root, "xmlns"]);
  return apply(file, declarations, to);
}
