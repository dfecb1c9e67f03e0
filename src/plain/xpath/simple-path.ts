// The paths that scripts mostly use, such as `//dependency[artifactId="junit"]/version`. These need no XPath engine.

import { type Token, tokensOf } from "./tokens.js";

export interface SimpleStep {
  /** Whether `//` comes before it. */
  descends: boolean;
  kind: "element" | "attribute" | "text" | "self" | "parent";
  /** For an element or an attribute. Either may be "*", and a name without a prefix has "". */
  prefix: string;
  local: string;
  predicates: Predicate[];
}

export type Condition =
  | { kind: "and" | "or"; parts: Condition[] }
  | { kind: "not"; part: Condition }
  | { kind: "exists"; path: SimpleStep[] }
  | { kind: "compare"; operator: string; path: SimpleStep[]; value: string | number }
  | { kind: "contains" | "starts-with"; path: SimpleStep[]; value: string };

export type Predicate = Condition | { kind: "position"; position: number | "last" };

export interface SimplePath {
  isAbsolute: boolean;
  steps: SimpleStep[];
  /** Whether `count()` is around it. */
  isCounted: boolean;
}

export type Variables = Readonly<Record<string, unknown>>;

/** Thrown to leave a path to the engine. */
export const UNSUPPORTED = Symbol("unsupported");

function unsupported(): never {
  throw UNSUPPORTED;
}

class Parser {
  private at = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly variables: Variables,
  ) {}

  whole(): SimplePath {
    const isCounted = this.call("count");
    const isAbsolute = /^\/\/?$/.test(this.tokens[this.at]?.text ?? "");
    const steps = this.steps(isAbsolute);
    if (isCounted) this.expect(")");
    return this.at === this.tokens.length ? { isAbsolute, steps, isCounted } : unsupported();
  }

  private take(text: string, kind: Token["kind"] = "symbol"): boolean {
    const token = this.tokens[this.at];
    const isNext = token?.text === text && token.kind === kind;
    this.at += Number(isNext);
    return isNext;
  }

  private expect(text: string): true {
    return this.take(text) || unsupported();
  }

  private call(name: string): boolean {
    return this.take(name, "function") && this.expect("(");
  }

  private steps(isAbsolute = false): SimpleStep[] {
    const steps = isAbsolute ? [] : [this.step(false)];
    for (let descends = this.take("//"); descends || this.take("/"); descends = this.take("//"))
      steps.push(this.step(descends));
    return steps;
  }

  private step(descends: boolean): SimpleStep {
    const step: SimpleStep = { descends, kind: "element", prefix: "", local: "", predicates: [] };
    if (this.take(".")) step.kind = "self";
    else if (this.take("..")) step.kind = "parent";
    else if (this.call("text") && this.expect(")")) step.kind = "text";
    else {
      if (this.take("@")) step.kind = "attribute";
      const { kind, text = "" } = this.tokens[this.at++] ?? {};
      if (kind !== step.kind || text.includes("{") || text === "*:*") unsupported();
      const colon = text.indexOf(":");
      [step.prefix, step.local] = [text === "*" ? "*" : text.slice(0, Math.max(colon, 0)), text.slice(colon + 1)];
    }
    if (descends && (step.kind === "self" || step.kind === "parent")) unsupported();
    while (this.take("[")) {
      step.predicates.push(this.predicate());
      this.expect("]");
    }
    return step;
  }

  private predicate(): Predicate {
    if (this.call("last") && this.expect(")")) return { kind: "position", position: "last" };
    const position = this.literal();
    if (position === undefined) return this.joined("or");
    return typeof position === "number" ? { kind: "position", position } : unsupported();
  }

  private joined(kind: "and" | "or"): Condition {
    const parts: Condition[] = [];
    do parts.push(kind === "or" ? this.joined("and") : this.condition());
    while (this.take(kind, "operator"));
    return parts.length === 1 ? parts[0] : { kind, parts };
  }

  private condition(): Condition {
    const isNegated = this.call("not");
    if (isNegated || this.take("(")) {
      const part = this.joined("or");
      this.expect(")");
      // In `(a | b)[1]` and `(a) = "x"`, the parentheses hold more than a condition.
      if (!/^(?:[\])]|and|or)$/.test(this.tokens[this.at]?.text ?? "")) unsupported();
      return isNegated ? { kind: "not", part } : part;
    }
    const kind = (["contains", "starts-with"] as const).find((name) => this.call(name));
    const path = this.steps();
    if (kind) {
      const value = this.expect(",") && this.literal();
      return this.expect(")") && typeof value === "string" ? { kind, path, value } : unsupported();
    }
    const operator = ["=", "!=", "<", "<=", ">", ">="].find((each) => this.take(each));
    if (!operator) return { kind: "exists", path };
    const value = this.literal() ?? unsupported();
    // The order of strings is by code points, which JavaScript's is not.
    return typeof value === "number" || (operator.endsWith("=") && !/[<>]/.test(operator))
      ? { kind: "compare", operator, path, value }
      : unsupported();
  }

  /** A string, a number, or a variable that holds one. */
  private literal(): string | number | undefined {
    if (this.take("$")) {
      const name = this.tokens[this.at++]?.text;
      const value = Object.hasOwn(this.variables, name) ? this.variables[name] : undefined;
      return typeof value === "string" || typeof value === "number" ? value : unsupported();
    }
    const { kind, text = "" } = this.tokens[this.at] ?? {};
    if (kind !== "string" && kind !== "number") return undefined;
    this.at++;
    return kind === "number" ? Number(text) : text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
  }
}

/** Undefined for any other XPath, and for what is none. The values of variables are put in. */
export function parseSimplePath(path: string, variables: Variables): SimplePath | undefined {
  try {
    return new Parser(tokensOf(path), variables).whole();
  } catch (thrown) {
    if (thrown === UNSUPPORTED || thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}
