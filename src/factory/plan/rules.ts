// The rules that objects must meet, and their wording. Reading, writing and `check` all apply them.

import { quote } from "../../errors/wording.js";
import type { FieldPlan } from "./plan.js";

export function describeField(field: FieldPlan): string {
  if (field.name) return `the attribute "${field.name.qualified}"`;
  if (field.kind === "lookup") return `an enclosing "${field.definition.name}"`;
  if (field.kind === "text") return "text";
  return field.slots.length > 4
    ? `an element for "${field.property}"`
    : field.slots.map((slot) => `<${slot.label}>`).join(" or ");
}

export function missingValue(element: string, field: FieldPlan): string {
  return `<${element}> needs ${describeField(field)}.`;
}

/** What is wrong with a list that has `count` items, if anything. */
export function wrongCount(element: string, field: FieldPlan, count: number): string | undefined {
  const { required, min = required ? 1 : 0, max = Number.POSITIVE_INFINITY } = field.definition;
  if (count >= min && count <= max) return undefined;
  const bound = count < min ? `at least ${min}` : `at most ${max}`;
  return `<${element}> takes ${bound} of ${describeField(field)}, but has ${count}.`;
}

export function repeatedKey(field: Pick<FieldPlan, "property">, key: string): string {
  return `Another element has the ${field.property} ${quote(key)} too.`;
}

/** For a value that converts, and breaks a rule of its codec. */
export function forbiddenValue(text: string, rule: string): string {
  return `${quote(text)} is not allowed. ${rule}`;
}
