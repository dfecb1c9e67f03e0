import { PropbindError } from "./propbind-error.js";

/** What engines say when their stack is full: in a call, while compiling a regular expression, and in Firefox. */
const OVERFLOW_MESSAGES = ["call stack size exceeded", "Stack overflow", "too much recursion"];

/** It uses no regular expression, since it runs where there may be no stack left to compile one. */
export function isOverflow(error: unknown): boolean {
  if (!(error instanceof Error) || error instanceof PropbindError) return false;
  return OVERFLOW_MESSAGES.some((text) => error.message.includes(text));
}

/** Whether what was thrown says that the work was given up, and so says nothing about the input. */
export function isPastLimit(error: unknown): boolean {
  return isOverflow(error) || (error instanceof PropbindError && error.code === "limit-exceeded");
}

/** An error for which `isPastLimit` is true, as ours. */
export function asLimit(what: string, cause: unknown): PropbindError {
  if (cause instanceof PropbindError) return cause;
  return new PropbindError(
    "limit-exceeded",
    `${what} is nested too deeply, or is too long, for the stack of the JavaScript engine.`,
    { cause },
  );
}

/** For the few walks that call themselves for each level: past the engine's stack, they fail like any other limit. */
export function withinStack<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw isOverflow(cause) ? asLimit(what, cause) : cause;
  }
}
