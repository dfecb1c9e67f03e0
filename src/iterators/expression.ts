// The operators of Java's expression language, as in `amount > 100 and not empty customer.name`. jPDL's conditions and those of
// a `Prop.xml` are written in it. An expression is parsed into closures, and is never evaluated as code.

import jsep from "jsep";
import { PropbindError } from "../errors/propbind-error.js";
import { quote } from "../errors/wording.js";
import { getMember, isContainer, keysOf } from "./members.js";

export type Lookup = (name: string) => unknown;
export type Expression = (lookUp: Lookup) => unknown;

/** Says which values count as true for `and`, `or`, `not` and `?:`. */
export type Truth = (value: unknown) => boolean;

/** The expression language's words for operators. jsep's own table is global, so it is left as it is. */
const WORDS: Record<string, string> = {
  and: "&&",
  or: "||",
  not: "!",
  eq: "==",
  ne: "!=",
  lt: "<",
  gt: ">",
  le: "<=",
  ge: ">=",
  div: "/",
  mod: "%",
  empty: "~",
  void: "null",
};
const STRING_OR_WORD = new RegExp(
  String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?<![\w.$])(${Object.keys(WORDS).join("|")})(?![\w$])`,
  "g",
);

export function isTrue(value: unknown): boolean {
  return value === true || (typeof value === "string" && value.trim().toLowerCase() === "true");
}

function toNumber(value: unknown): number {
  const number = Number(value);
  if (typeof value === "string" && (Number.isNaN(number) || /^\s*0[box]/i.test(value)))
    throw new PropbindError("invalid-value", `The text ${quote(value)} is used as a number, and is none.`);
  return number;
}

/** As in Java's expression language, text beside a number or a boolean is read as one. */
function comparable(a: unknown, b: unknown): [number, number] {
  const has = (type: string): boolean => typeof a === type || typeof b === type;
  if (has("boolean")) return [Number(isTrue(a)), Number(isTrue(b))];
  const plain = (value: unknown): unknown => (value instanceof Date ? value.getTime() : value);
  return (
    has("number") || has("bigint")
      ? [a, b].map((value) => (typeof value === "bigint" ? value : toNumber(value)))
      : [a, b].map(plain)
  ) as [number, number];
}

function order(a: unknown, b: unknown): number {
  if (a === null || b === null) return a === b ? 0 : Number.NaN;
  const [left, right] = comparable(a, b);
  if (typeof left === "object") return left === right ? 0 : Number.NaN;
  return left < right ? -1 : left > right ? 1 : left <= right ? 0 : Number.NaN;
}

const BINARY = new Map<string, (a: unknown, b: unknown) => unknown>([
  ["==", (a, b) => order(a, b) === 0],
  ["!=", (a, b) => order(a, b) !== 0],
  ["===", (a, b) => order(a, b) === 0],
  ["!==", (a, b) => order(a, b) !== 0],
  ["<", (a, b) => order(a, b) < 0],
  [">", (a, b) => order(a, b) > 0],
  ["<=", (a, b) => order(a, b) <= 0],
  [">=", (a, b) => order(a, b) >= 0],
  ["+", (a, b) => toNumber(a) + toNumber(b)],
  ["-", (a, b) => toNumber(a) - toNumber(b)],
  ["*", (a, b) => toNumber(a) * toNumber(b)],
  ["/", (a, b) => toNumber(a) / toNumber(b)],
  ["%", (a, b) => toNumber(a) % toNumber(b)],
]);

const UNARY = new Map<string, (value: unknown) => unknown>([
  ["-", (value) => -toNumber(value)],
  [
    "~",
    (value) =>
      value === null ||
      value === "" ||
      (isContainer(value) && (value instanceof Set ? value.size : keysOf(value).length) === 0),
  ],
]);

/** Only data is reached: there are no calls, and no prototypes. */
function compileNode(expression: jsep.Expression, names: Set<string>, holds: Truth): Expression {
  const compile = (inner: jsep.Expression): Expression => compileNode(inner, names, holds);
  const node = expression as jsep.CoreExpression;
  if (node.type === "Literal") return () => node.value;
  if (node.type === "Identifier") {
    names.add(node.name);
    return (lookUp) => lookUp(node.name) ?? null;
  }
  if (node.type === "MemberExpression") {
    const object = compile(node.object);
    const key: Expression = node.computed ? compile(node.property) : () => node.property.name;
    return (lookUp) => {
      const holder = object(lookUp);
      return (isContainer(holder) ? getMember(holder, String(key(lookUp))) : undefined) ?? null;
    };
  }
  if (node.type === "ConditionalExpression") {
    const [test, yes, no] = [node.test, node.consequent, node.alternate].map(compile);
    return (lookUp) => (holds(test(lookUp)) ? yes : no)(lookUp);
  }
  if (node.type === "BinaryExpression" && (node.operator === "&&" || node.operator === "||")) {
    // The second operand may be an error where the first has settled the matter.
    const [left, right, settles] = [compile(node.left), compile(node.right), node.operator === "||"];
    return (lookUp) => (holds(left(lookUp)) === settles ? settles : holds(right(lookUp)));
  }
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const operand = compile(node.argument);
    return (lookUp) => !holds(operand(lookUp));
  }
  const operate =
    node.type === "UnaryExpression"
      ? UNARY.get(node.operator)
      : node.type === "BinaryExpression"
        ? BINARY.get(node.operator)
        : undefined;
  if (!operate) throw new Error("Only variables, their properties, literals and operators are allowed");
  const operands = (node.type === "UnaryExpression" ? [node.argument] : [node.left, node.right]) as jsep.Expression[];
  const [first, second] = operands.map(compile);
  return (lookUp) => operate(first(lookUp), second?.(lookUp));
}

/** It throws at a syntax error, and at anything but names, literals and operators. `names` gets the names that it reads. */
export function parseExpression(text: string, names: Set<string>, holds: Truth): Expression {
  return compileNode(jsep(text.replace(STRING_OR_WORD, (found, word) => (word ? WORDS[word] : found))), names, holds);
}
