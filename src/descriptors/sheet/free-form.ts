// Elements that no mapping describes are shown and typed as XML, in the scope of their place.

import { PropbindError } from "../../errors/index.js";
import type { Item } from "../../factory/internal.js";
import { isBlank } from "../../xmlio/chars.js";
import { parseFragment, writeFragment } from "../../xmlio/fragment.js";
import { tidy } from "../../xmlio/tidy.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import type { Cell, SheetModel } from "./model.js";

type Scope = Record<string, string>;

/** The namespaces that are declared around a cell, by prefix. */
export function scopeAt({ settings }: SheetModel, { node }: Cell): Scope {
  const around: Item[] = [];
  for (let item = node.item; item; item = item.parent) around.unshift(item);
  const declared = around.flatMap(({ formatting }) => Object.entries(formatting?.declarations ?? {}));
  const [namespace] = [settings.mapper?.mapping.options.namespace ?? ""].flat() as string[];
  // A model that was not read from a file is written with the mapper's namespace as its default.
  const first = ["", settings.document ? "" : namespace];
  return Object.fromEntries([first, ...declared.map(([name, uri]) => [name.slice("xmlns:".length), uri])]);
}

export function textOfTree(element: XmlElement, prefixes: Scope): string {
  return writeFragment([element], { prefixes }).trim();
}

/** The one element in typed XML, with its comments. */
export function treeFrom(text: string, prefixes: Scope): XmlElement {
  const nodes = parseFragment(text, { prefixes }).filter((node) => typeof node !== "string" || !isBlank(node));
  if (nodes.length !== 1 || !isElement(nodes[0]))
    throw new PropbindError("malformed-xml", "Expected one element, with no text or comment outside it.");
  return tidy(nodes[0], false, true);
}
