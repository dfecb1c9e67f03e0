import fontoxpath from "fontoxpath";
import { PropbindError, reasonOf } from "../errors/propbind-error.js";
import { alternatives, quote } from "../errors/wording.js";
import { declaredPrefix, XML_URI } from "../xmlio/namespaces.js";
import { isElement, type XmlElement } from "../xmlio/tree.js";
import { FACADE, TreeNode } from "./nodes.js";

/** The namespaces that a tree declares. Of several meanings of a prefix, the first counts. */
function declarationsIn(root: XmlElement): { prefixes: Map<string, string>; defaults: Set<string> } {
  const prefixes = new Map<string, string>();
  const defaults = new Set([""]);
  const elements = new Set([root]);
  for (const { attributes, children } of elements) {
    for (const name in attributes) {
      const prefix = declaredPrefix(name);
      if (prefix === "") defaults.add(attributes[name]);
      else if (prefix !== undefined && !prefixes.has(prefix)) prefixes.set(prefix, attributes[name]);
    }
    for (const child of children) if (isElement(child)) elements.add(child);
  }
  return { prefixes, defaults };
}

/** Evaluates XPath on a tree as it is now, with its root element as the context. */
export class Query {
  /** The prefixes that a path may use. */
  readonly prefixes: ReadonlyMap<string, string>;
  readonly root: TreeNode;
  private readonly defaultNamespace: string;

  /** `path` is the path that the user gave, of which others may be parts. */
  constructor(
    root: XmlElement,
    private readonly path: string,
  ) {
    if (typeof path !== "string") throw new PropbindError("invalid-argument", "The path must be a string.");
    const { prefixes, defaults } = declarationsIn(root);
    this.prefixes = prefixes;
    this.defaultNamespace = root.attributes.xmlns ?? "";
    // XPath gives names without a prefix one namespace. So all that the document writes without one are shown as that.
    for (const uri of prefixes.values()) defaults.delete(uri);
    if (/namespace-uri|Q\{/.test(path)) defaults.clear();
    const view = (uri: string, isName: boolean): string | null =>
      (isName && defaults.has(uri) ? this.defaultNamespace : uri) || null;
    [this.root] = TreeNode.documentOf(root, view).children;
  }

  /** Nodes, or such values as `count()` gives. */
  evaluate(path = this.path): unknown[] {
    const namespaceResolver = (prefix: string): string | null =>
      (prefix === "" ? this.defaultNamespace : this.namespaceOf(prefix)) || null;
    const { evaluateXPath } = fontoxpath;
    try {
      // The engine's cache of compiled paths would grow with each path that a program makes.
      return evaluateXPath(path, this.root, FACADE, null, evaluateXPath.ALL_RESULTS_TYPE, {
        namespaceResolver,
        disableCache: true,
      });
    } catch (cause) {
      throw new PropbindError("invalid-path", this.explain(path, reasonOf(cause)), { cause });
    }
  }

  nodes(path = this.path): TreeNode[] {
    const results = this.evaluate(path);
    if (results.every((result) => result instanceof TreeNode)) return results;
    throw new PropbindError("invalid-path", `The path ${path} gives a value, and no part of the document.`);
  }

  namespaceOf(prefix: string): string | undefined {
    return prefix === "xml" ? XML_URI : this.prefixes.get(prefix);
  }

  unboundPrefix(prefix: string): string {
    return `The document does not declare the prefix ${quote(prefix)}.${alternatives(prefix, this.prefixes.keys())}`;
  }

  private explain(path: string, message: string): string {
    const prefix = /XPST0081: The prefix (\S+) could not/.exec(message)?.[1];
    if (prefix) return this.unboundPrefix(prefix);
    const column = /at <>:\d+:(\d+)/.exec(message)?.[1];
    if (message.includes("XPST0003"))
      return `The path ${path} is not valid XPath${column ? `, at character ${column}` : ""}.`;
    return `The path ${path} cannot be evaluated: ${/[A-Z]{4}\d{4}[:,]? *(.*)/.exec(message)?.[1] ?? message}`;
  }
}
