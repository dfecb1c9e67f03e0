// Replays a journal of version 1. That has no texts to merge: it lists edits, each with the way to its object. It names objects
// as the editor's tree did then, so those labels are kept here.

import type { Edit, PropertySheet } from "../../descriptors/index.js";
import { type Cell, isCollection, type Node, type SheetModel } from "../../descriptors/sheet/model.js";
import { kindOf, nameOf } from "../../descriptors/sheet/names.js";
import { textOf } from "../../descriptors/sheet/values.js";
import { valueCells } from "../../descriptors/sheet/walk-nodes.js";
import { reasonOf } from "../../errors/propbind-error.js";
import { getMember } from "../../iterators/members.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import { listOf, placeIn } from "./addresses.js";
import { textAt } from "./objects.js";
import { isWithin } from "./protocol.js";

interface Mark {
  /** The path from its parent, as `nodes[2]`. */
  place: string;
  kind: string;
  name: string;
  /** How many in that list looked the same. */
  twins: number;
}

interface Address {
  marks: Mark[];
  /** The path from the last object. */
  rest: string;
  /** The simple value that the edit replaced or removed. */
  was?: string;
}

export interface RecordedEdit {
  edit: Edit;
  addresses: Address[];
  description: string;
}

export interface Journal1 {
  steps: RecordedEdit[];
  /** Whether the file has not been written since the journal was, so that the places in its lists still hold. */
  isFileUnchanged: boolean;
}

const LONGEST_NAME = 200;
const MADE_UP = /[\da-f]{8}-[\da-f]{4}-/i;
const NAMING = /(name|id|key|title)$/i;

function hintOf(model: SheetModel, given: Cell[]): string {
  const link = given.findLast(({ leaf }) => leaf?.reference);
  if (link) return `→ ${textOf(model, link)}`;
  const isTelling = (text: string): boolean => /\p{L}/u.test(text) && text !== "true" && text !== "false";
  return given.map((cell) => textOf(model, cell).trim()).find(isTelling) ?? "";
}

function nameOfObject(model: SheetModel, node: Node): string {
  const { object, item } = node;
  const name = nameOf(object, item);
  if (name !== undefined && name === getMember(object, "name")) return name;
  const isGiven = (cell: Cell): unknown =>
    cell.leaf && !isCollection(cell) && (cell.value ?? "") !== "" && cell.value !== cell.definition?.default;
  const given = model.allCells(node).filter(isGiven);
  const ends = given.filter(({ leaf, value }) => leaf?.reference && typeof value === "object");
  if (ends.length === 2)
    return ends.map(({ value }) => nameOf(value as object, model.index?.itemOf(value))).join(" → ");
  return name === undefined || MADE_UP.test(name)
    ? hintOf(
        model,
        given.filter(({ value }) => value !== name),
      )
    : name;
}

function kindOfElement(element: XmlElement): string {
  const ownText = ({ children }: XmlElement): string =>
    children
      .filter((child) => typeof child === "string")
      .join(" ")
      .trim();
  const attribute = Object.entries(element.attributes).find(([name]) => !name.startsWith("xmlns") && NAMING.test(name));
  const child = element.children.filter(isElement).findLast(({ name }) => NAMING.test(name));
  return attribute?.[1] ?? ownText(child ?? element);
}

function looksLike(model: SheetModel, node: Node, { kind, name }: Mark): boolean {
  const { object } = node;
  if (isElement(object)) return object.name === name && kindOfElement(object).slice(0, LONGEST_NAME) === kind;
  return kindOf(node) === kind && nameOfObject(model, node).slice(0, LONGEST_NAME) === name;
}

/** The objects that some marks can lead to. A place among look-alikes tells one of them only where `trustsPlaces`. */
function nodesAt(model: SheetModel, marks: Mark[], trustsPlaces: boolean): Node[] {
  let nodes = [model.rootNode];
  for (const mark of marks) {
    nodes = nodes.flatMap((parent) => {
      const cells = model.cells(parent).filter((cell) => isWithin(mark.place, placeIn(parent, cell)));
      const siblings = cells.flatMap((cell) => valueCells(model, cell)).flatMap((cell) => model.nodeIn(cell) ?? []);
      const alike = siblings.filter(
        (node) => listOf(placeIn(parent, node)) === listOf(mark.place) && looksLike(model, node, mark),
      );
      if (alike.length > 0 && alike.length !== mark.twins && trustsPlaces)
        throw new Error("It cannot be told from others like it.");
      return trustsPlaces && alike.length > 1 ? alike.filter((node) => placeIn(parent, node) === mark.place) : alike;
    });
  }
  return nodes;
}

/** Throws unless the address leads to one object for sure, with the value that it had. */
function pathAt(model: SheetModel, { marks, rest, was }: Address, edit: Edit, trustsPlaces: boolean): string {
  const paths = nodesAt(model, marks, trustsPlaces).map(({ path }) => path + rest);
  if (paths.length === 0) throw new Error("It is no longer there.");
  // Of look-alikes in a file that has changed, only the value that was replaced can tell which was meant.
  const hadTwins = paths.length > 1 || (!trustsPlaces && marks.some(({ twins }) => twins > 1));
  const [path, rival] = hadTwins ? paths.filter((each) => was && textAt(model, each) === was) : paths;
  if (path === undefined || rival !== undefined) throw new Error("It cannot be told from others like it.");
  const now = textAt(model, path);
  if (was !== undefined && now !== was && !(edit.op === "set" && now === edit.text))
    throw new Error(`The file now has "${now ?? ""}" there.`);
  return path;
}

/** Undefined if the step was made, and else the reason why not. */
function attempt(sheet: PropertySheet, { edit, addresses }: RecordedEdit, trustsPlaces: boolean): string | undefined {
  try {
    const paths = addresses.map((address) => pathAt(sheet.model, address, edit, trustsPlaces));
    const { ok, problems } = sheet.apply({ ...edit, path: edit.op === "set" ? paths : paths[0] } as Edit);
    return ok ? undefined : problems[0].message;
  } catch (error) {
    return reasonOf(error);
  }
}

/**
 * Makes an edit again, or gives the reason why it no longer fits. The journal does not say under which custom set the edit was
 * made, so each is tried. `set` is loaded again afterwards.
 */
export function replay(
  sheet: PropertySheet,
  step: RecordedEdit,
  trustsPlaces: boolean,
  set: string | null,
): string | undefined {
  const { settings } = sheet.model;
  const { rules, keySuffix, descriptors } = settings;
  Object.assign(settings, { rules: rules.filter((rule) => !rule.isAfterJournal1), keySuffix: "" });
  try {
    let first: string | undefined;
    for (const each of [null, ...descriptors.getCustomDescriptorSets()]) {
      descriptors.loadCustomDescriptorSet(each);
      const reason = attempt(sheet, step, trustsPlaces);
      if (reason === undefined) return undefined;
      first ??= reason;
    }
    return first;
  } finally {
    Object.assign(settings, { rules, keySuffix });
    descriptors.loadCustomDescriptorSet(set);
  }
}
