// Puts items into collections and objects into properties, and takes them out.

import { alternatives, quote } from "../../../errors/wording.js";
import { countOf, defaultOf } from "../../../factory/internal.js";
import { getMember, sizeOf } from "../../../iterators/members.js";
import { extendPath } from "../../../iterators/path-syntax.js";
import { leafOf, parseLeaf } from "../../leaves.js";
import { membersOf } from "../../model-index.js";
import { takesItem } from "../abilities.js";
import { isSequence, type Sequence } from "../changes.js";
import { type Addable, addablesOf, kindsOf } from "../create.js";
import { type Cell, currentPath, isCollection, type SheetModel } from "../model.js";
import type { Edit } from "../protocol.js";
import type { Transaction } from "../transaction.js";
import { fromText } from "../values.js";
import { checkAllowed, checkIndex, checkValue, type Made, refuse } from "./guards.js";
import { checkAttributeName, checkTag, undeclaredPrefix } from "./names.js";

/** The collection of a cell, which is made if the object has none yet. */
function collectionIn(transaction: Transaction, cell: Cell): object {
  const { holder, key, definition } = cell;
  if ((getMember(holder, key) ?? undefined) === undefined) {
    const empty = definition?.kind === "anyAttributes" ? {} : ((definition && defaultOf(definition)) ?? []);
    transaction.set(holder, key, empty, cell.path);
  }
  return getMember(holder, key) as object;
}

/** Puts a value into a collection, at an index or under a key, or into a property that is absent. */
export function putInto(
  transaction: Transaction,
  cell: Cell,
  value: unknown,
  at: { index?: number; key?: string },
): Made {
  const path = currentPath(cell);
  if (!isCollection(cell)) {
    transaction.path = path;
    transaction.set(cell.holder, cell.key, value, path);
    return { op: "add", cell, value };
  }
  const collection = collectionIn(transaction, cell);
  const { counted, definition } = cell;
  const count = isSequence(collection) ? sizeOf(collection) : membersOf(collection).length;
  if (counted?.repeated && count >= counted.max) refuse("wrong-count", `There may be at most ${counted.max}.`);
  const { key, index = count } = at;
  if (isSequence(collection)) {
    if (collection instanceof Set && collection.has(value)) refuse("duplicate-key", "That value is there already.");
    transaction.path = extendPath(path, checkIndex(index, count));
    transaction.splice(collection, index, 0, [value], transaction.path);
  } else {
    if (!key) refuse("missing-value", "The new entry needs a valid key.");
    if (definition?.kind === "anyAttributes") checkAttributeName(cell, key);
    const entryKey = keyOfEntry(cell, key);
    if (getMember(collection, key) !== undefined) refuse("duplicate-key", `There is an entry ${quote(key)} already.`);
    transaction.path = extendPath(path, key);
    const { entry } = definition ?? {};
    // An entry that is a whole object has its key among its properties too.
    if (entry && entry.value === undefined) transaction.set(value as object, entry.key, entryKey);
    transaction.set(collection, entryKey as string, value, transaction.path);
  }
  checkValue(transaction, cell, collection);
  return { op: "add", cell, value, ...(isSequence(collection) && { to: index }) };
}

/** The key of a map's entry is a value of its own field, such as a number. */
function keyOfEntry({ counted, definition }: Cell, text: string): unknown {
  const field = definition?.entry && counted?.slots[0].plan.fields.get(definition.entry.key);
  const leaf = field && leafOf(field);
  return leaf ? parseLeaf(leaf, text) : text;
}

/** The kind that an edit names, among those that a cell takes. */
export function kindNamed(model: SheetModel, cell: Cell, type: string | undefined): Addable {
  const addables = addablesOf(model, cell);
  const chosen =
    type === undefined && addables.length === 1
      ? addables[0]
      : kindsOf(model, cell).find(({ value }) => value === (type ?? ""));
  const hint = (): string =>
    alternatives(
      type ?? "",
      addables.map(({ value }) => value),
    );
  return chosen ?? refuse("unknown-type", `Name the type to add.${hint()}`);
}

/** The value that text stands for as a new item of a collection. */
export function itemFromText(model: SheetModel, collection: Cell, text: string): unknown {
  return fromText(model, { ...collection, collection, value: undefined }, text);
}

export function add(transaction: Transaction, cell: Cell, edit: Edit & { op: "add" }): Made[] {
  const { model } = transaction;
  checkAllowed(cell, takesItem(model, cell), "adding");
  const near = edit.near === undefined ? undefined : model.resolve(edit.near).node?.object;
  const kind = kindNamed(model, cell, edit.type);
  const value = kind.make ? kind.make() : itemFromText(model, cell, edit.text ?? "");
  const prefix = edit.namespace === undefined ? undefined : undeclaredPrefix(model, cell, edit.key);
  if (prefix && cell.definition?.kind === "anyAttributes")
    transaction.set(collectionIn(transaction, cell), `xmlns:${prefix}`, edit.namespace);
  else if (prefix && kind.named) Object.assign(value as object, { namespace: edit.namespace });
  if (kind.named && edit.key !== undefined) checkTag(cell, edit.key);
  if (kind.named)
    Object.assign(value as object, edit.key && { name: edit.key }, edit.text && { children: [edit.text] });
  return [{ ...putInto(transaction, cell, value, edit), ...(near && { near }) }];
}

export function remove(transaction: Transaction, cell: Cell): Made[] {
  const { holder, key, collection, value, counted } = cell;
  checkAllowed(cell, collection ? cell.property.collection?.deleteEnabled : !isCollection(cell), "removing");
  if (value === undefined) refuse("path-not-found", "There is nothing to remove.");
  transaction.set(holder, key, undefined, cell.path);
  checkValue(transaction, collection ?? cell, collection && holder);
  if (collection && counted?.repeated && countOf(counted, holder) < counted.min)
    refuse("wrong-count", `There must be at least ${counted.min}.`);
  return [{ op: "remove", cell, previous: value, ...(isSequence(holder) && { from: key as number }) }];
}

/** Moves an item within its collection. */
export function reorder(transaction: Transaction, cell: Cell, to: number | undefined): Made[] {
  const { collection, value } = cell;
  const [sequence, from] = [cell.holder as Sequence, cell.key as number];
  const isItem = collection !== undefined && value !== undefined && isSequence(sequence);
  checkAllowed(cell, isItem && cell.property.collection?.reorderEnabled, "reordering");
  const index = checkIndex(to ?? sizeOf(sequence) - 1, sizeOf(sequence) - 1);
  transaction.path = extendPath(collection?.path as string, index);
  if (index === from) return [];
  transaction.splice(sequence, from, 1, [], cell.path);
  transaction.splice(sequence, index, 0, [value], transaction.path);
  return [{ op: "move", cell, value, from, to: index }];
}
