import type { ErrorCode } from "./codes.js";
import { type Place, type Problem, placeOf } from "./problem.js";

const BRAND = Symbol.for("propbind.error");

/** The one error that propbind throws: a stable `code`, the cause in words, and the place where there is one. */
export class PropbindError extends Error {
  readonly code: ErrorCode | (string & {});
  /** The message without its place. */
  readonly reason: string;
  declare readonly file?: string;
  declare readonly line?: number;
  declare readonly column?: number;
  declare readonly path?: string;

  constructor(code: ErrorCode | (string & {}), reason: string, details: Place & { cause?: unknown } = {}) {
    super(reason + describePlace(details), details.cause === undefined ? undefined : { cause: details.cause });
    this.name = "PropbindError";
    this.code = code;
    this.reason = reason;
    Object.assign(this, placeOf(details));
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** A program can hold two copies of the library, as a bundle and a plugin do, and `instanceof` holds across them. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass keeps the ordinary test
    if (this !== PropbindError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === "object" && value !== null && BRAND in value;
  }
}

function describePlace({ file, line, column, path }: Place): string {
  const parts = [file, line && `line ${line}`, column && `column ${column}`, path && `at ${path}`].filter(Boolean);
  return parts.length > 0 ? ` (${parts.join(", ")})` : "";
}

export function toError(problem: Problem): PropbindError {
  return new PropbindError(problem.code, problem.message, problem);
}

export function toProblem(error: PropbindError): Problem {
  return { code: error.code, severity: "error", message: error.reason, ...placeOf(error) };
}

/** What went wrong, in words and without a place, whatever was thrown. */
export function reasonOf(error: unknown): string {
  if (error instanceof PropbindError) return error.reason;
  return error instanceof Error ? error.message : String(error);
}

/** The same error with the parts of its place that it lacked. Anything but a `PropbindError` is returned as it is. */
export function locateError(error: unknown, place: Place): unknown {
  if (!(error instanceof PropbindError)) return error;
  return new PropbindError(error.code, error.reason, { ...placeOf(place), ...placeOf(error), cause: error.cause });
}

/** Runs `work`, and names `file` in an error that names none. */
export function inFile<T>(file: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw locateError(error, { file });
  }
}
