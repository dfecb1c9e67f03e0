import { type Problem, PropbindError } from "../../errors/index.js";
import { toError } from "../../errors/propbind-error.js";
import { alternatives, quote } from "../../errors/wording.js";
import { defaultOf } from "../../factory/plan/inheritance.js";
import { getMember } from "../../iterators/members.js";
import { extendPath } from "../../iterators/path-syntax.js";
import { parseName } from "../../xmlio/scan/names.js";
import { type Change, setChange, spliceChange } from "./changes.js";
import { addablesOf } from "./create.js";
import { type Cell, isCollection, isReadOnly, type SheetModel } from "./model.js";
import type { Edit } from "./protocol.js";
import { isComplex } from "./rows.js";
import { isKeyTaken, valueProblems } from "./validate.js";
import { fromText, fromValue, referrersOf, textOf } from "./values.js";

/** What an edit has done so far. */
export interface Outcome {
  changes: Change[];
  problems: Problem[];
  path?: string;
}

function refuse(code: string, reason: string): never {
  throw new PropbindError(code, reason);
}

function checkAllowed(cell: Cell, allowed: boolean | undefined, what: string): void {
  if (isReadOnly(cell) || !allowed)
    refuse(
      "read-only",
      `${cell.property.displayName ?? cell.property.name} ${isReadOnly(cell) ? "is read-only" : `does not allow ${what}`}.`,
    );
}

function checkValue(model: SheetModel, cell: Cell, value: unknown): void {
  const error = valueProblems(model, cell, value).find(({ severity }) => severity === "error");
  if (error) throw toError(error);
}

function set(model: SheetModel, cell: Cell, edit: Edit & { op: "set" }, { changes }: Outcome): void {
  checkAllowed(
    cell,
    !isCollection(cell) && !isComplex(model, cell) && cell.definition?.type?.kind !== "manual",
    "a simple value",
  );
  const given = edit.text ?? edit.value ?? "";
  if (cell.isItem && cell.value === undefined) refuse("path-not-found", "There is no such item.");
  if (given === textOf(model, cell) && (given !== "" || !cell.property.required)) return;
  const value =
    given === "" && !cell.isItem ? cell.definition && defaultOf(cell.definition) : fromValue(model, cell, given);
  checkValue(model, cell, value);
  if (cell.field?.definition.key && value === undefined && referrersOf(model, cell.node.object).length > 0)
    refuse("dangling-reference", "Other elements refer to this one by this value.");
  const key = cell.field?.definition.key && cell.field.textOf({ [cell.key]: value });
  if (key !== undefined && isKeyTaken(model, cell, key))
    refuse("duplicate-key", `Another element has the ${cell.key} ${quote(key)}.`);
  if (!Object.is(value, cell.value)) changes.push(setChange(cell.holder, cell.key, value));
}

function add(model: SheetModel, cell: Cell, edit: Edit & { op: "add" }, outcome: Outcome): void {
  const many = isCollection(cell);
  checkAllowed(
    cell,
    many ? cell.property.collection?.addEnabled : isComplex(model, cell) && !model.nodeIn(cell),
    "adding",
  );
  const addables = addablesOf(model, cell);
  const names = addables.map(({ value }) => value);
  const chosen =
    edit.type === undefined && addables.length === 1
      ? addables[0]
      : addables.find(({ value }) => value === (edit.type ?? ""));
  if (!chosen) refuse("unknown-type", `Name the type to add.${alternatives(edit.type ?? "", names)}`);
  const value = chosen.make
    ? chosen.make()
    : fromText(model, { ...cell, isItem: true, value: undefined }, edit.text ?? "");
  outcome.path = cell.path;
  if (!many) {
    outcome.changes.push(setChange(cell.holder, cell.key, value));
    return;
  }
  const isRecord = cell.definition?.kind === "anyAttributes";
  if (cell.value === undefined || cell.value === null)
    outcome.changes.push(setChange(cell.holder, cell.key, isRecord ? {} : []));
  const collection = getMember(cell.holder, cell.key) as object;
  if (Array.isArray(collection)) {
    const index = checkIndex(edit.index ?? collection.length, collection.length);
    if (collection.length >= (cell.definition?.max ?? Number.POSITIVE_INFINITY))
      refuse("wrong-count", `There may be at most ${cell.definition?.max}.`);
    outcome.changes.push(spliceChange(collection, index, 0, value));
    outcome.path = extendPath(cell.path, index);
    checkValue(model, cell, collection);
    return;
  }
  const { key } = edit;
  if (!key || (isRecord && !parseName(key))) refuse("missing-value", "The new entry needs a valid key.");
  if (getMember(collection, key) !== undefined) refuse("duplicate-key", `There is an entry ${quote(key)} already.`);
  outcome.changes.push(setChange(collection, key, value));
  outcome.path = extendPath(cell.path, key);
}

function checkIndex(index: number, greatest: number): number {
  return Number.isInteger(index) && index >= 0 && index <= greatest
    ? index
    : refuse("invalid-value", `The place must be from 0 to ${greatest}.`);
}

function remove(model: SheetModel, cell: Cell, _edit: Edit, { changes, problems }: Outcome): void {
  const { holder, key, isItem, value } = cell;
  checkAllowed(cell, isItem ? cell.property.collection?.deleteEnabled : !isCollection(cell), "removing");
  if (value === undefined) refuse("path-not-found", "There is nothing to remove.");
  checkValue(
    model,
    { ...cell, isItem: false },
    !isItem ? undefined : Array.isArray(holder) ? holder.toSpliced(key as number, 1) : holder,
  );
  if (isItem && Array.isArray(holder) && holder.length <= (cell.definition?.min ?? 0))
    refuse("wrong-count", `There must be at least ${cell.definition?.min}.`);
  for (const path of cell.leaf ? [] : referrersOf(model, value)) {
    problems.push({
      code: "dangling-reference",
      severity: "warning",
      message: "This pointed to what was removed.",
      path,
    });
  }
  changes.push(Array.isArray(holder) ? spliceChange(holder, key as number, 1) : setChange(holder, key, undefined));
}

function move(_model: SheetModel, cell: Cell, { to }: Edit & { op: "move" }, outcome: Outcome): void {
  const list = cell.holder as unknown[];
  checkAllowed(
    cell,
    cell.isItem && cell.value !== undefined && Array.isArray(list) && cell.property.collection?.reorderEnabled,
    "reordering",
  );
  if (checkIndex(to, list.length - 1) !== cell.key)
    outcome.changes.push(spliceChange(list, cell.key as number, 1), spliceChange(list, to, 0, cell.value));
  outcome.path = cell.path.replace(/\[\d+\]$/, `[${to}]`);
}

/** Makes one edit, or throws. The caller takes back what is in `outcome`. */
export function applyEdit(model: SheetModel, cell: Cell, edit: Edit, outcome: Outcome): void {
  if (edit.op === "set") set(model, cell, edit, outcome);
  else if (edit.op === "add") add(model, cell, edit, outcome);
  else if (edit.op === "remove") remove(model, cell, edit, outcome);
  else if (edit.op === "move") move(model, cell, edit, outcome);
  else refuse("invalid-argument", 'An edit\'s op is "set", "add", "remove" or "move".');
}
