import { invalidArgument } from "../../errors/invalid-argument.js";

const MODES = ["auto", "never", "always"] as const;

/** How many elements a mapper handles by the general path before the fast path pays. */
const HOT = 1000;

/** The fast path recurses for each level. Below this depth the general path takes over, which keeps its own stack. */
export const DEEPEST = 200;

let mode: (typeof MODES)[number] = "auto";
let isEnabled = true;
let programs = 0;
let isAllowed: boolean | undefined;

/**
 * Says when mappers generate code for reading, which is faster and changes no result. Writing needs none.
 * "auto", the default, does so once a mapper has had some work. "never" suits a page whose Content Security Policy
 * forbids it: "auto" works there too, but finding that out costs one violation report.
 */
export function setCodeGeneration(when: "auto" | "never" | "always"): void {
  if (!MODES.includes(when)) invalidArgument(when, '"auto", "never" or "always"');
  mode = when;
}

/** With false, only the general path runs. The tests compare the two paths by this. */
export function enableFastPath(enabled: boolean): void {
  isEnabled = enabled;
}

/** Counts the work of one mapping at one job, such as reading. */
export class Heat {
  private elements = 0;

  /** Whether the fast path may be taken. */
  get isHot(): boolean {
    return isEnabled && (mode === "always" || this.elements === HOT);
  }

  /** Counts an element, and tells whether it may take the fast path. */
  add(): boolean {
    if (this.elements < HOT) this.elements++;
    return this.isHot;
  }
}

/** Whether code can be generated here. It is tried once, and only when asked. */
export function mayGenerate(): boolean {
  if (mode === "never") return false;
  isAllowed ??= canGenerate();
  return isAllowed;
}

function canGenerate(): boolean {
  try {
    return new Program().build<boolean>("return true;");
  } catch {
    return false;
  }
}

/** Text as a string literal. With `Program.constant`, it is the only way for a mapping's names into generated code. */
export function literal(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}

/** One generated function, and the values that it refers to. */
export class Program {
  private readonly constants = new Map<unknown, string>();

  /** The name under which the code can use a value. */
  constant(value: unknown): string {
    const name = this.constants.get(value) ?? `k${this.constants.size}`;
    this.constants.set(value, name);
    return name;
  }

  /** Runs the body of a function, and gives what that returns. */
  build<F>(code: string): F {
    const declarations = [...this.constants.values()].map((name, index) => `const ${name} = constants[${index}];`);
    // V8 lets functions of the same text share what it has learnt about their objects, so each gets a number.
    const text = `"use strict";${declarations.join("")}${code}// ${programs++}`;
    return new Function("constants", text)([...this.constants.keys()]);
  }
}

/** Gives a function that keeps one `T` for each mapping, for as long as the mapping lives. */
export function perMapping<T>(make: () => T): (mapping: object) => T {
  const made = new WeakMap<object, T>();
  return (mapping) => made.get(mapping) ?? (made.set(mapping, make()).get(mapping) as T);
}
