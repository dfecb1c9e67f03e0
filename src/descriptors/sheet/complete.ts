import { PropbindError } from "../../errors/index.js";
import { countOf } from "../../factory/internal.js";
import { membersOf } from "../model-index.js";
import type { Sequence } from "./changes.js";
import { choicesOf, targetsOf } from "./choices.js";
import { addablesOf } from "./create.js";
import { type Cell, isCollection, type SheetModel, titleOfProperty } from "./model.js";
import type { Transaction } from "./transaction.js";
import { fromText } from "./values.js";

/** What a simple value starts as, if its type has no choices: the first of these that it accepts. */
const FIRST_TEXTS = ["", "0"];

function firstSimpleValue(model: SheetModel, cell: Cell): unknown {
  for (const text of choicesOf(model, cell)?.map(({ value }) => value) ?? FIRST_TEXTS) {
    try {
      return fromText(model, cell, text);
    } catch (error) {
      if (!(error instanceof PropbindError)) throw error;
    }
  }
  return undefined;
}

function firstValue(model: SheetModel, cell: Cell): unknown {
  if (!cell.leaf) return addablesOf(model, cell)[0]?.make?.();
  if (!cell.leaf.reference) return firstSimpleValue(model, cell);
  const taken = [cell.node.object, cell.value].flat();
  return targetsOf(model, cell).find(({ target }) => !taken.includes(target))?.target;
}

function lacksValue({ counted, value }: Cell): boolean {
  return counted !== undefined && counted.kind !== "map" && countOf(counted, value) < counted.min;
}

/** Gives first values to what a new object requires, at any depth. */
export function complete(transaction: Transaction, object: object): void {
  const { model } = transaction;
  for (;;) {
    const cell = model.mappedCells(model.nodeOf(object)).find(lacksValue);
    if (!cell) return;
    const value = firstValue(model, cell);
    if (value === undefined)
      throw new PropbindError(
        "missing-value",
        `${titleOfProperty(cell)} is required, and there is nothing yet that it could be.`,
      );
    if (isCollection(cell)) transaction.splice(cell.value as Sequence, membersOf(cell.value).length, 0, [value]);
    else transaction.set(object, cell.key, value);
    if (!cell.leaf) complete(transaction, value as object);
  }
}
