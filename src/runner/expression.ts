import jsep from "jsep";
import { PropbindError, reasonOf } from "../errors/propbind-error.js";
import { quote } from "../errors/wording.js";
import { getMember, isContainer, keysOf } from "../iterators/members.js";

export type Lookup = (name: string) => unknown;
export type Expression = (lookUp: Lookup) => unknown;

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
const PLACEHOLDER = /[#$]\{((?:"[^"]*"|'[^']*'|[^}"'])*)\}/;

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
  ["!", (value) => !isTrue(value)],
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
function compileNode(expression: jsep.Expression, names: Set<string>): Expression {
  const compile = (inner: jsep.Expression): Expression => compileNode(inner, names);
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
    return (lookUp) => (isTrue(test(lookUp)) ? yes : no)(lookUp);
  }
  if (node.type === "BinaryExpression" && (node.operator === "&&" || node.operator === "||")) {
    // The second operand may be an error where the first has settled the matter.
    const [left, right, settles] = [compile(node.left), compile(node.right), node.operator === "||"];
    return (lookUp) => (isTrue(left(lookUp)) === settles ? settles : isTrue(right(lookUp)));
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

/** Text with `#{...}` in it. If it is nothing else, its value is the expression's own, and otherwise text. `names` gets those that it reads. */
export function compileExpression(text: string, names = new Set<string>()): Expression {
  try {
    const parts = text
      .trim()
      .split(PLACEHOLDER)
      .map((part, index): Expression => {
        if (index % 2 === 1)
          return compileNode(jsep(part.replace(STRING_OR_WORD, (found, word) => (word ? WORDS[word] : found))), names);
        if (/[#$]\{/.test(part)) throw new Error('A "}" is missing');
        return () => part;
      });
    const isWhole = text.trim().replace(PLACEHOLDER, "") === "" && parts.length === 3;
    return isWhole ? parts[1] : (lookUp) => parts.map((part) => part(lookUp) ?? "").join("");
  } catch (error) {
    throw new PropbindError("unsupported", `The expression ${text.trim()} cannot be run: ${reasonOf(error)}.`);
  }
}
