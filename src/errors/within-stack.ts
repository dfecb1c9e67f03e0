import { PropbindError } from "./propbind-error.js";

/** For the few walks that call themselves for each level: past the engine's stack, they fail like any other limit. */
export function withinStack<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof RangeError && /call stack/i.test(cause.message))) throw cause;
    throw new PropbindError("limit-exceeded", `${what} is nested too deeply.`, { cause });
  }
}
