// Where a path's steps start. The engine evaluates paths; this only cuts one, to create its last step or to explain it.

import { PropbindError } from "../../errors/propbind-error.js";
import { alternatives, quote } from "../../errors/wording.js";
import { ATTRIBUTE, TreeNode } from "./nodes.js";
import type { Query } from "./query.js";
import { tokensOf } from "./tokens.js";

/** One step, and the path up to it. */
export interface LocationStep {
  /** With the "/" or "//" before the step. */
  before: string;
  text: string;
}

/** No steps for an expression that is more than a path, such as a union. */
export function stepsOf(expression: string): LocationStep[] {
  const path = expression.trim();
  const steps: LocationStep[] = [];
  let depth = 0;
  let start = 0;
  for (const { kind, text, start: index } of [...tokensOf(path), { kind: "symbol", text: "/", start: path.length }]) {
    const isSymbol = kind === "symbol";
    if (isSymbol && /^[[({]$/.test(text)) depth++;
    else if (isSymbol && /^[\])}]$/.test(text)) depth--;
    else if (depth > 0) continue;
    else if (isSymbol && text[0] === "/") {
      if (index > start) steps.push({ before: path.slice(0, start), text: path.slice(start, index) });
      start = index + text.length;
    } else if (kind === "operator" || (isSymbol && !/^(?:[@$]|::|\.\.?)$/.test(text))) return [];
  }
  return steps;
}

/** The error for a path that has no match. It names the first step that finds nothing, and what is there instead. */
export function noMatch(query: Query, path: string): PropbindError {
  const step = stepsOf(path).find(({ before, text }) => query.evaluate(before + text).length === 0);
  return new PropbindError("path-not-found", `Nothing matches ${path}.${step ? hintFor(query, step) : ""}`);
}

function hintFor(query: Query, { before, text }: LocationStep): string {
  if (/^\s*[($]/.test(text)) return "";
  const [, name, predicates] = /^([^[]*)(.*)$/s.exec(text) as RegExpExecArray;
  const named = query.nodes(before + name);
  if (named.length === 0) {
    const others = /^@?[^(:@]+(:[^(:]+)?$/.test(name) ? query.nodes(`${before}${name[0] === "@" ? "@*" : "*"}`) : [];
    const names = others.map(({ nodeName, nodeType }) => (nodeType === ATTRIBUTE ? `@${nodeName}` : nodeName));
    return ` There is no ${quote(name)} there.${alternatives(name, names)}`;
  }
  const [, operand, , wanted] = /^\[\s*([\w@.:/-]+)\s*=\s*(["'])(.*?)\2\s*\]/s.exec(predicates) ?? [];
  if (operand === undefined)
    return ` ${before}${name} has ${named.length} ${named.length === 1 ? "match" : "matches"}.`;
  const values = query.nodes(`${before}${name}/${operand}`).map(({ value }) => value);
  return ` No ${name} has ${operand} = ${quote(wanted)}.${alternatives(wanted, values)}`;
}

export function severalMatches(path: string, nodes: readonly unknown[]): PropbindError {
  const shown = nodes
    .slice(0, 10)
    .map((node) => (node instanceof TreeNode ? node.path : quote(String(node))))
    .join(", ");
  const more = nodes.length > 10 ? ` and ${nodes.length - 10} more` : "";
  return new PropbindError(
    "ambiguous-path",
    `The path ${path} has ${nodes.length} matches: ${shown}${more}. Name one, or take all.`,
  );
}
