import type { ErrorCode } from "../../errors/codes.js";
import type { Locator } from "../../errors/line-index.js";
import { type Place, type Problem, placeOf } from "../../errors/problem.js";
import { PropbindError, toError } from "../../errors/propbind-error.js";
import type { Namespaces } from "../../xmlio/namespaces.js";
import type { ParseOptions } from "../../xmlio/read-input.js";
import type { Aliases } from "../plan/formatting.js";
import type { Mapping } from "../plan/mapping.js";
import type { FieldPlan } from "../plan/plan.js";
import { Links } from "./links.js";
import type { Origins } from "./origins.js";

/** The options of a mapper's `read` and `open`. */
export interface ReadOptions extends ParseOptions {
  /**
   * What becomes of attributes, elements and text that the mapping lacks. "keep", the default, warns and writes them
   * back. "error" makes them errors. "ignore" says nothing, and `write` drops them; saving a document still keeps them.
   */
  unknown?: "keep" | "error" | "ignore";
}

/** What all parts of one reading share. */
export class Context {
  links = new Links();
  /** The prefixes at the element that is being read. */
  scope!: Namespaces;
  /** Whether items may leave before their list is complete, so that nothing can be set in it later. */
  streams = false;
  /** Whether unknown content is kept. */
  readonly keeps: boolean;
  /** Whether anybody hears warnings. If not, the reader saves the work of wording them. */
  readonly warns: boolean;
  /** The severity of unknown content, or undefined if nobody would hear of it. */
  readonly unknown: Problem["severity"] | undefined;
  readonly aliases: Aliases = new Map();
  /** What codecs have already given for the element that the fast path has just left to the general reader. */
  outcomes: Map<FieldPlan, unknown> | undefined;
  private readonly canonicals = new Map<string, string>();
  private lastUri: string | undefined;
  private lastCanonical = "";

  constructor(
    readonly mapping: Mapping,
    private readonly options: ReadOptions,
    private readonly lines: Locator,
    /** Given when a document is opened. */
    readonly origins?: Origins,
    /** Whether values are copied out of the text. V8 keeps a whole string alive for a slice of it. */
    readonly copiesValues = true,
    /** The field that takes the root element. It is another than the mapping's own for a part of a model. */
    readonly root: FieldPlan = mapping.root,
  ) {
    this.keeps = options.unknown !== "ignore" || origins !== undefined;
    this.warns = options.onProblem !== undefined;
    if (options.unknown === "error") this.unknown = "error";
    else if (options.unknown !== "ignore" && this.warns) this.unknown = "warning";
  }

  /** Hands a problem to `onProblem`. Without that option, it throws an error and drops a warning. */
  report(code: ErrorCode, severity: Problem["severity"], message: string, offset: number, path?: string): void {
    const problem: Problem = { code, severity, message, ...this.place(offset, path) };
    if (this.options.onProblem) this.options.onProblem(problem);
    else if (severity === "error") throw toError(problem);
  }

  fail(code: ErrorCode, message: string, offset: number, path?: string, cause?: unknown): never {
    throw new PropbindError(code, message, { ...this.place(offset, path), cause });
  }

  /** The mapping's version of a namespace. The first version and prefix that the document uses are noted, for writing. */
  canonical(uri: string, prefix: string): string {
    if (uri === this.lastUri) return this.lastCanonical;
    let canonical = this.canonicals.get(uri);
    if (canonical === undefined) {
      canonical = this.mapping.canonical(uri);
      this.canonicals.set(uri, canonical);
      if (!this.aliases.has(canonical)) this.aliases.set(canonical, { uri, prefix });
    }
    this.lastUri = uri;
    this.lastCanonical = canonical;
    return canonical;
  }

  private place(offset: number, path: string | undefined): Place {
    return placeOf({ file: this.options.file, ...this.lines.locate(offset), path });
  }
}
