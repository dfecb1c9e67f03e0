// An edit in a form that outlives its document, so that it can be made again in a file that has changed since.

import type { Edit } from "../../descriptors/index.js";
import type { Objects } from "./objects.js";
import type { OutlineEntry } from "./protocol.js";

/** How to tell an object from its siblings. */
interface Mark {
  /** The path from its parent, as `nodes[2]`. */
  place: string;
  kind: string;
  name: string;
  /** How many in that list look the same. */
  twins: number;
}

interface Address {
  /** From the root to the object. */
  marks: Mark[];
  /** The path from there. */
  rest: string;
  /** The simple value that the edit replaced or removed. */
  was?: string;
}

export interface RecordedEdit {
  edit: Edit;
  addresses: Address[];
  /** For the user. */
  description: string;
  /** What the keys that it has made end with. Later edits name their objects by those keys. */
  keySuffix?: string;
}

const listOf = (place: string): string => place.replace(/\[\d+\]$/, "");
const placeIn = (parent: OutlineEntry, child: OutlineEntry): string =>
  child.path.slice(parent.path.length).replace(/^\./, "");

function alike(objects: Objects, parent: OutlineEntry, { place, kind, name }: Omit<Mark, "twins">): OutlineEntry[] {
  return objects
    .childrenOf(parent)
    .filter((each) => each.kind === kind && each.name === name && listOf(placeIn(parent, each)) === listOf(place));
}

function addressOf(objects: Objects, path: string): Address {
  const chain = objects.around(path);
  const marks = chain.slice(1).map((entry, index) => {
    const mark = { place: placeIn(chain[index], entry), kind: entry.kind, name: entry.name };
    return { ...mark, twins: alike(objects, chain[index], mark).length };
  });
  return { marks, rest: path.slice(chain.at(-1)?.path.length), was: objects.textAt(path) };
}

/** Call it before the edit is made. */
export function stepOf(objects: Objects, edit: Edit): RecordedEdit {
  const addresses = [edit.path].flat().map((path) => addressOf(objects, path));
  const [{ marks, rest } = { marks: [], rest: "" }] = addresses;
  const owner = marks.at(-1);
  const what = [owner && `${owner.kind} ${owner.name}`.trim(), rest.replace(/^\./, "")].filter(Boolean).join(": ");
  const description = {
    set: `Set ${what} to "${"text" in edit ? edit.text : ""}"`,
    add: `Add to ${what}`,
    remove: `Delete ${what}`,
    move: `Move ${what}`,
  }[edit.op];
  return { edit, addresses, description };
}

/** Throws unless the address leads to one object for sure, with the value that it had. */
function pathAt(objects: Objects, { marks, rest, was }: Address, edit: Edit): string {
  let [entry] = objects.outline;
  for (const mark of marks) {
    const parent = entry;
    const found = alike(objects, parent, mark);
    const same = found.length === 1 ? found[0] : found.find((each) => placeIn(parent, each) === mark.place);
    if (!same || found.length !== mark.twins)
      throw new Error(found.length === 0 ? "It is no longer there." : "It cannot be told from others like it.");
    entry = same;
  }
  const now = objects.textAt(entry.path + rest);
  const isMade = edit.op === "set" && now === edit.text;
  if (now !== was && !isMade) throw new Error(`The file now has "${now ?? ""}" there.`);
  return entry.path + rest;
}

/** The step's edit for the model as it is now. It throws if the step no longer fits. */
export function editOf(objects: Objects, { edit, addresses }: RecordedEdit): Edit {
  const paths = addresses.map((address) => pathAt(objects, address, edit));
  return edit.op === "set" ? { ...edit, path: paths } : { ...edit, path: paths[0] };
}
