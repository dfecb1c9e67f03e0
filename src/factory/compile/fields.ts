import type { FieldPlan, Plan } from "../plan/plan.js";
import { literal } from "./generation.js";

/** With more fields than this, it is cheaper to go through what an object has than through what it could have. */
const WIDE = 6;

/** Code for a property of the object `o`. */
export function member({ property }: FieldPlan): string {
  return `o[${literal(property)}]`;
}

/** Whether a plain `o[name]` gives each of a type's values, as it does not for a name such as "constructor". */
export function hasPlainFields(plan: Plan): boolean {
  return [...plan.fields.values()].every((field) => !field.shadows);
}

/** Code that reads each field of `o` once, into the variable that `variable` names. */
export function loadFields(plan: Plan): { code: string; variable: (field: FieldPlan) => string } {
  const fields = [...plan.fields.values()].filter(({ kind }) => kind !== "lookup");
  const variable = (field: FieldPlan): string => `f${fields.indexOf(field)}`;
  const declared = fields.length > 0 ? `let ${fields.map(variable).join(", ")};` : "";
  const each = fields.map((field) => `${variable(field)} = ${member(field)};`).join("");
  if (fields.length <= WIDE || plan.class) return { code: declared + each, variable };
  const cases = fields.map((field) => `case ${literal(field.property)}: ${variable(field)} = value; break;`);
  const code = `${declared}
    if (Object.getPrototypeOf(o) !== Object.prototype) { ${each} }
    else for (const key in o) { const value = o[key]; switch (key) { ${cases.join("")} } }`;
  return { code, variable };
}
