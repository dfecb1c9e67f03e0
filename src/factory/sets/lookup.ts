// Where a reference leads among the files of a set.

import { listOf, quote } from "../../errors/wording.js";
import type { Outline } from "../../xmlio/outline.js";
import type { Link, Links, SetLookup, Target } from "../read/links.js";

/** One file, as a reference sees it. */
export interface KeyedFile {
  readonly name: string;
  /** The `targetNamespace` of its root, by which BPMN's references name it. */
  readonly namespace: string | undefined;
  readonly links: Links;
}

export function targetNamespaceOf(root: unknown): string | undefined {
  const namespace = (root as { targetNamespace?: unknown } | null)?.targetNamespace;
  return typeof namespace === "string" ? namespace : undefined;
}

/** The namespace that a reference such as `orders:Approve` names, at an element. */
export function namespaceNamedBy(text: string, outline: Outline, element: () => number): string | undefined {
  const prefix = /^\s*([^\s:]+):/.exec(text)?.[1];
  return prefix === undefined ? undefined : outline.lookup(Math.max(element(), 0), prefix);
}

/** The lookup for the references of `own`. `onFound` hears of each target that is in another file. */
export function lookupAmong(
  own: KeyedFile,
  others: readonly KeyedFile[],
  namespaceOf: (link: Link, text: string) => string | undefined,
  onFound?: (target: Target, text: string) => void,
): SetLookup {
  return (link, text) => {
    const namespace = own.namespace === undefined || link.reference.paths ? undefined : namespaceOf(link, text);
    const files = namespace === undefined ? others : others.filter((file) => file.namespace === namespace);
    const leadsAway = namespace !== undefined && namespace !== own.namespace && files.length > 0;
    const near = leadsAway ? undefined : own.links.find(link, text);
    if (near) return near;
    const found = files.flatMap(({ name, links }) => {
      const target = links.find({ reference: link.reference, scope: undefined }, text);
      return target ? [{ name, target }] : [];
    });
    const namesOf = (all: readonly { name: string }[]): string => listOf(all.map(({ name }) => name));
    if (found.length > 1) return `${quote(text)} is a key in several files: ${namesOf(found)}.`;
    if (found.length === 0) return leadsAway ? `Nothing in ${namesOf(files)} has the key ${quote(text)}.` : undefined;
    onFound?.(found[0].target, text);
    return found[0].target;
  };
}
