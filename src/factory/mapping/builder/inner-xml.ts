import { parseFragment, writeFragment } from "../../../xmlio/fragment.js";
import { isElement, type XmlNode } from "../../../xmlio/tree.js";
import { Field, type Implied } from "./field.js";

const PREFIX = /[<\s]([^\s<>:="'/]+):(?=[^\s<>]+[\s=/>])/g;

/** A copy whose prefixes mean whatever they do in the place where it stands. It tells `used` of each. */
function unbound(nodes: readonly XmlNode[], used: Set<string>): XmlNode[] {
  return nodes.map((node) => {
    if (!isElement(node)) return node;
    const { name, attributes, children } = node;
    for (const each of [name, ...Object.keys(attributes)]) if (each.includes(":")) used.add(each.split(":")[0]);
    return { name, attributes, children: unbound(children, used), inline: true };
  });
}

/** The text has no declarations, so each of its prefixes is bound to a stand-in while it is parsed or written. */
function standIns(prefixes: Iterable<string>): Record<string, string> {
  const own = [...prefixes].filter(
    (prefix) => prefix !== "xml" && prefix !== "xmlns" && /^[\p{L}_][\p{L}\d_.-]*$/u.test(prefix),
  );
  return Object.fromEntries(own.map((prefix) => [prefix, `urn:prefix:${prefix}`]));
}

const AS_STRING = {
  toValue(nodes: XmlNode[]): string {
    const used = new Set<string>();
    const copies = unbound(nodes, used);
    return writeFragment(copies, { prefixes: standIns(used), indent: "" });
  },
  toNodes(text: string): XmlNode[] {
    const prefixes = standIns([...text.matchAll(PREFIX)].map((match) => match[1]));
    return unbound(parseFragment(text, { prefixes }), new Set());
  },
};

/**
 * All that an element holds as one string of XML, such as a translation with inline markup.
 *
 * @example
 * ```ts
 * const Text = x.object({ xml: x.innerXml() });
 * x.mapper("string", Text).read(`<string>Hello <b>%s</b></string>`); // → { xml: "Hello <b>%s</b>" }
 * ```
 */
export function innerXml(): Field<string, Implied> {
  return new Field({ kind: "mixed", asString: AS_STRING });
}
