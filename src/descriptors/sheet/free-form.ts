// Elements that no mapping describes are shown and typed as XML, in the scope of their place.

import { PropbindError } from "../../errors/index.js";
import { holderOf, type Item } from "../../factory/internal.js";
import { isBlank } from "../../xmlio/chars.js";
import { parseFragment, writeFragment } from "../../xmlio/fragment.js";
import { declaredPrefix } from "../../xmlio/namespaces.js";
import { parseName } from "../../xmlio/scan/names.js";
import { tidy } from "../../xmlio/tidy.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import type { Cell, Node, SheetModel } from "./model.js";

type Scope = Record<string, string>;

/** The declarations that an object has: in the file, in its record of attributes, or by the namespace of its own tag. */
function declarationsOf({ object, item }: Node): [name: string, uri: string][] {
  if (isElement(object)) {
    const prefix = parseName(object.name)?.prefix;
    const own = prefix && object.namespace !== undefined ? { [`xmlns:${prefix}`]: object.namespace } : {};
    return Object.entries({ ...own, ...object.attributes });
  }
  const around: Item[] = [];
  for (let at = item; at && (at === item || at.object !== at.value); at = at.parent) around.unshift(at);
  const record = item?.plan.anyAttributes?.get(item.object) ?? {};
  return [
    ...around.flatMap(({ formatting }) => Object.entries(formatting?.declarations ?? {})),
    ...Object.entries(record),
  ];
}

/** The namespaces that are declared around a cell, by prefix. */
export function scopeAt(model: SheetModel, cell: Cell): Scope {
  const { settings } = model;
  const around: Node[] = [];
  for (let node: Node | undefined = cell.node; node; ) {
    around.unshift(node);
    const holder: Item | undefined = node.cell || !node.item ? undefined : holderOf(node.item);
    node = holder ? { ...node, object: holder.object, item: holder } : node.cell?.node;
  }
  const declared = around.flatMap(declarationsOf).filter(([name]) => declaredPrefix(name) !== undefined);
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
