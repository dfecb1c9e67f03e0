import { PropbindError } from "../../errors/index.js";
import { alternatives, describeValue, quote } from "../../errors/wording.js";
import type { Bag, Item, PropertyOf } from "../../factory/internal.js";
import { References, referrersOf } from "../../factory/internal.js";
import { getMember, isContainer } from "../../iterators/members.js";
import { isElement } from "../../xmlio/tree.js";
import { checkWritable } from "../../xmlio/write/escape.js";
import { labelOf } from "../derive.js";
import { FROM_MAPPING, parseEditorParam } from "../descriptor.js";
import { type Editor, findEditor, TEXT } from "../editors.js";
import { parseLeaf } from "../model-view.js";
import { scopeAt, textOfTree, treeFrom } from "./free-form.js";
import type { Cell, Node, SheetModel } from "./model.js";
import type { Choice } from "./protocol.js";
import { ruleView } from "./rule-view.js";

export function editorOf(model: SheetModel, { property, leaf, value }: Cell): { editor: Editor; isOwn: boolean } {
  const name = isElement(value) && !leaf ? "multi-line" : (property.editor ?? "");
  return findEditor(name, model.settings.editors) ?? { editor: TEXT, isOwn: false };
}

/** A short name for an object: its name or its key, if it has one. */
export function nameOf(object: object, item: Item | undefined): string | undefined {
  const key = item?.plan.key?.textOf(object as Bag);
  return [getMember(object, "name"), key, getMember(object, "id")].find(
    (text): text is string => typeof text === "string" && text.trim() !== "",
  );
}

export function kindOf({ descriptor, item }: Node): string {
  return descriptor?.displayName ?? descriptor?.name ?? labelOf(item?.slot.label ?? "object");
}

/** The objects that a reference could point to, each with the text that would stand for it. */
export function targetsOf({ view, root, settings }: SheetModel, cell: Cell): (Choice & { target: object })[] {
  const { leaf, node, field } = cell;
  const { reference } = leaf ?? {};
  if (!view || !leaf || !field || !reference) return [];
  const asked = ruleView(root, (value) => view.itemOf(value));
  const place = { object: node.object, property: field.property };
  // What the file has stays a choice, so that a control can show it.
  const isLegal = (target: object): boolean =>
    target === cell.value || settings.rules.every((rule) => rule.allows?.(place, target, asked) ?? true);
  return view.items
    .filter(({ plan, object }) => reference.accepts(plan) && plan.key?.get(object) !== undefined && isLegal(object))
    .map((item) => {
      const value = view.serializeLeaf(node.item as Item, leaf, reference.many ? [item.value] : item.value);
      const name = nameOf(item.object, item);
      return {
        label: name === undefined || value.endsWith(name) ? value : `${name} (${value})`,
        value,
        target: item.object,
      };
    });
}

export function choicesOf(model: SheetModel, cell: Cell): Choice[] | undefined {
  const { leaf, property } = cell;
  if (leaf?.reference) return targetsOf(model, cell).map(({ label, value }) => ({ label, value }));
  const { codec } = leaf ?? {};
  const { selections } = parseEditorParam(property.editorParam);
  if (selections.length > 0 && property.sources.editorParam !== FROM_MAPPING) return selections;
  return codec?.choices?.map((choice) => ({ label: codec.format(choice), value: codec.format(choice) }));
}

export function textOf(model: SheetModel, cell: Cell): string {
  const { value, leaf, node, property } = cell;
  if (value === undefined || value === null) return "";
  const { editor } = editorOf(model, cell);
  if (editor.format) return editor.format(value, parseEditorParam(property.editorParam).params);
  if (leaf && model.view)
    return model.view.serializeLeaf(node.item as Item, leaf, leaf.reference?.many ? [value].flat() : value);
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

/** The value that typed text stands for in a cell. */
export function fromText(model: SheetModel, cell: Cell, text: string): unknown {
  const { leaf, property } = cell;
  const { params } = parseEditorParam(property.editorParam);
  const { editor, isOwn } = editorOf(model, cell);
  if (isOwn && editor.parse) return checked(model, cell, editor.parse(text, params));
  if (leaf?.reference) {
    const targets = targetsOf(model, cell);
    const found = targets.find(({ value }) => value === text);
    return (
      found?.target ??
      refuse(
        `Nothing that can stand here has the key ${quote(text)}.${alternatives(
          text,
          targets.map(({ value }) => value),
        )}`,
      )
    );
  }
  if (cell.node.isTree) return checkWritable(text);
  if (!leaf && (isElement(cell.value) || cell.definition?.type?.kind === "any"))
    return treeFrom(text, scopeAt(model, cell));
  return checked(model, cell, leaf ? parseLeaf(leaf, text) : editor.parse ? editor.parse(text, params) : text);
}

/** A value for a cell. A string is taken as text, since JSON has no other form for a date, a bigint or a reference. */
export function fromValue(model: SheetModel, cell: Cell, value: unknown): unknown {
  if (typeof value === "string") return fromText(model, cell, value);
  if (!cell.leaf?.reference) return checked(model, cell, value);
  return targetsOf(model, cell).some(({ target }) => target === value)
    ? value
    : refuse("That object cannot be referred to here.");
}

function checked(model: SheetModel, cell: Cell, value: unknown): unknown {
  const { leaf, property } = cell;
  const { editor, isOwn } = editorOf(model, cell);
  const { params } = parseEditorParam(property.editorParam);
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
  const choices =
    editor.kind === "selection" && params.editable !== "true"
      ? choicesOf(model, cell)?.map((choice) => choice.value)
      : undefined;
  const text = leaf?.codec ? leaf.codec.format(value) : String(value);
  if (choices && !choices.includes(text))
    refuse(`${quote(text)} is not one of the choices.${alternatives(text, choices)}`);
  if (typeof value === "number" && value < Number(params.min)) refuse(`The least value is ${params.min}.`);
  if (typeof value === "number" && value > Number(params.max)) refuse(`The greatest value is ${params.max}.`);
  return value;
}

/** The references that point into `removed`, from outside it. */
export function referrersInto({ view }: SheetModel, removed: unknown): PropertyOf[] {
  const top = view?.itemOf(removed);
  if (!view || !top) return [];
  const inside = new Set<unknown>([top]);
  for (const item of view.items) if (inside.has(item.parent)) inside.add(item);
  const isInside = (value: unknown): boolean => inside.has(view.itemOf(value));
  return referrersOf(view.root, new References(view.root), isInside).filter(({ object }) => !isInside(object));
}
