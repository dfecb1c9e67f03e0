// Evaluates any XPath with fontoxpath. The path is first rewritten so that its names mean what they do in the file.

import fontoxpath from "fontoxpath";
import { FACADE, TreeNode } from "./nodes.js";
import type { Variables } from "./simple-path.js";
import { type Token, tokensOf } from "./tokens.js";
import type { PathNames } from "./walk.js";

/** The engine gives these prefixes its own namespaces, whatever the file says. */
const RESERVED = /^(local|map|array|math|fn|xs):/;

export interface EngineNames extends PathNames {
  /** Whether elements without a prefix are in more than one namespace. */
  readonly hasSeveralDefaults: boolean;
}

/** Whether `/@a` ends a path after a named step. The engine sorts such attributes in quadratic time, and `!` needs no sort. */
function endsInAttribute(tokens: readonly Token[], slash: number): boolean {
  let before = slash - 1;
  for (let depth = 0; before >= 0 && (depth > 0 || tokens[before].text === "]"); before--)
    depth += Number(tokens[before].text === "]") - Number(tokens[before].text === "[");
  const isNamed =
    tokens[before]?.kind === "element" && tokens[slash + 1]?.text === "@" && tokens[slash + 2]?.kind === "attribute";
  return isNamed && !/^(?:\/\/?|\[)$/.test(tokens[slash + 3]?.text ?? "");
}

function rewritten(path: string, names: EngineNames): string {
  const tokens = tokensOf(path);
  const textOf = ({ kind, text }: Token, index: number): string => {
    if (kind === "symbol") return text === "/" && endsInAttribute(tokens, index) ? "!" : text;
    if (kind !== "element" && kind !== "attribute") return text;
    const [start, prefix] = RESERVED.exec(text) ?? [];
    const uri = prefix === undefined ? undefined : names.namespaceOf(prefix);
    if (uri !== undefined) return `Q{${uri}}${text.slice(start?.length)}`;
    if (kind === "attribute" || !names.hasSeveralDefaults || /[:*{]/.test(text)) return text;
    return `*:${text}[name() = local-name() or namespace-uri() = $propbind-default]`;
  };
  let end = 0;
  const parts = tokens.map((token, index) => {
    const space = path.slice(end, token.start);
    end = token.start + token.text.length;
    return space + textOf(token, index);
  });
  return parts.join("") + path.slice(end);
}

/** The engine must find each node again among the children of its parent. */
function pin(node: TreeNode): TreeNode {
  for (let at = node; at.parent; at = at.parent) at.parent.pinned = at;
  return node;
}

function run(expression: string, context: TreeNode, names: PathNames, variables: Variables): unknown[] {
  const { evaluateXPath } = fontoxpath;
  const all = { ...variables, "propbind-default": names.defaultNamespace };
  return evaluateXPath(expression, pin(context), FACADE, all, evaluateXPath.ALL_RESULTS_TYPE, {
    namespaceResolver: (prefix) => (prefix === "" ? names.defaultNamespace : names.namespaceOf(prefix)) || null,
    // The engine's cache of compiled paths would grow with each path that a program makes.
    disableCache: true,
  });
}

/** Nodes, strings, numbers and booleans. A date is its lexical form, and a map or an array is JSON. */
export function evaluateByEngine(path: string, context: TreeNode, names: EngineNames, variables: Variables): unknown[] {
  const expression = rewritten(path, names);
  const results = run(expression, context, names, variables);
  const isObject = (result: unknown): boolean => typeof result === "object" && !(result instanceof TreeNode);
  if (!results.some(isObject)) return results;
  const asText = `(${expression}) ! (if (. instance of xs:anyAtomicType) then string(.) else .)`;
  return run(asText, context, names, variables).map((result) =>
    isObject(result) ? JSON.stringify(result, (_key, part) => (part instanceof TreeNode ? part.value : part)) : result,
  );
}

/** Throws the engine's error at the place where it stands in the user's own text, if the path is no XPath. */
export function checkSyntax(path: string, context: TreeNode, names: PathNames, variables: Variables): void {
  run(path, context, names, variables);
}
