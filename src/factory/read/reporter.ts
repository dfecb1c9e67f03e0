import type { ErrorCode } from "../../errors/codes.js";
import type { Locator } from "../../errors/line-index.js";
import { type Place, type Problem, placeOf } from "../../errors/problem.js";
import { PropbindError, toError } from "../../errors/propbind-error.js";
import type { ReadOptions } from "./options.js";

/** Places a reader's problems, and hands them on or throws them. */
export class Reporter {
  /** Whether anybody hears warnings. Wording one is not free. */
  readonly warns: boolean;
  /** The severity of unknown content, or undefined if nobody would hear of it. */
  readonly unknown: Problem["severity"] | undefined;

  constructor(
    private readonly options: ReadOptions,
    private readonly lines: Locator,
  ) {
    this.warns = options.onProblem !== undefined;
    if (options.unknown === "error") this.unknown = "error";
    else if (options.unknown !== "ignore" && this.warns) this.unknown = "warning";
  }

  report(code: ErrorCode, severity: Problem["severity"], message: string, offset: number, path?: string): void {
    const problem: Problem = { code, severity, message, ...this.place(offset, path) };
    if (this.options.onProblem) this.options.onProblem(problem);
    else if (severity === "error") throw toError(problem);
  }

  fail(code: ErrorCode, message: string, offset: number, path?: string, cause?: unknown): never {
    throw new PropbindError(code, message, { ...this.place(offset, path), cause });
  }

  private place(offset: number, path: string | undefined): Place {
    return placeOf({ file: this.options.file, ...this.lines.locate(offset), path });
  }
}
