// An element with simple content, such as <total currency="EUR">12.50</total>, is an object that stands for one value.

import type { Plan } from "../../factory/internal.js";
import { isElement } from "../../xmlio/tree.js";
import { textOfElement } from "./held-text.js";
import { type Cell, isCollection, isVisible, type Node, type SheetModel } from "./model.js";
import { textOf } from "./values.js";

/** The attributes that are shown after the value, as `currencyID` and `unitCode` are. */
const UNIT = /^(currency|unit|uom)(s|id|code)?$/i;

function hasSimpleContent({ text, children }: Plan): boolean {
  return text !== undefined && children.length === 0;
}

/** The cell of an object's value, if it has simple content and its descriptor shows that. */
export function contentCell(model: SheetModel, node: Node): Cell | undefined {
  const plan = node.item?.plan;
  const cell = plan?.text && hasSimpleContent(plan) ? model.cell(node, plan.text.property) : undefined;
  return cell && isVisible(cell) ? cell : undefined;
}

/** Whether a property that is absent would have simple content. */
export function awaitsContent(cell: Cell): boolean {
  const [slot, other] = cell.field?.slots ?? [];
  const isAbsent = cell.value === undefined && !cell.collection && !isCollection(cell);
  const plan = isAbsent && slot && !other ? (slot.plan.variants?.fallback?.plan ?? slot.plan) : undefined;
  return plan?.type.kind === "object" && hasSimpleContent(plan);
}

/** The unit of an object with simple content, such as "EUR", or else "". */
export function unitOf(model: SheetModel, node: Node): string {
  if (isElement(node.object))
    return Object.entries(node.object.attributes).find(([name]) => UNIT.test(name))?.[1] ?? "";
  const field = node.item?.plan.attributes.find(({ name }) => UNIT.test(name?.local ?? ""));
  const cell = field && model.cell(node, field.property);
  return cell ? textOf(model, cell) : "";
}

/** What an object with simple content says, such as "12.50 EUR". Undefined for any other, and where it has no value. */
export function summaryOf(model: SheetModel, node: Node): string | undefined {
  const content = contentCell(model, node);
  const text = (content ? textOf(model, content) : node.cell && textOfElement(model, node.cell)?.text)?.trim();
  return text ? `${text} ${unitOf(model, node)}`.trimEnd() : undefined;
}
