// Maps and sets are gathered as lists, and become what they are at the end of the element that has them.

import { quote } from "../../errors/wording.js";
import { refill } from "../../iterators/members.js";
import { formattingOf } from "../plan/formatting.js";
import type { Bag, FieldPlan } from "../plan/plan.js";
import type { Frame } from "./frame.js";

/** Of the entries that have one key, as `<entry key="a"/><entry key="a"/>` do, the first counts. */
export function completeMap(frame: Frame, field: FieldPlan): void {
  const { links, origins } = frame.context;
  const bag = frame.bag as Bag;
  const { key, value } = field.definition.entry as { key: string; value?: string };
  const entries = new Map<unknown, Bag>();
  const spares = new Set<unknown>();
  for (const entry of field.get(bag) as Bag[]) {
    const taken = entries.has(entry[key]);
    const usable = entry[key] !== undefined && !taken;
    if (!usable || (value !== undefined && formattingOf(entry)?.content)) frame.ensureContent();
    if (!usable || value !== undefined) frame.ensureFormatting().addPart(field, usable ? entries.size : -1, entry);
    if (usable) entries.set(entry[key], entry);
    else spares.add(entry);
    if (taken) frame.report("duplicate-key", `Two entries have the key ${quote(String(entry[key]))}.`, field.property);
    else if (!usable) frame.report("missing-value", "An entry has no key.", field.property);
  }
  for (const child of origins && spares.size > 0 ? origins.outline.children(frame.ordinal) : [])
    if (origins && spares.has(origins.owners[child])) origins.roles[child] = "surplus";
  const map = new Map<unknown, unknown>();
  const fill = (): void => {
    map.clear();
    for (const entry of entries.values()) map.set(entry[key], value === undefined ? entry : entry[value]);
  };
  fill();
  if (links.count > 0) links.afterwards(fill);
  bag[field.property] = map;
}

export function completeSet(frame: Frame, { property }: FieldPlan): void {
  const { links } = frame.context;
  const bag = frame.bag as Bag;
  const items = bag[property] as unknown[];
  const set = new Set(items);
  bag[property] = set;
  if (set.size < items.length) frame.report("duplicate-key", "A value stands twice in this set.", property);
  if (links.count === 0) return;
  // References are resolved by their places in the list.
  links.beforehand(() => {
    bag[property] = items;
  });
  links.afterwards(() => {
    refill(set, items);
    bag[property] = set;
  });
}
