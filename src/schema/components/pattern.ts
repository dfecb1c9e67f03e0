import { compile } from "xspattern";
import { reasonOf } from "../../errors/propbind-error.js";
import { fail, type Source } from "./source.js";
import { translatePattern } from "./translate-pattern.js";

const CLASS_OR_ESCAPE = /\\[pP]\{[^}]*\}|\\.|\[(?:\\.|[^\]\\])*\]+/gsu;
/** A matcher has a step for each repetition of each part. */
const MOST_STEPS = 200_000;
const MOST_REMEMBERED = 500;
const LONGEST_REMEMBERED = 64;

/** About how many steps the matcher of a pattern has. */
function stepsOf(pattern: string): number {
  const outer: number[] = [];
  let [sum, last] = [0, 0];
  for (const [token, min, max] of pattern.replace(CLASS_OR_ESCAPE, ".").matchAll(/\{(\d+)(?:,(\d*))?\}|./gsu)) {
    if (token === "(") {
      outer.push(sum);
      sum = 0;
    } else if (token === ")") [last, sum] = [sum, sum + (outer.pop() ?? 0)];
    else if (min === undefined) [last, sum] = [1, sum + 1];
    else sum += last * (Number(max || min) - 1);
  }
  return sum;
}

/** The `pattern` facets of one restriction, of which one must match. Matching takes time linear in the text. */
export class Pattern {
  readonly source: string;
  private matchers: ((text: string) => boolean)[] | undefined;
  /** Documents repeat their codes, and the matcher is slow to start. */
  private readonly verdicts = new Map<string, boolean>();

  constructor(
    readonly alternatives: readonly string[],
    readonly origin: Source,
  ) {
    this.source = alternatives.join("|");
  }

  test(text: string): boolean {
    let verdict = this.verdicts.get(text);
    if (verdict === undefined) {
      verdict = this.compiled().some((matches) => matches(text));
      if (this.verdicts.size === MOST_REMEMBERED) this.verdicts.clear();
      if (text.length <= LONGEST_REMEMBERED) this.verdicts.set(text, verdict);
    }
    return verdict;
  }

  /** The same pattern as a JavaScript one, for generated code and for JSON Schema. */
  toRegExp(): RegExp {
    this.compiled();
    return new RegExp(`^(?:${this.alternatives.map(translatePattern).join("|")})$`, "u");
  }

  /** It throws if the pattern is none. */
  compiled(): ((text: string) => boolean)[] {
    this.matchers ??= this.alternatives.map((pattern) => {
      if (stepsOf(pattern) > MOST_STEPS)
        fail(
          this.origin,
          "limit-exceeded",
          `With its counts written out, a pattern may have at most ${MOST_STEPS} parts.`,
        );
      try {
        return compile(pattern);
      } catch (error) {
        return fail(this.origin, "invalid-value", `The pattern is not valid: ${reasonOf(error)}`);
      }
    });
    return this.matchers;
  }
}
