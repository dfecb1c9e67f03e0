import type { XmlName } from "../../xmlio/write/xml-name.js";
import { type LayoutEntry, Leftover } from "../plan/formatting.js";
import type { Item } from "../plan/item.js";
import { FieldPlan } from "../plan/plan.js";
import { isImplied, writtenValue } from "../plan/rules.js";

/** A child of an element. A string is its own text, or text in its mixed content. */
export type Child<T = Item> = T | Leftover | string;

/** Adds the children that a field's value stands for. */
export type AddChildren<T> = (item: Item, field: FieldPlan, value: unknown, into: Child<T>[]) => void;

export const addItems: AddChildren<Item> = (item, field, value, into) => item.itemsOf(field, value, into);

function addField<T>(item: Item, field: FieldPlan, add: AddChildren<T>, into: Child<T>[]): void {
  const value = writtenValue(field, item.object);
  if (value === undefined) return;
  const isEmpty = field.repeated
    ? Array.isArray(value) && value.length === 0
    : isImplied(field, value, item.formatting);
  if (!isEmpty) add(item, field, value, into);
}

/** An item's content in the order in which to write it: as it was read where that is known, else as the mapping has it. */
export function contentOf<T>(item: Item, value: string | XmlName | undefined, add: AddChildren<T>): Child<T>[] {
  // A qualified name is left to the caller, since its prefix is known only after the start tag.
  const text = typeof value === "string" ? value : "";
  const layout = item.formatting?.layout;
  if (layout) return arranged(item, layout, text, add);
  const content: Child<T>[] = text ? [text] : [];
  for (const field of item.plan.children) addField(item, field, add, content);
  return content;
}

function arranged<T>(item: Item, layout: LayoutEntry[], text: string, add: AddChildren<T>): Child<T>[] {
  const { children: fields, fields: byProperty } = item.plan;
  const queues = fields.map((field) => {
    const items: Child<T>[] = [];
    addField(item, field, add, items);
    return { items, taken: 0, places: 0, hadValue: false };
  });
  // The layout may come from another type, if the object has changed its own.
  const ranks = layout.map((entry) => {
    const field = entry instanceof Leftover ? entry.field : entry;
    const own = field instanceof FieldPlan ? byProperty.get(field.property) : undefined;
    if (!own || own.slots.length === 0) return -1;
    queues[own.rank].places++;
    queues[own.rank].hadValue ||= entry instanceof FieldPlan;
    return own.rank;
  });
  const survives = ({ surplus }: Leftover, rank: number): boolean => {
    if (rank < 0 || fields[rank].repeated) return true;
    if (surplus) return fields[rank].get(item.object) !== undefined;
    // A new value takes the place of one that did not convert.
    return queues[rank].hadValue || queues[rank].items.length === 0;
  };

  const splitsText = text === item.formatting?.text;
  const content: Child<T>[] = text !== "" && !splitsText ? [text] : [];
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
      if (entry > textTaken && splitsText) content.push(text.slice(textTaken, entry));
      textTaken = Math.max(textTaken, entry);
    } else if (entry instanceof Leftover && survives(entry, rank)) content.push(entry);
    if (rank < 0) return;
    const isLast = --queues[rank].places === 0;
    if (isLast || entry instanceof FieldPlan) take(rank, isLast);
  });
  takeNewFields(fields.length);
  if (textTaken < text.length) content.push(text.slice(textTaken));
  return content;
}
