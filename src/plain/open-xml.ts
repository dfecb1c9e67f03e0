import type { Document, Mapper, ReadOptions } from "../factory/index.js";
import type { OpenDocument } from "../factory/internal.js";
import type { Input } from "../xmlio/encoding/decode.js";
import { writeFragment } from "../xmlio/fragment.js";
import type { XmlElement } from "../xmlio/tree.js";
import { escapeAttribute, escapeText } from "../xmlio/write/escape.js";
import type { MatchOptions, PlainDocument, QueryOptions } from "./api.js";
import { add } from "./edits/add.js";
import { Edit, elementOf } from "./edits/edit.js";
import { renameNamespace } from "./edits/namespaces.js";
import { remove } from "./edits/remove.js";
import { rename } from "./edits/rename.js";
import { set } from "./edits/set.js";
import { untypedMapper } from "./mapper.js";
import { OpenedText } from "./opened-text.js";
import { ATTRIBUTE, COMMENT, DOCUMENT, ELEMENT, TEXT, TreeNode } from "./xpath/nodes.js";
import { Places } from "./xpath/places.js";
import { isTrue, Query } from "./xpath/query.js";
import { noMatch, severalMatches } from "./xpath/steps.js";

function plainMapper(): Mapper<XmlElement> {
  const mapper = untypedMapper();
  const { open } = mapper;
  return Object.assign(mapper, {
    signature: "plain",
    open: (input: Input, options?: ReadOptions) => withPaths(open(input, options)),
  });
}

/** What it opens is a `PlainDocument`, also where a message has it open one. */
const plain = /* @__PURE__ */ plainMapper();

/** Opens any well-formed XML for editing. Saving changes only what you changed. */
export function openXml(input: Input, options: Omit<ReadOptions, "unknown"> = {}): PlainDocument {
  return plain.open(input, options) as PlainDocument;
}

function textOf(result: unknown): string {
  return result instanceof TreeNode ? result.value : String(result);
}

function atMostOne<T>(results: T[], path: string): T[] {
  if (results.length > 1) throw severalMatches(path, results);
  return results;
}

function markupOf({ nodeType, nodeName, value }: TreeNode): string {
  if (nodeType === ATTRIBUTE) return `${nodeName}="${escapeAttribute(value)}"`;
  if (nodeType === TEXT) return escapeText(value);
  return nodeType === COMMENT ? `<!--${value}-->` : `<?${nodeName}${value && " "}${value}?>`;
}

function xmlOf(file: OpenedText, nodes: readonly TreeNode[]): string[] {
  const sources = file
    .sourceOf(nodes.filter(({ nodeType }) => nodeType === ELEMENT).map(({ element }) => element))
    .values();
  return nodes.map((node) => {
    if (node.nodeType === DOCUMENT) return file.document.toString();
    return node.nodeType === ELEMENT
      ? (sources.next().value ?? writeFragment([node.element], { indent: "" }))
      : markupOf(node);
  });
}

/** Gives a document the methods of a `PlainDocument`. */
export function withPaths(document: Document<XmlElement>): PlainDocument {
  const file = new OpenedText(document, document as OpenDocument<XmlElement>);
  const places = new Places(file);
  const query = ({ from, variables }: QueryOptions = {}): Query => new Query(places.nodeOf(from), variables);
  const edit = <O extends MatchOptions>(options: O, work: (edit: Edit<O>) => number): number =>
    new Edit(file, () => query(options), options).run(work);
  const own: Omit<PlainDocument, keyof Document> = {
    get: (path, options) => atMostOne(query(options).evaluate(path), path).map(textOf)[0],
    getAll: (path, options) => query(options).evaluate(path).map(textOf),
    getXml: (path, options) => xmlOf(file, atMostOne(query(options).nodes(path), path))[0],
    getAllXml: (path, options) => xmlOf(file, query(options).nodes(path)),
    select: (path, options) =>
      query(options)
        .nodes(path)
        .map((node) => elementOf(node, path)),
    set: (path, value, options = {}) => edit(options, (each) => set(each, path, value)),
    add: (path, xml, options = {}) => edit(options, (each) => add(each, path, xml)),
    remove: (path, options = {}) => edit(options, (each) => remove(each, path)),
    rename: (path, name, options = {}) => edit(options, (each) => rename(each, path, name)),
    renameNamespace: (from, to) => renameNamespace(file, from, to),
    holds: (path) => query().evaluate(path).some(isTrue),
    refuseMissing(path, options) {
      throw noMatch(query(options), path);
    },
  };
  // An edit of the text itself goes on with another document, so these must ask the one that is current.
  for (const name of ["toString", "toBytes", "check", "locate"] as const) {
    const method = document[name] as (...args: unknown[]) => unknown;
    Object.assign(own, { [name]: (...args: unknown[]) => method.apply(file.document, args) });
  }
  return Object.assign(document, own);
}
