import { PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { alternatives, quote } from "../../errors/wording.js";
import { declaredPrefix, XML_URI } from "../../xmlio/namespaces.js";
import { getOwn } from "../../xmlio/own-property.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import { checkSyntax, type EngineNames, evaluateByEngine } from "./engine.js";
import { TreeNode } from "./nodes.js";
import { parseSimplePath, UNSUPPORTED, type Variables } from "./simple-path.js";
import { Walk } from "./walk.js";

interface Declarations {
  /** Of several meanings of a prefix, the first counts. */
  prefixes: Map<string, string>;
  defaults: Set<string>;
}

function declarationsIn(root: XmlElement): Declarations {
  const prefixes = new Map<string, string>();
  const defaults = new Set([root.attributes.xmlns ?? ""]);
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

/** Whether XPath takes a result as true. */
export function isTrue(result: unknown): boolean {
  return result instanceof TreeNode || Boolean(result);
}

/** Evaluates XPath on a tree as it is now. */
export class Query implements EngineNames {
  readonly defaultNamespace: string;
  private cachedDeclarations: Declarations | undefined;

  constructor(
    /** The element at which a relative path starts. */
    readonly start: TreeNode,
    readonly variables: Variables = {},
  ) {
    this.defaultNamespace = start.file.root.attributes.xmlns ?? "";
  }

  get hasSeveralDefaults(): boolean {
    return this.declarations.defaults.size > 1;
  }

  /** Nodes, or such values as `count()` gives. */
  evaluate(path: string, context = this.start): unknown[] {
    if (typeof path !== "string") throw new PropbindError("invalid-argument", "The path must be a string.");
    return this.byWalk(path, context) ?? this.byEngine(path, context);
  }

  /** Undefined for a path that needs the engine. */
  byWalk(path: string, context = this.start): unknown[] | undefined {
    const simple = parseSimplePath(path, this.variables);
    try {
      const nodes =
        simple && new Walk(this).follow(simple.isAbsolute ? TreeNode.documentOf(context.file) : context, simple.steps);
      return nodes && simple?.isCounted ? [nodes.length] : nodes;
    } catch (thrown) {
      if (thrown === UNSUPPORTED) return undefined;
      throw thrown;
    }
  }

  byEngine(path: string, context = this.start): unknown[] {
    // Nodes that an earlier query has used may know children that have changed since.
    const fresh = context.copy();
    try {
      return evaluateByEngine(path, fresh, this, this.variables);
    } catch (cause) {
      if (cause instanceof PropbindError) throw cause;
      throw new PropbindError("invalid-path", this.explain(path, reasonOf(cause), fresh), { cause });
    }
  }

  nodes(path: string, context = this.start): TreeNode[] {
    const results = this.evaluate(path, context);
    if (results.every((result) => result instanceof TreeNode)) return results;
    throw new PropbindError("invalid-path", `The path ${path} gives a value, and no part of the document.`);
  }

  namespaceOf(prefix: string): string | undefined {
    if (prefix === "xml") return XML_URI;
    return getOwn(this.start.file.root.attributes, `xmlns:${prefix}`) ?? this.declarations.prefixes.get(prefix);
  }

  unboundPrefix(prefix: string): string {
    return `The document does not declare the prefix ${quote(prefix)}.${alternatives(prefix, this.declarations.prefixes.keys())}`;
  }

  private get declarations(): Declarations {
    this.cachedDeclarations ??= declarationsIn(this.start.file.root);
    return this.cachedDeclarations;
  }

  private explain(path: string, message: string, context: TreeNode): string {
    const prefix = /XPST0081: The prefix (\S+) could not/.exec(message)?.[1];
    if (prefix) return this.unboundPrefix(prefix);
    if (!message.includes("XPST0003"))
      return `The path ${path} cannot be evaluated: ${/[A-Z]{4}\d{4}[:,]? *(.*)/.exec(message)?.[1] ?? message}`;
    let column: string | undefined;
    try {
      checkSyntax(path, context, this, this.variables);
    } catch (error) {
      column = /at <>:\d+:(\d+)/.exec(reasonOf(error))?.[1];
    }
    return `The path ${path} is not valid XPath${column ? `, at character ${column}` : ""}.`;
  }
}
