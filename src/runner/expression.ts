import { PropbindError, reasonOf } from "../errors/propbind-error.js";
import { type Expression, isTrue, parseExpression } from "../iterators/expression.js";

const PLACEHOLDER = /[#$]\{((?:"[^"]*"|'[^']*'|[^}"'])*)\}/;

/** Text with `#{...}` in it. If it is nothing else, its value is the expression's own, and otherwise text. `names` gets those that it reads. */
export function compileExpression(text: string, names = new Set<string>()): Expression {
  try {
    const parts = text
      .trim()
      .split(PLACEHOLDER)
      .map((part, index): Expression => {
        if (index % 2 === 1) return parseExpression(part, names, isTrue);
        if (/[#$]\{/.test(part)) throw new Error('A "}" is missing');
        return () => part;
      });
    const isWhole = text.trim().replace(PLACEHOLDER, "") === "" && parts.length === 3;
    return isWhole ? parts[1] : (lookUp) => parts.map((part) => part(lookUp) ?? "").join("");
  } catch (error) {
    throw new PropbindError("unsupported", `The expression ${text.trim()} cannot be run: ${reasonOf(error)}.`);
  }
}
