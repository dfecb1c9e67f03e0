import type { Problem } from "../errors/problem.js";
import { toError } from "../errors/propbind-error.js";
import type { Input } from "./encoding/decode.js";
import type { XmlHandler } from "./events.js";
import { type ParseOptions, readInput, type Source } from "./read-input.js";
import { isVersion11 } from "./scan/declaration.js";
import { Scanner } from "./scan/scanner.js";
import type { XmlComment, XmlDocument, XmlInstruction } from "./tree.js";
import { TreeBuilder } from "./tree-builder.js";

/** Reads XML into an untyped tree. It keeps all text, comments and processing instructions, and guesses no value. */
export function parseXml(input: Input, options: ParseOptions = {}): XmlDocument {
  return readInput(input, options, (source) => buildTree(source, options));
}

export function buildTree({ text, lines }: Source, options: ParseOptions): XmlDocument {
  const document = { prolog: [], root: undefined, epilog: [] } as unknown as XmlDocument;
  const builder = new TreeBuilder();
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
  new Scanner(handler, options, lines).end(text);
  if (isVersion11(text)) document.version = "1.1";
  return document;
}
