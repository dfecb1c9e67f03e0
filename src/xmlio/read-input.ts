import { isWellFormed, recover } from "#recovery";
import { LineIndex, type Locator } from "../errors/line-index.js";
import type { Problem } from "../errors/problem.js";
import { locateError, PropbindError } from "../errors/propbind-error.js";
import { type Decoded, decode, type Input } from "./encoding/decode.js";
import type { Limits } from "./limits.js";
import type { EntityOptions } from "./scan/entities.js";

/** The options of all that parses XML. */
export interface ParseOptions extends Limits, EntityOptions {
  /** Takes each problem. Without it, the first one of severity "error" is thrown, and warnings are dropped. */
  onProblem?: (problem: Problem) => void;
  /** Repairs XML that is not well-formed, and reports each repair as a warning. */
  recover?: boolean;
  /** The name of the input, for problems and errors. */
  file?: string;
}

export interface Source extends Decoded {
  lines: Locator;
}

/** Trying a repair only to suggest it is not worth a long wait. */
const LARGEST_TRIAL = 4 * 2 ** 20;

function isRecoverable(error: unknown, input: Input, limits: Limits): error is PropbindError {
  if (!(error instanceof PropbindError) || !["malformed-xml", "bad-encoding"].includes(error.code)) return false;
  try {
    return input.length <= LARGEST_TRIAL && isWellFormed(recover(input, limits).text, limits);
  } catch {
    return false;
  }
}

/** The one way in for a whole document: it decodes, repairs if asked, and gives the text to `parse`. */
export function readInput<T>(input: Input, options: ParseOptions, parse: (source: Source) => T): T {
  const { file } = options;
  try {
    if (!options.recover) {
      const { text, charset } = decode(input, options);
      return parse({ text, charset, lines: new LineIndex(text) });
    }
    const { repairs, ...source } = recover(input, options);
    for (const repair of repairs) options.onProblem?.(file === undefined ? repair : { ...repair, file });
    return parse(source);
  } catch (error) {
    if (options.recover || !isRecoverable(error, input, options)) throw locateError(error, { file });
    throw new PropbindError(error.code, `${error.reason} The option recover can read this input.`, { ...error, file });
  }
}
