import { LineIndex } from "../errors/line-index.js";
import type { Problem } from "../errors/problem.js";
import { toError } from "../errors/propbind-error.js";
import { decode, type Input } from "./encoding/decode.js";
import type { XmlHandler } from "./events.js";
import type { Limits } from "./limits.js";
import { Scanner } from "./scan/scanner.js";
import type { XmlComment, XmlDocument, XmlInstruction } from "./tree.js";
import { TreeBuilder } from "./tree-builder.js";

export interface ParseOptions extends Limits {
  /** Takes each problem. Without it, the first one of severity "error" is thrown, and warnings are dropped. */
  onProblem?: (problem: Problem) => void;
}

/** Reads XML into a plain tree. It keeps all text, comments and processing instructions, and guesses no value. */
export function parseXml(input: Input, options: ParseOptions = {}): XmlDocument {
  const document = { prolog: [], root: undefined, epilog: [] } as unknown as XmlDocument;
  const builder = new TreeBuilder();
  const lines = new LineIndex();
  const add = (node: XmlComment | XmlInstruction): void => {
    if (builder.depth > 0) builder.add(node);
    else (document.root ? document.epilog : document.prolog).push(node);
  };
  const handler: XmlHandler = {
    wantsSpace: true,
    open: (tag) => builder.open(tag),
    close() {
      document.root = builder.close();
    },
    text: (value) => builder.add(value),
    comment: (comment) => add({ comment }),
    instruction: (target, data) => add({ target, data }),
    doctype(doctype) {
      document.doctype = doctype;
    },
    unresolved(message, start, external) {
      const problem: Problem = {
        code: "unresolved-entity",
        severity: external ? "error" : "warning",
        message,
        ...lines.locate(start),
      };
      if (options.onProblem) options.onProblem(problem);
      else if (external) throw toError(problem);
    },
  };
  new Scanner(handler, options, lines).end(decode(input, options).text);
  return document;
}
