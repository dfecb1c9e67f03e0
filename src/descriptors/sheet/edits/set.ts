import { quote } from "../../../errors/wording.js";
import { defaultOf } from "../../../factory/internal.js";
import { isComplex } from "../abilities.js";
import { awaitsContent, contentCell, unitOf } from "../content.js";
import { type HeldText, heldText, textOfElement } from "../held-text.js";
import { isKeyTaken } from "../keys.js";
import { type Cell, isCollection, type Node, type SheetModel } from "../model.js";
import type { Edit } from "../protocol.js";
import type { Transaction } from "../transaction.js";
import { fromValue, textOf } from "../values.js";
import { add, remove } from "./collections.js";
import { checkAllowed, checkValue, type Made, refuse } from "./guards.js";
import { checkTag } from "./names.js";

function setHeldText(transaction: Transaction, cell: Cell, held: HeldText, text: string): Made[] {
  checkAllowed(cell, true, "a text");
  if (text === held.text) return [];
  held.set(transaction, text);
  return [{ op: "set", cell, value: text, previous: held.text }];
}

function checkKey({ index }: SheetModel, { node: { item }, field, key: property }: Cell, value: unknown): void {
  if (!index || !item || !field?.definition.key) return;
  const key = field.textOf({ [property]: value });
  if (key === undefined && index.referrersOf(item).length > 0)
    refuse("dangling-reference", "Other elements refer to this one by this value.");
  if (key !== undefined && /[\r\n]/.test(key)) refuse("invalid-value", "A key cannot have a line break.");
  if (key !== undefined && isKeyTaken(index, item, key))
    refuse("duplicate-key", `Another element has the ${property} ${quote(key)}.`);
}

function setSimple(transaction: Transaction, cell: Cell, given: unknown): Made[] {
  const { model } = transaction;
  const { collection, holder, definition } = cell;
  checkAllowed(
    cell,
    !isCollection(cell) && !isComplex(model, cell) && definition?.type?.kind !== "manual",
    "a simple value",
  );
  if (collection && cell.value === undefined) refuse("path-not-found", "There is no such item.");
  if (given === textOf(model, cell) && (given !== "" || !cell.property.required)) return [];
  const value = given === "" && !collection ? definition && defaultOf(definition) : fromValue(model, cell, given);
  checkValue(transaction, cell, value);
  if (Object.is(value, cell.value)) return [];
  if (holder instanceof Set && holder.has(value)) refuse("duplicate-key", "That value is there already.");
  checkKey(model, cell, value);
  if (cell.node.isTree && cell.key === "name" && !collection) checkTag(cell.node.cell, String(value));
  transaction.set(holder, cell.key, value, cell.path);
  if (collection) checkValue(transaction, collection, holder);
  return [{ op: "set", cell, value, previous: cell.value }];
}

/** The row shows "12.50 EUR", so a text that still ends with the unit means the value before it. */
function withoutUnit(model: SheetModel, node: Node, given: unknown): unknown {
  const unit = ` ${unitOf(model, node)}`;
  return typeof given === "string" && unit !== " " && given.endsWith(unit) ? given.slice(0, -unit.length) : given;
}

/** Sets the value of an element with simple content. The element is made if it is absent, and goes with its value if it may. */
function setContent(transaction: Transaction, cell: Cell, given: unknown): Made[] {
  const { model } = transaction;
  if (given === "" && cell.value === undefined) return [];
  if (given === "" && !cell.collection) return remove(transaction, cell);
  const made = cell.value === undefined ? add(transaction, cell, { op: "add", path: cell.path }) : [];
  const node = model.nodeIn({ ...cell, value: made[0]?.value ?? cell.value }) as Node;
  const inner = contentCell(model, node) ?? refuse("read-only", "Its value has no row.");
  return [...made, ...setSimple(transaction, inner, withoutUnit(model, node, given))];
}

export function set(transaction: Transaction, cell: Cell, edit: Edit & { op: "set" }): Made[] {
  const { model } = transaction;
  const given = edit.text ?? edit.value ?? "";
  const node = model.nodeIn(cell);
  const held = heldText(model, cell) ?? (node?.isTree ? textOfElement(model, cell) : undefined);
  if (held) return setHeldText(transaction, cell, held, String(node ? withoutUnit(model, node, given) : given));
  const hasContent = node ? contentCell(model, node) !== undefined : awaitsContent(cell);
  return hasContent ? setContent(transaction, cell, given) : setSimple(transaction, cell, given);
}
