import { PropbindError } from "../../errors/index.js";
import { countOf } from "../../factory/internal.js";
import { type Change, setChange, spliceChange } from "./changes.js";
import { addablesOf } from "./create.js";
import { type Cell, isCollection, SheetModel } from "./model.js";
import { choicesOf, fromText, targetsOf } from "./values.js";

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
export function complete({ root, settings }: SheetModel, object: object, changes: Change[]): void {
  for (;;) {
    const model = new SheetModel(root, settings);
    const cell = model.cells(model.node(object, "")).find(lacksValue);
    if (!cell) return;
    const value = firstValue(model, cell);
    if (value === undefined)
      throw new PropbindError(
        "missing-value",
        `${cell.property.displayName ?? cell.property.name} is required, and there is nothing yet that it could be.`,
      );
    const list = cell.value as unknown[];
    changes.push(isCollection(cell) ? spliceChange(list, list.length, 0, value) : setChange(object, cell.key, value));
    if (!cell.leaf) complete(model, value as object, changes);
  }
}
