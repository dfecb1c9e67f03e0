// In a compact sheet, an object that is little more than its text is one field.

import { isElement } from "../../xmlio/tree.js";
import { checkWritable } from "../../xmlio/write/escape.js";
import { parseEditorParam } from "../descriptor.js";
import { type Change, setChange, spliceChange } from "./changes.js";
import { kindsOf } from "./create.js";
import { type Cell, isCollection, type SheetModel } from "./model.js";

export interface HeldText {
  text: string;
  /** Makes the object if there is none. */
  set(text: string): Change[];
}

/** A free-form element with no attribute and no child but text. */
function textOfElement({ value }: Cell): HeldText | undefined {
  if (!isElement(value) || Object.keys(value.attributes).length > 0) return undefined;
  if (value.children.some((child) => typeof child !== "string")) return undefined;
  return {
    text: value.children.join(""),
    set: (text) => [setChange(value, "children", text === "" ? [] : [checkWritable(text)])],
  };
}

/** A property that holds at most one object, whose text is the property that the editor's parameter `text` names. */
function textOfObject(model: SheetModel, cell: Cell): HeldText | undefined {
  const { text: property, type } = parseEditorParam(cell.property.editorParam).params;
  const objects = [cell.value ?? []].flat() as Record<string, unknown>[];
  if (!property || cell.isItem || cell.leaf || objects.length > 1) return undefined;
  const [object] = objects;
  const put = (value: object | undefined): Change =>
    isCollection(cell)
      ? spliceChange(cell.value as unknown[], 0, 1, ...(value ? [value] : []))
      : setChange(cell.holder, cell.key, value);
  return {
    text: String(object?.[property] ?? ""),
    set(text) {
      if (text === "") return [put(undefined)];
      checkWritable(text);
      if (object) return [setChange(object, property, text)];
      const kinds = kindsOf(model, cell);
      const kind = kinds.find(({ value }) => value === type) ?? kinds[0];
      return [put(Object.assign(kind.make?.(false) as object, { [property]: text }))];
    },
  };
}

export function heldText(model: SheetModel, cell: Cell): HeldText | undefined {
  return model.settings.compact ? (textOfElement(cell) ?? textOfObject(model, cell)) : undefined;
}
