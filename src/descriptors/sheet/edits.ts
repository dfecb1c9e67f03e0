import { PropbindError } from "../../errors/index.js";
import { toError } from "../../errors/propbind-error.js";
import { alternatives, quote } from "../../errors/wording.js";
import type { MadeEdit } from "../../factory/internal.js";
import { defaultOf, pathOf } from "../../factory/internal.js";
import { getMember } from "../../iterators/members.js";
import { extendPath } from "../../iterators/path-syntax.js";
import { parseName } from "../../xmlio/scan/names.js";
import { type Outcome, setChange, spliceChange } from "./changes.js";
import { addablesOf, kindsOf } from "./create.js";
import { heldText } from "./held-text.js";
import { type Cell, isCollection, isReadOnly, SheetModel } from "./model.js";
import type { Edit } from "./protocol.js";
import { isComplex } from "./rows.js";
import { Editing } from "./rule-editor.js";
import { isKeyTaken, valueProblems } from "./validate.js";
import { fromText, fromValue, referrersInto, textOf } from "./values.js";

/** What rules are told of an edit, beside its op and its property. Undefined if it changed nothing. */
type Made = Pick<MadeEdit, "value" | "previous" | "from" | "to"> | undefined;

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

function set(model: SheetModel, cell: Cell, edit: Edit & { op: "set" }, { changes }: Outcome): Made {
  const held = heldText(model, cell);
  if (held) {
    const text = edit.text ?? String(edit.value ?? "");
    checkAllowed(cell, true, "a text");
    if (text === held.text) return undefined;
    changes.push(...held.set(text));
    return { value: text, previous: held.text };
  }
  checkAllowed(
    cell,
    !isCollection(cell) && !isComplex(model, cell) && cell.definition?.type?.kind !== "manual",
    "a simple value",
  );
  const given = edit.text ?? edit.value ?? "";
  if (cell.isItem && cell.value === undefined) refuse("path-not-found", "There is no such item.");
  if (given === textOf(model, cell) && (given !== "" || !cell.property.required)) return undefined;
  const value =
    given === "" && !cell.isItem ? cell.definition && defaultOf(cell.definition) : fromValue(model, cell, given);
  checkValue(model, cell, value);
  if (cell.field?.definition.key && value === undefined && referrersInto(model, cell.node.object).length > 0)
    refuse("dangling-reference", "Other elements refer to this one by this value.");
  const key = cell.field?.definition.key && cell.field.textOf({ [cell.key]: value });
  if (key !== undefined && isKeyTaken(model, cell, key))
    refuse("duplicate-key", `Another element has the ${cell.key} ${quote(key)}.`);
  if (Object.is(value, cell.value)) return undefined;
  changes.push(setChange(cell.holder, cell.key, value));
  return { value, previous: cell.value };
}

function add(model: SheetModel, cell: Cell, edit: Edit & { op: "add" }, outcome: Outcome): Made {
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
      : kindsOf(model, cell).find(({ value }) => value === (edit.type ?? ""));
  if (!chosen) refuse("unknown-type", `Name the type to add.${alternatives(edit.type ?? "", names)}`);
  const value = chosen.make
    ? chosen.make()
    : fromText(model, { ...cell, isItem: true, value: undefined }, edit.text ?? "");
  if (chosen.named)
    Object.assign(value as object, edit.key && { name: edit.key }, edit.text && { children: [edit.text] });
  outcome.path = cell.path;
  if (!many) {
    outcome.changes.push(setChange(cell.holder, cell.key, value));
    return { value };
  }
  const isRecord = cell.definition?.kind === "anyAttributes";
  if (cell.value === undefined || cell.value === null)
    outcome.changes.push(setChange(cell.holder, cell.key, isRecord ? {} : []));
  const collection = getMember(cell.holder, cell.key) as object;
  if (Array.isArray(collection)) {
    const index = checkIndex(edit.index ?? collection.length, collection.length);
    if (cell.counted?.repeated && collection.length >= cell.counted.max)
      refuse("wrong-count", `There may be at most ${cell.counted.max}.`);
    outcome.changes.push(spliceChange(collection, index, 0, value));
    outcome.path = extendPath(cell.path, index);
    checkValue(model, cell, collection);
    return { value, to: index };
  }
  const { key } = edit;
  if (!key || (isRecord && !parseName(key))) refuse("missing-value", "The new entry needs a valid key.");
  if (getMember(collection, key) !== undefined) refuse("duplicate-key", `There is an entry ${quote(key)} already.`);
  outcome.changes.push(setChange(collection, key, value));
  outcome.path = extendPath(cell.path, key);
  return { value };
}

function checkIndex(index: number, greatest: number): number {
  return Number.isInteger(index) && index >= 0 && index <= greatest
    ? index
    : refuse("invalid-value", `The place must be from 0 to ${greatest}.`);
}

function remove(model: SheetModel, cell: Cell, _edit: Edit, { changes }: Outcome): Made {
  const { holder, key, isItem, value } = cell;
  checkAllowed(cell, isItem ? cell.property.collection?.deleteEnabled : !isCollection(cell), "removing");
  if (value === undefined) refuse("path-not-found", "There is nothing to remove.");
  checkValue(
    model,
    { ...cell, isItem: false },
    !isItem ? undefined : Array.isArray(holder) ? holder.toSpliced(key as number, 1) : holder,
  );
  if (isItem && Array.isArray(holder) && cell.counted?.repeated && holder.length <= cell.counted.min)
    refuse("wrong-count", `There must be at least ${cell.counted.min}.`);
  changes.push(Array.isArray(holder) ? spliceChange(holder, key as number, 1) : setChange(holder, key, undefined));
  return { previous: value, ...(Array.isArray(holder) && { from: key as number }) };
}

function move(_model: SheetModel, cell: Cell, { to }: Edit & { op: "move" }, outcome: Outcome): Made {
  const list = cell.holder as unknown[];
  const from = cell.key as number;
  checkAllowed(
    cell,
    cell.isItem && cell.value !== undefined && Array.isArray(list) && cell.property.collection?.reorderEnabled,
    "reordering",
  );
  outcome.path = cell.path.replace(/\[\d+\]$/, `[${checkIndex(to, list.length - 1)}]`);
  if (to === from) return undefined;
  outcome.changes.push(spliceChange(list, from, 1), spliceChange(list, to, 0, cell.value));
  return { value: cell.value, from, to };
}

function make(model: SheetModel, cell: Cell, edit: Edit, outcome: Outcome): Made {
  if (edit.op === "set") return set(model, cell, edit, outcome);
  if (edit.op === "add") return add(model, cell, edit, outcome);
  if (edit.op === "remove") return remove(model, cell, edit, outcome);
  if (edit.op === "move") return move(model, cell, edit, outcome);
  return refuse("invalid-argument", 'An edit\'s op is "set", "add", "remove" or "move".');
}

function warnOfReferrers(model: SheetModel, removed: unknown, { problems }: Outcome): void {
  const referrers = referrersInto(model, removed);
  const { view } = referrers.length > 0 ? new SheetModel(model.root, model.settings) : model;
  for (const { object, property } of referrers) {
    const item = view?.itemOf(object);
    const message = "This pointed to what was removed.";
    if (item) problems.push({ code: "dangling-reference", severity: "warning", message, path: pathOf(item, property) });
  }
}

/** Makes one edit with all that it entails, or throws. The caller takes back what is in `outcome`. */
export function applyEdit(model: SheetModel, cell: Cell, edit: Edit, outcome: Outcome): void {
  const made = make(model, cell, edit, outcome);
  if (!made) return;
  const property = cell.field?.property ?? cell.property.name;
  const editing = new Editing(model, outcome);
  for (const rule of model.settings.rules)
    rule.follow?.({ op: edit.op, object: cell.node.object, property, ...made }, editing);
  if (edit.op === "remove" && !cell.leaf) warnOfReferrers(model, made.previous, outcome);
}
