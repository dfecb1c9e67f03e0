import { LineIndex } from "../../errors/line-index.js";
import type { Problem } from "../../errors/problem.js";
import { locateError, PropbindError, toProblem } from "../../errors/propbind-error.js";
import { withinStack } from "../../errors/within-stack.js";
import { ChunkParser } from "../../xmlio/chunk-parser.js";
import { type ChunkSource, piecesOf } from "../../xmlio/chunks.js";
import type { Input } from "../../xmlio/encoding/decode.js";
import type { Limits } from "../../xmlio/limits.js";
import { readInput } from "../../xmlio/read-input.js";
import { Scanner } from "../../xmlio/scan/scanner.js";
import type { Rules } from "./rules.js";
import { Validator } from "./validator.js";

/** The options of a schema's `validate`. */
export interface ValidateOptions extends Limits {
  /** The name of the input, for problems. */
  file?: string;
}

/** What stops the parser is a problem of the document like any other, and the last. */
function asProblem(error: unknown, file: string | undefined): Problem {
  const located = locateError(error, { file });
  if (located instanceof PropbindError && located.code !== "invalid-argument") return toProblem(located);
  throw located;
}

function inFileOrder(problems: Problem[]): Problem[] {
  return problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}

export function validate(rules: Rules, input: Input, options: ValidateOptions): Problem[] {
  let problems: Problem[] = [];
  try {
    readInput(input, { ...options, recover: false }, ({ text, lines }) => {
      const validator = new Validator(rules, lines, options.file, false);
      ({ problems } = validator);
      withinStack("The schema", () => new Scanner(validator, options, lines).end(text));
    });
    return inFileOrder(problems);
  } catch (error) {
    return [...inFileOrder(problems), asProblem(error, options.file)];
  }
}

export async function validateStream(rules: Rules, source: ChunkSource, options: ValidateOptions): Promise<Problem[]> {
  const lines = new LineIndex();
  const validator = new Validator(rules, lines, options.file, true);
  const parser = new ChunkParser(validator, options, lines);
  try {
    for await (const piece of piecesOf(source)) {
      withinStack("The schema", () => parser.write(piece));
      validator.pinPlaces();
      lines.forget(parser.reported);
    }
    withinStack("The schema", () => parser.end());
    return inFileOrder(validator.problems);
  } catch (error) {
    return [...inFileOrder(validator.problems), asProblem(error, options.file)];
  }
}
