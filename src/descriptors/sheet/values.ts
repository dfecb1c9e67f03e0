// Converts between the value in a cell and the text that a user sees and types.

import { PropbindError } from "../../errors/index.js";
import { alternatives, describeValue, quote } from "../../errors/wording.js";
import type { Item } from "../../factory/internal.js";
import { isContainer } from "../../iterators/members.js";
import { isElement } from "../../xmlio/tree.js";
import { checkWritable } from "../../xmlio/write/escape.js";
import { FROM_MAPPING, parseEditorParam } from "../descriptor.js";
import { type Editor, findEditor, TEXT } from "../editors.js";
import { parseLeaf } from "../leaves.js";
import { describedChoices, type Target, targetsOf } from "./choices.js";
import { scopeAt, textOfTree, treeFrom } from "./free-form.js";
import { findFunction } from "./functions.js";
import type { Cell, SheetModel } from "./model.js";
import { nameOf } from "./names.js";

/** A row whose choices are computed is a selection, unless its descriptor names another editor. */
export function editorOf(
  { settings }: SheetModel,
  { property, leaf, value }: Cell,
): { editor: Editor; isOwn: boolean } {
  const isNamed = property.editor !== null && property.sources.editor !== FROM_MAPPING;
  const isComputed =
    property.choices && !isNamed && !leaf?.reference && findFunction(settings.choices, property.choices);
  const name = isElement(value) && !leaf ? "multi-line" : isComputed ? "selection" : (property.editor ?? "");
  return findEditor(name, settings.editors) ?? { editor: TEXT, isOwn: false };
}

export function textOf(model: SheetModel, cell: Cell): string {
  const { value, leaf, node, property } = cell;
  if (value === undefined || value === null) return "";
  const { editor } = editorOf(model, cell);
  if (editor.format) return editor.format(value, parseEditorParam(property.editorParam).params);
  if (leaf && model.index)
    return model.index.serializeLeaf(node.item as Item, leaf, leaf.reference?.many ? [value].flat() : value);
  if (isElement(value)) return textOfTree(value, scopeAt(model, cell));
  return value instanceof Date
    ? value.toISOString()
    : isContainer(value)
      ? (nameOf(value, undefined) ?? describeValue(value))
      : String(value);
}

function refuse(reason: string): never {
  throw new PropbindError("invalid-value", reason);
}

/** The text of a reference ends with its target's key, after any prefix or path, so most need no list of all targets. */
function targetNamed(model: SheetModel, cell: Cell, text: string): object {
  const isNamed = ({ value }: Target): boolean => value === text;
  const likely = targetsOf(model, cell, model.index?.withKey(text.replace(/.*[:/]/, ""))).find(isNamed);
  const all = likely ? [likely] : targetsOf(model, cell);
  const found = all.find(isNamed);
  if (found) return found.target;
  const hint = alternatives(
    text,
    all.map(({ value }) => value),
  );
  return refuse(`Nothing that can stand here has the key ${quote(text)}.${hint}`);
}

/** The value that typed text stands for in a cell. */
export function fromText(model: SheetModel, cell: Cell, text: string): unknown {
  const { leaf, property } = cell;
  const { params } = parseEditorParam(property.editorParam);
  const { editor, isOwn } = editorOf(model, cell);
  if (isOwn && editor.parse) return checked(model, cell, editor.parse(text, params));
  if (leaf?.reference) return targetNamed(model, cell, text);
  if (cell.node.isTree) return checkWritable(text);
  if (!leaf && (isElement(cell.value) || cell.definition?.type?.kind === "any"))
    return treeFrom(text, scopeAt(model, cell));
  return checked(model, cell, leaf ? parseLeaf(leaf, text) : editor.parse ? editor.parse(text, params) : text);
}

/** A value for a cell. A string is taken as text, since JSON has no other form for a date, a bigint or a reference. */
export function fromValue(model: SheetModel, cell: Cell, value: unknown): unknown {
  if (typeof value === "string") return fromText(model, cell, value);
  if (!cell.leaf?.reference) return checked(model, cell, value);
  const item = model.index?.itemOf(value);
  return item && targetsOf(model, cell, [item]).length > 0 ? value : refuse("That object cannot be referred to here.");
}

/** Says how a simple value goes against the choices, the `min` or the `max` of its descriptor. */
export function limitFault(model: SheetModel, cell: Cell, value: unknown): string | undefined {
  const { leaf, property } = cell;
  if (!property.choices && (property.editorParam === null || property.sources.editorParam === FROM_MAPPING))
    return undefined;
  const { params } = parseEditorParam(property.editorParam);
  const { kind } = editorOf(model, cell).editor;
  const text =
    leaf?.codec && model.index ? model.index.serializeLeaf(cell.node.item as Item, leaf, value) : String(value);
  const isClosed = kind === "selection" && params.editable !== "true" && !leaf?.reference;
  const choices = isClosed ? describedChoices(model, cell)?.map((choice) => choice.value) : undefined;
  if (choices && !choices.includes(text))
    return `${quote(text)} is not one of the choices.${alternatives(text, choices)}`;
  const isNumber = typeof value === "number" || typeof value === "bigint" || leaf?.codec?.name === "decimal";
  if (isNumber && Number(value) < Number(params.min)) return `The least value is ${params.min}.`;
  return isNumber && Number(value) > Number(params.max) ? `The greatest value is ${params.max}.` : undefined;
}

function checked(model: SheetModel, cell: Cell, value: unknown): unknown {
  const { leaf } = cell;
  const { editor, isOwn } = editorOf(model, cell);
  if (leaf?.codec) parseLeaf(leaf, checkWritable(leaf.codec.format(value)));
  else if (cell.field) checkWritable(value as string);
  else if (!isOwn) {
    const isRight = {
      boolean: typeof value === "boolean",
      integer: Number.isInteger(value),
      number: typeof value === "number",
    }[editor.kind as string];
    if (!(isRight ?? typeof value === "string"))
      refuse(`Expected a value for a ${editor.kind} editor, but found ${describeValue(value)}.`);
  }
  const fault = limitFault(model, cell, value);
  return fault === undefined ? value : refuse(fault);
}
