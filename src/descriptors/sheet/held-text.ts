// An object that is little more than its text is edited as that text.

import { isElement } from "../../xmlio/tree.js";
import { checkWritable } from "../../xmlio/write/escape.js";
import { parseEditorParam } from "../descriptor.js";
import { kindsOf } from "./create.js";
import { type Cell, isCollection, type SheetModel } from "./model.js";
import type { Transaction } from "./transaction.js";

export interface HeldText {
  text: string;
  /** Makes the object if there is none. */
  set(transaction: Transaction, text: string): void;
}

/** The text of a free-form element that has no child but text, in a compact sheet. */
export function textOfElement(model: SheetModel, { value, path }: Cell): HeldText | undefined {
  if (!model.settings.compact || !isElement(value) || value.children.some((child) => typeof child !== "string"))
    return undefined;
  return {
    text: value.children.join(""),
    set: (transaction, text) => transaction.set(value, "children", text === "" ? [] : [checkWritable(text)], path),
  };
}

/** A property that holds at most one object, whose text is the property that the editor's parameter `text` names. */
function textOfObject(model: SheetModel, cell: Cell): HeldText | undefined {
  const { text: property, type } = parseEditorParam(cell.property.editorParam).params;
  if (!property || cell.collection || cell.leaf) return undefined;
  const [object, second] = [cell.value ?? []].flat() as Record<string, unknown>[];
  if (second) return undefined;
  return {
    text: String(object?.[property] ?? ""),
    set(transaction, text) {
      const put = (value: object | undefined): void =>
        isCollection(cell)
          ? transaction.set(cell.value as object, 0, value)
          : transaction.set(cell.holder, cell.key, value, cell.path);
      if (text === "") return put(undefined);
      checkWritable(text);
      if (object) return transaction.set(object, property, text, cell.path);
      const kinds = kindsOf(model, cell);
      const kind = kinds.find(({ value }) => value === type) ?? kinds[0];
      return put(Object.assign(kind.make?.(false) as object, { [property]: text }));
    },
  };
}

/** In a compact sheet, the text that a cell shows in place of its object. An element with attributes keeps its rows. */
export function heldText(model: SheetModel, cell: Cell): HeldText | undefined {
  if (!model.settings.compact) return undefined;
  if (!isElement(cell.value)) return textOfObject(model, cell);
  return Object.keys(cell.value.attributes).length === 0 ? textOfElement(model, cell) : undefined;
}
