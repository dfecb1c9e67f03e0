// Which edits a cell allows. Rows offer them, and edits ask again.

import { lineageOf, type Typed } from "../../factory/internal.js";
import { sizeOf } from "../../iterators/members.js";
import type { Sequence } from "./changes.js";
import { type Addable, addablesOf, kindAmong, kindsOf } from "./create.js";
import { type Cell, isCollection, isReadOnly, type Node, type SheetModel } from "./model.js";
import { ruleView } from "./rule-view.js";

/** Whether a cell is a property that holds an object, or would if it were set. */
export function isComplex(model: SheetModel, cell: Cell): boolean {
  const { property, definition, leaf, value } = cell;
  if (isCollection(cell) || leaf) return false;
  if (value !== undefined && value !== null) return model.nodeIn(cell) !== undefined;
  return definition ? definition.type?.kind !== "manual" : property.complexPropertyType !== null && !property.editor;
}

/** Whether a collection takes another item, or a complex property is absent and can be made. */
export function takesItem(model: SheetModel, cell: Cell): boolean {
  if (isCollection(cell)) return cell.property.collection?.addEnabled === true;
  return isComplex(model, cell) && !model.nodeIn(cell);
}

export function isRemovable(cell: Cell | undefined): boolean {
  if (!cell || isReadOnly(cell)) return false;
  return cell.collection ? cell.property.collection?.deleteEnabled === true : !cell.property.required;
}

/** The copy of an entry of a map needs a key, so it is not offered. */
export function isDuplicable(cell: Cell | undefined): boolean {
  if (!cell?.collection || isReadOnly(cell) || typeof cell.key !== "number") return false;
  const hasRoom = sizeOf(cell.holder as Sequence) < (cell.counted?.max ?? Number.POSITIVE_INFINITY);
  return cell.property.collection?.addEnabled === true && hasRoom;
}

/** A change of type takes one object out of its place and puts another in, so the descriptor must allow both. */
export function mayChangeType(cell: Cell): boolean {
  const { addEnabled, deleteEnabled } = cell.property.collection ?? {};
  return !isReadOnly(cell) && (!cell.collection || (addEnabled === true && deleteEnabled === true));
}

export function rulesAllowType(model: SheetModel, { object }: Node, { mapped }: Addable): boolean {
  const view = ruleView(model);
  const isOf = (type: Typed<unknown>): boolean =>
    mapped !== undefined && lineageOf(mapped.type).some((each) => each === type);
  return !mapped || model.settings.rules.every((rule) => rule.allowsType?.(object, isOf, view) ?? true);
}

/** The other types that an object could have in its place. */
export function otherTypesOf(model: SheetModel, node: Node): Addable[] {
  const { cell } = node;
  if (!cell || node.isTree || !mayChangeType(cell)) return [];
  const own = kindAmong(model, kindsOf(model, cell), node);
  const isOther = ({ value, make, mapped }: Addable): boolean =>
    value !== own?.value && (node.item ? mapped : make) !== undefined;
  return own ? addablesOf(model, cell).filter((kind) => isOther(kind) && rulesAllowType(model, node, kind)) : [];
}
