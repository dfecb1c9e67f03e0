import { PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { withinStack } from "../../errors/within-stack.js";
import { type Edge, type Position, startOf } from "../automaton/positions.js";
import { Run } from "../automaton/run.js";
import { fail, type Source } from "../components/source.js";
import { type Characters, parsePattern } from "./parse.js";
import { translatePattern } from "./translate.js";

type Edges = readonly Edge<Characters>[];

/** How many edges and answers one pattern remembers. Past that, it starts to remember anew. */
const MOST_REMEMBERED = 200_000;
const ASCII = 128;

/** Matches whole texts against one pattern. */
class Matcher extends Run<Characters, Edge<Characters>> {
  protected readonly subject = "The pattern";
  private code = 0;
  private remembered = 0;
  /** The positions that have a cache, and by class, its answer for each character that it was asked about. */
  private readonly caching: Position<Characters>[] = [];
  private readonly answers = new Map<Characters, Map<number, boolean>>();

  constructor(private readonly start: Position<Characters>) {
    super();
  }

  matches(text: string): boolean {
    this.restart(this.start);
    for (let i = 0; i < text.length; i += this.code > 0xffff ? 2 : 1) {
      this.code = text.codePointAt(i) as number;
      if (!this.advance()) return false;
    }
    return this.mayEnd();
  }

  protected edgesFrom(position: Position<Characters>): Edges {
    const { code } = this;
    const cache = position.cache as { ascii: Edges[]; others: Map<number, Edges> } | undefined;
    const known = cache && (code < ASCII ? cache.ascii[code] : cache.others.get(code));
    if (known) return known;
    if (this.remembered > MOST_REMEMBERED) this.forget();
    else if (cache) {
      const edges = position.edges({ key: String.fromCodePoint(code), takes: (term) => this.takes(term, code) });
      this.remembered += edges.length + 1;
      if (code < ASCII) cache.ascii[code] = edges;
      else cache.others.set(code, edges);
      return edges;
    }
    position.cache = { ascii: new Array(ASCII), others: new Map() };
    this.caching.push(position);
    this.remembered += ASCII / 8;
    return this.edgesFrom(position);
  }

  private takes(term: Characters, code: number): boolean {
    if (term.literal !== undefined) return term.literal.codePointAt(0) === code;
    const answers = this.answers.get(term) ?? new Map<number, boolean>();
    if (!answers.has(code)) this.answers.set(term, answers.set(code, term.has(String.fromCodePoint(code))));
    return answers.get(code) as boolean;
  }

  private forget(): void {
    for (const position of this.caching.splice(0)) position.cache = undefined;
    this.answers.clear();
    this.remembered = 0;
  }
}

/** The `pattern` facets of one restriction, of which one must match. Matching takes time linear in the text. */
export class Pattern {
  readonly source: string;
  private matcher: Matcher | undefined;

  constructor(
    readonly alternatives: readonly string[],
    /** Undefined for the pattern of a built-in type. */
    private readonly origin?: Source,
  ) {
    this.source = alternatives.join("|");
  }

  test(text: string): boolean {
    return this.compiled().matches(text);
  }

  /** The same pattern as a JavaScript one, for generated code and for JSON Schema. */
  toRegExp(): RegExp {
    this.compiled();
    return new RegExp(`^(?:${this.alternatives.map(translatePattern).join("|")})$`, "u");
  }

  /** It throws if the pattern is none. */
  compiled(): Matcher {
    try {
      this.matcher ??= withinStack("The pattern", () => {
        const parts = this.alternatives.map(parsePattern);
        return new Matcher(startOf({ kind: "choice", parts, min: 1, max: 1 }, ({ literal }) => literal));
      });
      return this.matcher;
    } catch (error) {
      const origin = this.origin as Source;
      return error instanceof PropbindError
        ? fail(origin, error.code, error.reason)
        : fail(origin, "invalid-value", `The pattern is not valid: ${reasonOf(error)}`);
    }
  }
}
