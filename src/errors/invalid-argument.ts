import { PropbindError } from "./propbind-error.js";
import { describeValue } from "./wording.js";

/** Refuses what a program has passed to one of our functions. */
export function invalidArgument(found: unknown, expected: string): never {
  throw new PropbindError("invalid-argument", `Expected ${expected}, but found ${describeValue(found)}.`);
}
