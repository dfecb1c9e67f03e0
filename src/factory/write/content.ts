import type { XmlElement } from "../../xmlio/tree.js";
import { type LayoutEntry, Reject, snapshotOf } from "../extras.js";
import { FieldPlan } from "../plan/field-plan.js";
import type { Item } from "../plan/item.js";

/** Something that was read and gave no value. */
export class Leftover {
  constructor(readonly node: XmlElement | string) {}
}

/** A string is the element's own text, or text in its mixed content. */
export type Child = Item | Leftover | string;

/** Whether a value is its field's default, in a file that did not spell it out. */
export function isImplied(item: Item, field: FieldPlan, value: unknown): boolean {
  const { default: fallback, required } = field.definition;
  if (fallback === undefined || required || field.bit === 0 || (item.explicit & field.bit) !== 0) return false;
  if (typeof value !== "object" || value === null) return Object.is(value, fallback);
  const size = (collection: unknown): unknown =>
    collection instanceof Map ? collection.size : (collection as unknown[]).length;
  return size(value) === size(fallback) && snapshotOf(value) === snapshotOf(fallback);
}

function addItems(item: Item, field: FieldPlan, asRead: boolean, into: Child[]): void {
  const value = item.get(field, asRead);
  if (
    value === undefined ||
    (field.repeated ? Array.isArray(value) && value.length === 0 : field.bit !== 0 && isImplied(item, field, value))
  )
    return;
  item.itemsOf(field, value, into);
}

/** An item's content in the order in which to write it: as it was read where that is known, else as the mapping has it. */
export function contentOf(item: Item, text: string | undefined, asRead: boolean): Child[] {
  const layout = item.extras?.layout;
  if (layout) return arranged(item, layout, text ?? "", asRead);
  const content: Child[] = text ? [text] : [];
  for (const field of item.plan.children) addItems(item, field, asRead, content);
  return content;
}

function arranged(item: Item, layout: LayoutEntry[], text: string, asRead: boolean): Child[] {
  const { children: fields, fields: byProperty } = item.plan;
  const queues = fields.map((field) => {
    const items: Child[] = [];
    addItems(item, field, asRead, items);
    return { items, taken: 0, places: 0 };
  });
  // The layout may come from another type, if the object has changed its own.
  const rankOf = ({ property }: FieldPlan): number => fields.indexOf(byProperty.get(property) as FieldPlan);
  const ranks = layout.map((entry) =>
    entry instanceof FieldPlan ? rankOf(entry) : entry instanceof Reject ? rankOf(entry.field) : -1,
  );
  for (const rank of ranks) if (rank >= 0) queues[rank].places++;

  const splitsText = text === item.extras?.text;
  const content: Child[] = text !== "" && !splitsText ? [text] : [];
  let textTaken = splitsText ? 0 : text.length;
  let nextNew = 0;
  const take = (rank: number, all: boolean): void => {
    const queue = queues[rank];
    const end = all ? queue.items.length : Math.min(queue.taken + 1, queue.items.length);
    while (queue.taken < end) content.push(queue.items[queue.taken++]);
  };
  const takeNewFields = (before: number): void => {
    for (; nextNew < before; nextNew++) if (queues[nextNew].places === 0) take(nextNew, true);
  };
  layout.forEach((entry, position) => {
    const rank = ranks[position];
    takeNewFields(rank);
    if (typeof entry === "number") {
      if (entry > textTaken) content.push(text.slice(textTaken, entry));
      textTaken = Math.max(textTaken, entry);
    } else if (entry instanceof Reject) {
      if (rank < 0 || fields[rank].repeated || queues[rank].items.length === 0)
        content.push(new Leftover(entry.element));
    } else if (!(entry instanceof FieldPlan)) content.push(new Leftover(entry));
    if (rank < 0) return;
    const isLast = --queues[rank].places === 0;
    if (isLast || entry instanceof FieldPlan) take(rank, isLast);
  });
  takeNewFields(fields.length);
  if (textTaken < text.length) content.push(text.slice(textTaken));
  return content;
}
