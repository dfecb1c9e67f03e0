// Finds an object again in another reading of its file, for the text that was typed into it and for the selection. Neither
// changes the file. Where it is not sure, it finds nothing.

import type { Objects } from "./objects.js";
import type { OutlineEntry } from "./protocol.js";

/** How to tell an object from its siblings. */
interface Mark {
  /** The path from its parent, as `nodes[2]`. */
  place: string;
  kind: string;
  name: string;
  /** Where others look the same: what that whole list looked like. Its place counts only while that is so. */
  list?: string;
}

/** The marks from the root to an object. */
export type Address = Mark[];

export const listOf = (place: string): string => place.replace(/\[\d+\]$/, "");

export function placeIn(parent: Pick<OutlineEntry, "path">, child: Pick<OutlineEntry, "path">): string {
  return child.path.slice(parent.path.length).replace(/^\./, "");
}

function siblingsAt(objects: Objects, parent: OutlineEntry, place: string): OutlineEntry[] {
  return objects.childrenOf(parent).filter((each) => listOf(placeIn(parent, each)) === listOf(place));
}

function looksOf(objects: Objects, siblings: OutlineEntry[]): string {
  const all = siblings.flatMap((sibling) => objects.within(sibling));
  return JSON.stringify(all.map(({ kind, name, words }) => [kind, name, words]));
}

export function addressOf(objects: Objects, id: number): Address | undefined {
  const path = objects.pathOf(id);
  const chain = path === undefined ? undefined : objects.around(path);
  return chain?.slice(1).map((entry, index) => {
    const { kind, name } = entry;
    const place = placeIn(chain[index], entry);
    const siblings = siblingsAt(objects, chain[index], place);
    const hasTwin = siblings.some((each) => each !== entry && each.kind === kind && each.name === name);
    return { place, kind, name, ...(hasTwin && { list: looksOf(objects, siblings) }) };
  });
}

export function entryAt(objects: Objects, address: Address): OutlineEntry | undefined {
  let entry: OutlineEntry | undefined = objects.outline[0];
  for (const { place, kind, name, list } of address) {
    const parent: OutlineEntry = entry;
    const siblings = siblingsAt(objects, parent, place);
    const alike = siblings.filter((each) => each.kind === kind && each.name === name);
    if (listOf(place) === place) entry = siblings.find((each) => each.kind === kind);
    else if (list === undefined) entry = alike.length === 1 ? alike[0] : undefined;
    else
      entry = list === looksOf(objects, siblings) ? alike.find((each) => placeIn(parent, each) === place) : undefined;
    if (!entry) return undefined;
  }
  return entry;
}
