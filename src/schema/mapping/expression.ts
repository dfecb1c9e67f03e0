// A mapping as calls of the builder. A mapper evaluates them and the generator prints them, so the two cannot differ.

import { x } from "../../factory/index.js";
import { Pattern } from "../pattern/pattern.js";

/** `x.name(...args)`, or with no `args` the constant `x.name`. With `on`, it is a method of that. */
export class Call {
  constructor(
    readonly name: string,
    readonly args?: readonly Expression[],
    readonly on?: Expression,
  ) {}
}

/** One of the mapping's own declarations. */
export class Declared {
  constructor(readonly name: string) {}
}

/** A function that gives a value, which may be declared further down. */
export class Lazy {
  constructor(readonly value: Expression) {}
}

/** An object whose keys come from a schema. */
export class Entries {
  constructor(readonly entries: readonly (readonly [string, Expression])[]) {}
}

/** Stands for an expression that is known only once all types have been looked at. */
export class Pending {
  constructor(readonly settled: () => Expression) {}
}

export type Options = { readonly [name: string]: Expression };

export type Expression =
  | string
  | number
  | bigint
  | boolean
  | RegExp
  | Pattern
  | Call
  | Declared
  | Lazy
  | Entries
  | Pending
  | readonly Expression[]
  | Options;

export function constant(name: keyof typeof x): Call {
  return new Call(name);
}

/** Arguments that are undefined are left out. */
export function call(name: keyof typeof x, ...args: (Expression | undefined)[]): Call {
  return new Call(
    name,
    args.filter((arg) => arg !== undefined),
  );
}

export function method(on: Expression, name: string, ...args: Expression[]): Call {
  return new Call(name, args, on);
}

/** The entries that are set, or undefined if none is. */
export function optionsOf(all: Record<string, Expression | undefined>): Options | undefined {
  const set = Object.entries(all).filter(([, value]) => value !== undefined && value !== false);
  return set.length > 0 ? (Object.fromEntries(set) as Options) : undefined;
}

/** The expressions directly inside one. */
export function partsOf(expression: Expression): readonly Expression[] {
  if (
    typeof expression !== "object" ||
    expression instanceof RegExp ||
    expression instanceof Pattern ||
    expression instanceof Declared
  )
    return [];
  if (expression instanceof Call) return [...(expression.on ? [expression.on] : []), ...(expression.args ?? [])];
  if (expression instanceof Pending) return [expression.settled()];
  if (expression instanceof Entries) return expression.entries.map(([, value]) => value);
  return Object.values(expression);
}

/** An expression that makes a type of the builder, and the TypeScript type of its values. */
export interface Value {
  code: Expression;
  type: string;
  /** "object" values carry their tag in a choice, "tree" values need none, and "simple" ones are boxed. */
  shape: "simple" | "object" | "tree";
}

export interface Member {
  property: string;
  code: Expression;
  type: string;
  optional: boolean;
  doc?: string;
}

export type Declaration =
  | {
      kind: "codec" | "choice" | "variants";
      name: string;
      code: Expression;
      type: string;
      doc?: string;
      /** Whether it has too many members for TypeScript to infer its type and compare that with the declared one. */
      isLarge?: boolean;
    }
  | { kind: "object"; name: string; base?: string; options: Options; members: Member[]; doc?: string };

export const TREE: Value = { code: constant("any"), type: "XmlElement", shape: "tree" };

type Callable = Record<string, (...args: unknown[]) => unknown>;

/** Gives each expression its value, once. Only the names of the builder and of its methods are called, never a schema's. */
export class Evaluator {
  private readonly values = new Map<object, unknown>();

  constructor(private readonly declarations: ReadonlyMap<string, Declaration>) {}

  evaluate(expression: Expression): unknown {
    if (typeof expression !== "object" || expression instanceof RegExp || expression instanceof Pattern)
      return expression;
    const key = expression instanceof Declared ? (this.declarations.get(expression.name) as Declaration) : expression;
    if (!this.values.has(key))
      this.values.set(
        key,
        expression instanceof Declared ? this.declare(key as Declaration) : this.compute(expression),
      );
    return this.values.get(key);
  }

  private declare(declaration: Declaration): unknown {
    if (declaration.kind !== "object") return this.evaluate(declaration.code);
    const fields = new Entries(declaration.members.map(({ property, code }) => [property, code]));
    return this.evaluate(call("type", declaration.options, new Lazy(fields)));
  }

  private compute(expression: Expression & object): unknown {
    const each = (parts: readonly Expression[]): unknown[] => parts.map((part) => this.evaluate(part));
    if (expression instanceof Call) {
      const holder = (expression.on === undefined ? x : this.evaluate(expression.on)) as Callable;
      return expression.args ? holder[expression.name](...each(expression.args)) : holder[expression.name];
    }
    if (expression instanceof Lazy) return () => this.evaluate(expression.value);
    if (expression instanceof Pending) return this.evaluate(expression.settled());
    if (Array.isArray(expression)) return each(expression);
    const entries = expression instanceof Entries ? expression.entries : Object.entries(expression as Options);
    return Object.fromEntries(entries.map(([key, value]) => [key, this.evaluate(value)]));
  }
}
