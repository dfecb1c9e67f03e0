import { splitTokens } from "../../xmlio/white-space.js";
import type { Wildcard } from "./model.js";
import type { Source } from "./source.js";

export const ANYTHING: Wildcard = { kind: "any", excludes: true, namespaces: new Set(), process: "lax" };

export function wildcardOf({ node, document }: Source): Wildcard {
  const { namespace = "##any", processContents: process = "strict" } = node;
  if (namespace === "##any") return { ...ANYTHING, process };
  if (namespace === "##other") return { ...ANYTHING, namespaces: new Set([document.namespace, ""]), process };
  const uriOf = (token: string): string =>
    token === "##local" ? "" : token === "##targetNamespace" ? document.namespace : token;
  return { kind: "any", excludes: false, namespaces: new Set(splitTokens(namespace).map(uriOf)), process };
}

export function allows({ excludes, namespaces }: Wildcard, namespace: string): boolean {
  return namespaces.has(namespace) !== excludes;
}

/** What either allows, or what both do. It is processed as the first is. */
export function combined(
  first: Wildcard | undefined,
  second: Wildcard | undefined,
  how: "either" | "both",
): Wildcard | undefined {
  if (!first || !second) return first ?? second;
  const join = (a: boolean, b: boolean): boolean => (how === "either" ? a || b : a && b);
  const excludes = join(first.excludes, second.excludes);
  const listed = [...first.namespaces, ...second.namespaces].filter(
    (uri) => join(allows(first, uri), allows(second, uri)) !== excludes,
  );
  return { ...first, excludes, namespaces: new Set(listed) };
}
