import { PropbindError } from "../errors/propbind-error.js";
import { describeValue } from "../errors/wording.js";
import type { Document, Mapper, ReadOptions } from "../factory/index.js";
import { groupBy } from "../iterators/group-by.js";
import { isBlank } from "../xmlio/chars.js";
import type { Input } from "../xmlio/encoding/decode.js";
import { parseFragment } from "../xmlio/fragment.js";
import { declaredPrefix } from "../xmlio/namespaces.js";
import { setOwn } from "../xmlio/own-property.js";
import { parseName } from "../xmlio/scan/names.js";
import { isElement, type XmlElement, type XmlNode } from "../xmlio/tree.js";
import { insertChildren, removeChildren } from "./children.js";
import { untypedMapper } from "./mapper.js";
import { ATTRIBUTE, DOCUMENT, ELEMENT, TEXT, TreeNode } from "./nodes.js";
import { Query } from "./query.js";
import { noMatch, severalMatches, stepsOf } from "./steps.js";

export interface MatchOptions {
  /** Takes every match. Without it, a path must have just one. */
  all?: boolean;
}

export interface AddOptions extends MatchOptions {
  /** Default: "append", which adds to the end of the match's own content. */
  position?: "append" | "before" | "after";
}

/** A document with no mapping. Paths are XPath, from the root element. A call that throws has changed nothing. */
export interface PlainDocument extends Document<XmlElement> {
  /** The text of the one match, or undefined if there is none. */
  get(path: string): string | undefined;
  /** The matching elements, to edit in place. */
  select(path: string): XmlElement[];
  /** Sets an attribute or the text of an element. The last step of the path is created if it is missing. */
  set(path: string, value: string, options?: MatchOptions): void;
  /** Adds XML, which is read with the prefixes of its place and indented for it. */
  add(path: string, xml: string, options?: AddOptions): void;
  remove(path: string, options?: MatchOptions): void;
}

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

export function withPaths(document: Document<XmlElement>): PlainDocument {
  const edit = (path: string, plan: (query: Query) => Edit): void => {
    const { elements, apply } = plan(new Query(document.root, path));
    const before = elements.map((element) => ({
      ...element,
      attributes: { ...element.attributes },
      children: [...element.children],
    }));
    try {
      apply();
      // What cannot be saved must not stay in the tree, or every later save would fail too.
      document.toString();
    } catch (error) {
      for (const [index, element] of elements.entries()) Object.assign(element, before[index]);
      throw error;
    }
  };
  const methods: Omit<PlainDocument, keyof Document> = {
    get: (path) => textAt(new Query(document.root, path), path),
    select: (path) => new Query(document.root, path).nodes().map((node) => elementOf(node, path)),
    set: (path, value, options = {}) => edit(path, (query) => setting(query, path, value, options)),
    add: (path, xml, options = {}) => edit(path, (query) => adding(matches(query, path, options), path, xml, options)),
    remove: (path, options = {}) => edit(path, (query) => removing(matches(query, path, options))),
  };
  return Object.assign(document, methods);
}

/** An edit that has been checked, and the elements that it will change. */
interface Edit {
  elements: XmlElement[];
  apply(): void;
}

function refuse(reason: string): never {
  throw new PropbindError("invalid-path", reason);
}

function textAt(query: Query, path: string): string | undefined {
  const [first, second] = query.evaluate();
  if (second !== undefined) throw severalMatches(path, query.nodes());
  return first instanceof TreeNode ? first.value : first === undefined ? undefined : String(first);
}

/** Throws the error that names the near misses of a path. */
export function refuseMissing(document: PlainDocument, path: string): never {
  throw noMatch(new Query(document.root, path), path);
}

function elementOf(node: TreeNode, path: string): XmlElement {
  return node.nodeType === ELEMENT
    ? node.element
    : refuse(`The path ${path} must lead to elements, and ${node.path} is none.`);
}

function matches(query: Query, path: string, { all }: MatchOptions): TreeNode[] {
  const nodes = query.nodes(path);
  if (nodes.length === 0) throw noMatch(query, path);
  if (nodes.length > 1 && !all) throw severalMatches(path, nodes);
  return nodes;
}

function setting(query: Query, path: string, value: string, options: MatchOptions): Edit {
  if (typeof value !== "string")
    throw new PropbindError("invalid-argument", `The value must be a string, not ${describeValue(value)}.`);
  if (query.nodes().length === 0) return creating(query, path, value, options);
  const nodes = matches(query, path, options);
  for (const node of nodes)
    if (node.nodeType === DOCUMENT || (node.nodeType === ELEMENT && node.element.children.some(isElement)))
      refuse(`${node.path} holds elements, which a text would replace. Name one of them, or a text().`);
  const apply = (): void => {
    for (const { nodeType, nodeName, element, index } of nodes) {
      if (nodeType === ATTRIBUTE) setOwn(element.attributes, nodeName, value);
      else if (nodeType === TEXT) element.children[index] = value;
      else
        element.children = [
          ...(value === "" ? [] : [value]),
          ...element.children.filter((child) => typeof child !== "string"),
        ];
    }
  };
  return { elements: nodes.map(({ element }) => element), apply };
}

function creating(query: Query, path: string, value: string, options: MatchOptions): Edit {
  const { before = "/", text = "" } = stepsOf(path).at(-1) ?? {};
  const isAttribute = text[0] === "@";
  const name = parseName(isAttribute ? text.slice(1) : text);
  if (!name || name.declares !== undefined || before === "/" || before.endsWith("//")) throw noMatch(query, path);
  const parents = matches(query, before.slice(0, -1) || ".", options);
  const elements = parents.map((parent) => elementOf(parent, before));
  const { prefix, qualified } = name;
  const apply = (): void => {
    for (const { element } of parents) {
      const namespace = prefix === "" ? undefined : query.namespaceOf(prefix);
      if (!isAttribute) {
        const child = {
          name: qualified,
          ...(namespace && { namespace }),
          attributes: {},
          children: value === "" ? [] : [value],
        };
        insertChildren(element, element.children.length, [child], "after");
        continue;
      }
      setOwn(element.attributes, qualified, value);
      if (namespace && prefix !== "xml") element.prefixes = { ...element.prefixes, [prefix]: namespace };
    }
  };
  return { elements, apply };
}

/** The namespaces that are declared at an element, by prefix. */
function scopeAt(node: TreeNode): Record<string, string> {
  const prefixes: Record<string, string> = {};
  for (let at: TreeNode | undefined = node; at; at = at.parent) {
    for (const name in at.element.attributes) {
      const prefix = declaredPrefix(name);
      if (prefix !== undefined) setOwn(prefixes, prefix, node.lookup(prefix) as string);
    }
  }
  return prefixes;
}

function adding(nodes: TreeNode[], path: string, xml: string, { position = "append" }: AddOptions): Edit {
  if (!["append", "before", "after"].includes(position))
    throw new PropbindError(
      "invalid-argument",
      `The position must be "append", "before" or "after", not ${describeValue(position)}.`,
    );
  const places = nodes.map((node) => {
    elementOf(node, path);
    const parent = position === "append" ? node : (node.parent as TreeNode);
    if (parent.nodeType === DOCUMENT) refuse("A document has one root element, so nothing can go beside it.");
    const parsed = parseFragment(xml, { prefixes: scopeAt(parent) });
    const isText = (child: XmlNode): boolean => typeof child === "string" && !isBlank(child);
    const added = parsed.some(isText) ? parsed : parsed.filter((child) => typeof child !== "string");
    if (added.length === 0) throw new PropbindError("invalid-argument", "The XML to add is empty.");
    return { parent: parent.element, index: node.index + Number(position === "after"), added };
  });
  const apply = (): void => {
    // From the last to the first, so that the indexes stay right.
    for (const { parent, index, added } of places.toSorted((a, b) => b.index - a.index))
      insertChildren(
        parent,
        position === "append" ? parent.children.length : index,
        added,
        position === "before" ? "before" : "after",
      );
  };
  return { elements: places.map(({ parent }) => parent), apply };
}

function removing(nodes: TreeNode[]): Edit {
  if (nodes.some(({ parent }) => !parent?.parent)) refuse("The root element cannot be removed.");
  const byParent = groupBy(nodes, ({ parent }) => parent?.element);
  const apply = (): void => {
    for (const [parent, own] of byParent) {
      for (const { nodeType, nodeName } of own) if (nodeType === ATTRIBUTE) delete parent.attributes[nodeName];
      removeChildren(parent, new Set(own.map(({ index }) => index)));
    }
  };
  return { elements: [...byParent.keys()], apply };
}
