// What a field allows: how often it occurs, when its default is left out, and whether it can be null. Reading, writing,
// `check` and the sheet all ask here, so they cannot disagree.

import type { ErrorCode } from "../../errors/codes.js";
import { PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { quote } from "../../errors/wording.js";
import { fingerprintOf } from "../../iterators/fingerprint.js";
import { defaultOf } from "../mapping/inheritance.js";
import type { Formatting } from "./formatting.js";
import type { Bag, FieldPlan, Plan, Slot } from "./plan.js";

export interface Fault {
  code: ErrorCode;
  message: string;
}

/** What an error of the user's code says. One of ours keeps its code. */
export function faultOf(error: unknown): Fault {
  return {
    code: error instanceof PropbindError ? (error.code as ErrorCode) : "invalid-value",
    message: reasonOf(error),
  };
}

/** Whether null is a text of the slot's codec, as `<a/>` is for `x.emptyAs`, and so needs no `xsi:nil`. */
export function hasNullText({ type, plan, nullable }: Slot): boolean {
  return !nullable && type.kind === "codec" && (plan.text as FieldPlan).nullHasText();
}

/** Whether the XML can say that a field is null. Where it cannot, null is written as absence. */
export function takesNull(field: FieldPlan): boolean {
  return (
    field.nullHasText() || field.slots.some((slot) => slot.nullable || slot.type.kind === "null" || hasNullText(slot))
  );
}

/** How many attributes, texts or elements the value of a field is written as. */
export function countOf(field: FieldPlan, value: unknown): number {
  if (!field.repeated) return Number(value !== undefined && (value !== null || takesNull(field)));
  return lengthOf(value) ?? 0;
}

function lengthOf(value: unknown): number | undefined {
  return value instanceof Map || value instanceof Set ? value.size : (value as unknown[] | null | undefined)?.length;
}

/** The field that holds a property's items. For `<lines><line/></lines>` it is that of `<line>`, inside the wrapper. */
export function unwrapped(field: FieldPlan): FieldPlan {
  const isWrapped = field.kind === "element" && field.definition.type?.kind === "wrapper";
  return isWrapped ? (field.slots[0].plan.fields.get("value") as FieldPlan) : field;
}

export function allowsCount({ min, max }: FieldPlan, count: number): boolean {
  return count >= min && count <= max;
}

/** What is wrong with an element in which a field occurs `count` times, if anything. */
export function occurrenceFault(element: string, field: FieldPlan, count: number): Fault | undefined {
  if (allowsCount(field, count)) return undefined;
  if (!field.repeated) return { code: "missing-value", message: `<${element}> needs ${describeField(field)}.` };
  const bound = count < field.min ? `at least ${field.min}` : `at most ${field.max}`;
  return { code: "wrong-count", message: `<${element}> takes ${bound} of ${describeField(field)}, but has ${count}.` };
}

/** What the `checks` of a type find wrong with an object. */
export function checkFaults(element: string, { checks }: Plan, object: Bag): Fault[] {
  const faults: Fault[] = [];
  for (const check of checks) {
    const [reason, { code = "failed-check" }] = [check(object), check as Partial<Fault>];
    if (reason !== undefined) faults.push({ code, message: `In <${element}>: ${reason}` });
  }
  return faults;
}

export function isDefault(field: FieldPlan, value: unknown): boolean {
  const fallback = field.definition.default;
  if (typeof fallback !== "object" || typeof value !== "object") return field.hasDefault && Object.is(value, fallback);
  return lengthOf(value) === lengthOf(fallback) && fingerprintOf(value) === fingerprintOf(fallback);
}

/** Whether a value is left out of the XML: it is the default of an optional field, and the file did not have it. */
export function isImplied(field: FieldPlan, value: unknown, formatting?: Formatting): boolean {
  return field.hasDefault && field.min === 0 && !formatting?.isExplicit(field) && isDefault(field, value);
}

/** The value that a field is written with. A required field that is left unset gets its default. */
export function writtenValue(field: FieldPlan, object: Bag): unknown {
  const value = field.get(object);
  return value === undefined && field.hasDefault && field.min > 0 ? defaultOf(field.definition) : value;
}

export function describeField(field: FieldPlan): string {
  if (field.name) return `the attribute "${field.name.qualified}"`;
  if (field.kind === "lookup") return `an enclosing "${field.definition.name}"`;
  if (field.kind === "text") return "text";
  return field.slots.length > 4
    ? `an element for "${field.property}"`
    : field.slots.map((slot) => `<${slot.label}>`).join(" or ");
}

export function repeatedKey(field: Pick<FieldPlan, "property">, key: string): string {
  return `Another element has the ${field.property} ${quote(key)} too.`;
}

/** The message for a value that converts and breaks a rule of its codec, as `zip="123"` breaks a pattern. */
export function forbiddenValue(text: string, rule: string): string {
  return `${quote(text)} is not allowed. ${rule}`;
}
