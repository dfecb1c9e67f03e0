// Expressions as TypeScript. Text from a schema or a sample enters the code only through `literal` and `docComment`.

import { Call, Declared, Entries, type Expression, Lazy, Pending } from "../schema/mapping/expression.js";
import { literal } from "../schema/mapping/type-text.js";
import { Pattern } from "../schema/pattern/pattern.js";

export function propertyName(name: string): string {
  if (name === "__proto__") return `[${literal(name)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literal(name);
}

/** `Infinity` and `NaN` may be the names of types, and `Number` may not. */
function numberCode(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  return Number.isNaN(value) ? "Number.NaN" : `Number.${value > 0 ? "POSITIVE" : "NEGATIVE"}_INFINITY`;
}

export function codeOf(expression: Expression): string {
  if (typeof expression === "string") return literal(expression);
  if (typeof expression === "number") return numberCode(expression);
  if (typeof expression === "bigint") return `${expression}n`;
  if (typeof expression === "boolean" || expression instanceof RegExp) return String(expression);
  if (expression instanceof Pattern) return String(expression.toRegExp());
  if (expression instanceof Declared) return expression.name;
  if (expression instanceof Pending) return codeOf(expression.settled());
  if (expression instanceof Call) {
    const { on, name, args } = expression;
    return `${on === undefined ? "x" : codeOf(on)}.${name}${args ? `(${args.map(codeOf).join(", ")})` : ""}`;
  }
  if (expression instanceof Lazy)
    return expression.value instanceof Entries
      ? `() => (${codeOf(expression.value)})`
      : `() => ${codeOf(expression.value)}`;
  if (Array.isArray(expression)) return `[${expression.map(codeOf).join(", ")}]`;
  const pair = ([key, value]: readonly [string, Expression]): string => `${propertyName(key)}: ${codeOf(value)}`;
  if (!(expression instanceof Entries)) return `{ ${Object.entries(expression).map(pair).join(", ")} }`;
  return expression.entries.length === 0
    ? "{}"
    : `{\n${expression.entries.map((entry) => `  ${pair(entry)},\n`).join("")}}`;
}

export function docComment(text: string | undefined, indent: string): string {
  if (!text) return "";
  const lines =
    text
      .replaceAll("*/", "*\\/")
      .replace(/\s/g, " ")
      .match(/\S.{0,108}(?= |$)|\S+/g) ?? [];
  return lines.length === 1
    ? `${indent}/** ${lines[0]} */\n`
    : `${indent}/**\n${lines.map((line) => `${indent} * ${line}\n`).join("")}${indent} */\n`;
}
