// What every kind of edit asks before it changes anything, and how it tells the rules afterwards.

import { PropbindError } from "../../../errors/index.js";
import { toError } from "../../../errors/propbind-error.js";
import type { MadeEdit } from "../../../factory/internal.js";
import { type Cell, isReadOnly, titleOfProperty } from "../model.js";
import { Editing } from "../rule-editor.js";
import type { Transaction } from "../transaction.js";
import { valueProblems } from "../validate.js";

/** What has happened to a property. */
export type Made = Omit<MadeEdit, "object" | "property"> & { cell: Cell };

export function refuse(code: string, reason: string): never {
  throw new PropbindError(code, reason);
}

export function checkAllowed(cell: Cell, allowed: boolean | undefined, what: string): void {
  if (isReadOnly(cell)) refuse("read-only", `${titleOfProperty(cell)} is read-only.`);
  if (!allowed) refuse("read-only", `${titleOfProperty(cell)} does not allow ${what}.`);
}

/** Refuses a value that the descriptor has an error against, and passes on its validator's warning. */
export function checkValue(transaction: Transaction, cell: Cell, value: unknown): void {
  for (const problem of valueProblems(transaction.model, cell, value)) {
    if (problem.severity === "error") throw toError(problem);
    if (problem.code === "invalid-value") transaction.problems.push(problem);
  }
}

export function checkIndex(index: number, greatest: number): number {
  return Number.isInteger(index) && index >= 0 && index <= greatest
    ? index
    : refuse("invalid-value", `The place must be from 0 to ${greatest}.`);
}

/** Lets the format's rules make the changes that an edit entails. */
export function followRules(transaction: Transaction, { cell, ...made }: Made): void {
  const property = cell.field?.property ?? cell.property.name;
  const editing = new Editing(transaction);
  for (const rule of transaction.model.settings.rules)
    rule.follow?.({ ...made, object: cell.node.object, property }, editing);
}
