// The pieces of generated code. Text from a schema enters them only through `literal` and `docComment`.

import { literal } from "../factory/compile/generation.js";

export { literal };

/** An expression that makes a type of the builder, and the TypeScript type of its values. */
export interface Value {
  code: string;
  type: string;
  /** "object" values carry their tag in a choice, "tree" values need none, and "simple" ones are boxed. */
  shape: "simple" | "object" | "tree";
}

export interface Member {
  property: string;
  code: string;
  type: string;
  optional: boolean;
  doc?: string;
}

export type Declaration =
  | { kind: "codec" | "choice" | "variants"; name: string; code: string; type: string; doc?: string }
  | { kind: "object"; name: string; base?: string; options: string[]; members: Member[]; doc?: string };

export const TREE: Value = { code: "x.any", type: "XmlElement", shape: "tree" };

export function propertyName(name: string): string {
  if (name === "__proto__") return `[${literal(name)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literal(name);
}

export function arrayOf(type: string): string {
  return /^[\w[\]]+$/.test(type) ? `${type}[]` : `(${type})[]`;
}

/** `{ a: 1, b: 2 }` of the entries that have a value, or undefined if none has. */
export function objectLiteral(entries: Record<string, string | number | boolean | undefined>): string | undefined {
  const set = Object.entries(entries).filter(([, value]) => value !== undefined && value !== false);
  return set.length > 0 ? `{ ${set.map(([key, value]) => `${propertyName(key)}: ${value}`).join(", ")} }` : undefined;
}

export function call(name: string, ...args: (string | undefined)[]): string {
  return `${name}(${args.filter((arg) => arg !== undefined).join(", ")})`;
}

/** `{ key: value }` with one entry a line. */
export function recordLines(entries: [key: string, code: string][]): string {
  return entries.length === 0
    ? "{}"
    : `{\n${entries.map(([key, code]) => `  ${propertyName(key)}: ${code},\n`).join("")}}`;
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
