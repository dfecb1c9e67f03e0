import { quote } from "../../errors/wording.js";
import { refill } from "../../iterators/members.js";
import { defaultOf } from "../mapping/inheritance.js";
import { type Formatting, formattingOf } from "../plan/formatting.js";
import { pathOf } from "../plan/path.js";
import type { Bag, FieldPlan } from "../plan/plan.js";
import { checkFaults, occurrenceFault, repeatedKey } from "../plan/rules.js";
import type { Context } from "./context.js";
import type { Frame } from "./frame.js";
import { Target } from "./key-scope.js";

/** Gives absent fields their defaults, and reports those that are required or whose count is wrong. */
export function completeFields({ reporter }: Context, frame: Frame): void {
  const bag = frame.bag as Bag;
  const { plan, name, nil, start } = frame;
  for (const { code, message } of nil ? [] : checkFaults(name.qualified, plan, bag))
    reporter.report(code, "error", message, start, pathOf(frame));
  for (const field of plan.watched) {
    if (nil && field.kind !== "attribute") continue;
    const count = frame.countOf(field);
    if (count === 0 && field.hasDefault) bag[field.property] = defaultOf(field.definition);
    const fault = occurrenceFault(name.qualified, field, count);
    if (!fault) continue;
    const formatting = frame.ensureFormatting();
    formatting.miscounted = [...(formatting.miscounted ?? []), field.property];
    reporter.report(fault.code, "error", fault.message, start, pathOf(frame, field.property));
  }
}

export function registerKey({ links, reporter }: Context, frame: Frame, field: FieldPlan, object: Bag): void {
  const key = field.textOf(frame.bag as Bag);
  if (key === undefined) return;
  const { space, unique } = field.definition.key as { space: string | object; unique: boolean };
  if (links.register(space, new Target(key, object, frame.plan), frame.scope, frame.inner?.region) || !unique) return;
  const message = repeatedKey(field, key);
  reporter.report("duplicate-key", "error", message, frame.start, pathOf(frame, field.property));
}

export function addPart(formatting: Formatting, field: FieldPlan, index: number, bag: Bag): void {
  formatting.parts ??= new Map();
  const parts = formatting.parts.get(field.property) ?? [];
  if (parts.push({ index, count: 0, bag }) === 1) formatting.parts.set(field.property, parts);
}

/** Notes with each part how long its list has become. */
export function countParts({ parts }: Formatting, bag: Bag): void {
  for (const [property, own] of parts ?? [])
    for (const part of own) part.count = (bag[property] as unknown[] | null)?.length ?? 0;
}

/** Turns the entries that were gathered for a map into the map. Of entries with one key, the first counts. */
export function completeMap({ links, reporter, origins }: Context, frame: Frame, field: FieldPlan): void {
  const bag = frame.bag as Bag;
  const { key, value } = field.definition.entry as { key: string; value?: string };
  const entries = new Map<unknown, Bag>();
  const spares = new Set<unknown>();
  for (const entry of field.get(bag) as Bag[]) {
    const taken = entries.has(entry[key]);
    const usable = entry[key] !== undefined && !taken;
    if (!usable || (value !== undefined && formattingOf(entry)?.content)) frame.ensureContent();
    if (!usable || value !== undefined) addPart(frame.ensureFormatting(), field, usable ? entries.size : -1, entry);
    if (usable) entries.set(entry[key], entry);
    else {
      spares.add(entry);
      const message = taken ? `Two entries have the key ${quote(String(entry[key]))}.` : "An entry has no key.";
      reporter.report(
        taken ? "duplicate-key" : "missing-value",
        "error",
        message,
        frame.start,
        pathOf(frame, field.property),
      );
    }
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

/** Turns the items that were gathered for a set into the set. */
export function completeSet({ links, reporter }: Context, frame: Frame, { property }: FieldPlan): void {
  const bag = frame.bag as Bag;
  const items = bag[property] as unknown[];
  const set = new Set(items);
  bag[property] = set;
  if (set.size < items.length)
    reporter.report(
      "duplicate-key",
      "error",
      "A value stands twice in this set.",
      frame.start,
      pathOf(frame, property),
    );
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
