import { quote } from "../../errors/wording.js";
import type { Bag, FieldPlan } from "../plan/field-plan.js";
import { defaultOf } from "../plan/inheritance.js";
import { pathOf } from "../plan/item.js";
import type { Context } from "./context.js";
import type { Frame } from "./frame.js";

export function describeField(field: FieldPlan): string {
  if (field.name) return `the attribute "${field.name.qualified}"`;
  if (field.kind === "lookup") return `an enclosing "${field.definition.name}"`;
  if (field.kind === "text") return "text";
  return field.slots.length > 4
    ? `an element for "${field.property}"`
    : field.slots.map((slot) => `<${slot.label}>`).join(" or ");
}

/** Gives absent fields their defaults, and reports those that are required or whose count is wrong. */
export function completeFields({ reporter }: Context, frame: Frame): void {
  const bag = frame.bag as Bag;
  for (const check of frame.plan.checks) {
    const fault = check(bag);
    if (fault !== undefined)
      reporter.report("wrong-count", "error", `In <${frame.name.qualified}>: ${fault}`, frame.start, pathOf(frame));
  }
  for (const field of frame.plan.watched) {
    const { definition, property } = field;
    if (field.repeated) {
      const count = (field.get(bag) as unknown[]).length + frame.diverted;
      const { min = definition.required ? 1 : 0, max = Number.POSITIVE_INFINITY } = definition;
      if (count >= min && count <= max) continue;
      const message = `<${frame.name.qualified}> takes ${count < min ? `at least ${min}` : `at most ${max}`} of ${describeField(field)}, but has ${count}.`;
      reporter.report("wrong-count", "error", message, frame.start, pathOf(frame, property));
    } else if ((frame.seen & field.bit) === 0 && (field.bit !== 0 || field.get(bag) === undefined)) {
      if (definition.default !== undefined) bag[property] = defaultOf(definition);
      if (!definition.required) continue;
      const extras = frame.ensureExtras();
      extras.missing = [...(extras.missing ?? []), property];
      const message = `<${frame.name.qualified}> needs ${describeField(field)}.`;
      reporter.report("missing-value", "error", message, frame.start, pathOf(frame, property));
    }
  }
}

export function registerKey({ links, reporter }: Context, frame: Frame, field: FieldPlan, object: Bag): void {
  const key = field.textOf(frame.bag as Bag);
  if (key === undefined) return;
  const { space, unique } = field.definition.key as { space: string | object; unique: boolean };
  if (links.register(space, key, { object, plan: frame.plan, inner: frame.inner }, frame.scope) || !unique) return;
  const message = `Another element has the ${field.property} ${quote(key)} too.`;
  reporter.report("duplicate-key", "error", message, frame.start, pathOf(frame, field.property));
}

export function addPart(frame: Frame, field: FieldPlan, index: number, bag: Bag, isContent: boolean): void {
  const extras = isContent ? frame.ensureContent() : frame.ensureExtras();
  extras.parts ??= new Map();
  const parts = extras.parts.get(field.property) ?? [];
  if (parts.push({ index, count: 0, bag }) === 1) extras.parts.set(field.property, parts);
}

/** Turns the entries that were gathered for a map into the map. Of entries with one key, the first counts. */
export function completeMap({ links, reporter }: Context, frame: Frame, field: FieldPlan): void {
  const bag = frame.bag as Bag;
  const { key, value } = field.definition.entry as { key: string; value?: string };
  const entries = new Map<unknown, Bag>();
  for (const entry of field.get(bag) as Bag[]) {
    const taken = entries.has(entry[key]);
    const usable = entry[key] !== undefined && !taken;
    if (!usable || value !== undefined) addPart(frame, field, usable ? entries.size : -1, entry, !usable);
    if (usable) entries.set(entry[key], entry);
    else {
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
  const map = new Map<unknown, unknown>();
  const fill = (): void => {
    map.clear();
    for (const entry of entries.values()) map.set(entry[key], value === undefined ? entry : entry[value]);
  };
  fill();
  if (links.count > 0) links.afterwards(fill);
  bag[field.property] = map;
}
