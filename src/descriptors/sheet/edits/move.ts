// Moves an item or an object to another parent.

import { quote } from "../../../errors/wording.js";
import { getMember } from "../../../iterators/members.js";
import { isElement } from "../../../xmlio/tree.js";
import { objectsIn } from "../../model-index.js";
import { isRemovable, takesItem } from "../abilities.js";
import { type Addable, kindAmong, kindsOf, lookUp } from "../create.js";
import { isKeyTaken } from "../keys.js";
import { noteLabels, titleOf } from "../labels.js";
import { type Cell, isCollection, isReadOnly, type Node, type SheetModel, titleOfProperty } from "../model.js";
import type { Choice, Edit } from "../protocol.js";
import type { Transaction } from "../transaction.js";
import { textOf } from "../values.js";
import { walkNodes } from "../walk-nodes.js";
import { itemFromText, putInto, remove, reorder } from "./collections.js";
import { checkAllowed, followRules, type Made, refuse } from "./guards.js";
import { legalLinksOf, releaseIllegal } from "./links.js";

/** The kind that a value would be of in another cell. Undefined if it cannot stand there. */
function kindIn(model: SheetModel, destination: Cell, { value }: Cell, node: Node | undefined): Addable | undefined {
  const kinds = kindsOf(model, destination);
  if (isElement(value)) return kinds.find(({ isTree }) => isTree);
  return node ? kindAmong(model, kinds, node) : kinds.find(({ make }) => !make);
}

function liesIn(cell: Cell, object: unknown): boolean {
  for (let node: Node | undefined = cell.node; node; node = node.cell?.node) if (node.object === object) return true;
  return false;
}

/** Gives a plain object the tags that choose its type in its place, and no others. */
export function retag(transaction: Transaction, object: object, { mapped }: Addable): void {
  if (!mapped || mapped.type.class) return;
  for (const tag of ["$element", "$type"])
    if (getMember(object, tag) !== mapped.tags[tag]) transaction.set(object, tag, mapped.tags[tag]);
}

/** In its new place an object has other objects around it to look up, and other keys beside it. */
function settle(transaction: Transaction, moved: unknown): void {
  const { index } = transaction.model;
  const top = index?.itemOf(moved);
  for (const item of index && top ? objectsIn(top) : []) {
    for (const { property, definition } of item.plan.lookups) {
      const owner = lookUp(item.parent, definition.name);
      if (owner !== item.object[property]) transaction.set(item.object, property, owner);
    }
    const key = item.plan.key?.textOf(item.object);
    if (index && key !== undefined && isKeyTaken(index, item, key))
      refuse("duplicate-key", `Another element has the ${item.plan.key?.property} ${quote(key)}.`);
  }
}

export function move(transaction: Transaction, cell: Cell, edit: Edit & { op: "move" }): Made[] {
  const { model } = transaction;
  if (edit.into === undefined) return reorder(transaction, cell, edit.to);
  const destination =
    model.resolve(edit.into).cell ?? refuse("invalid-path", "Name a property of the root to move it into.");
  if (cell.collection && destination.value === cell.holder) return reorder(transaction, cell, edit.to);
  checkAllowed(destination, takesItem(model, destination), "adding");
  if (liesIn(destination, cell.value)) refuse("cycle", "An object cannot be moved into itself.");
  const node = model.nodeIn(cell);
  const kind =
    kindIn(model, destination, cell, node) ??
    refuse("unknown-type", `${titleOfProperty(destination)} cannot hold this.`);
  const value = kind.make ? cell.value : itemFromText(model, destination, textOf(model, cell));
  const links = legalLinksOf(model, node?.item);

  const [removed] = remove(transaction, cell);
  if (node) retag(transaction, node.object, kind);
  const key = edit.key ?? (typeof cell.key === "string" && cell.collection ? cell.key : undefined);
  const added = putInto(transaction, destination, value, { index: edit.to, key });
  if (node) settle(transaction, value);
  const made = [removed, added].map((each): Made => ({ ...each, cause: "move" }));
  for (const each of made) followRules(transaction, each);
  releaseIllegal(transaction, links);
  return made;
}

/** The places that a "move" edit could put an object into, each with the path to give as `into`. Rules may still refuse one. */
export function destinationsOf(model: SheetModel, cell: Cell): Choice[] {
  const node = model.nodeIn(cell);
  if (!node || !isRemovable(cell)) return [];
  // A place of a base type takes almost anything under `xsi:type`, and is seldom meant.
  const isNatural = (kind: Addable | undefined): boolean =>
    kind !== undefined && (!kind.mapped?.byAttribute || Boolean(node.item?.variant?.label));
  const names = new Map<object, string>();
  const fits = new Map<unknown, boolean>();
  const destinations: Choice[] = [];
  for (const visit of walkNodes(model, model.rootNode, new Set([node.object]))) {
    const name = names.get(visit.node.object);
    const title = visit.node.isTree
      ? `${titleOf(model, visit.node)} ${name ?? ""}`.trim()
      : titleOf(model, visit.node, name);
    for (const each of visit.cells.filter(
      (other) => !other.leaf && other.value !== cell.holder && !isReadOnly(other),
    )) {
      if (!fits.has(each.property)) fits.set(each.property, isNatural(kindIn(model, each, cell, node)));
      const needsKey = isCollection(each) && each.value instanceof Map && typeof cell.key !== "string";
      if (fits.get(each.property) && takesItem(model, each) && !needsKey)
        destinations.push({ label: `${title}, ${titleOfProperty(each)}`, value: each.path });
    }
    noteLabels(model, visit.children, names);
  }
  return destinations;
}
