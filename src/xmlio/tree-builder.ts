import type { Name, StartTag } from "./events.js";
import type { PrefixScope } from "./namespaces.js";
import { setOwn } from "./own-property.js";
import { newElement, type XmlElement, type XmlNode } from "./tree.js";

const LONGEST_PREFIX = 40;

/** Notes on `holder` what the prefix of a value such as `xsd:string` means. A false alarm only costs a declaration. */
export function noteValuePrefix(holder: Pick<XmlElement, "prefixes">, value: string, scope: PrefixScope): void {
  const colon = value.indexOf(":");
  if (colon > 0 && colon <= LONGEST_PREFIX) notePrefix(holder, value.slice(0, colon).trimStart(), scope);
}

function notePrefix(holder: Pick<XmlElement, "prefixes">, prefix: string, scope: PrefixScope): void {
  const uri = prefix === "" || prefix === "xml" ? undefined : scope.lookup(prefix);
  if (uri === undefined) return;
  holder.prefixes ??= {};
  setOwn(holder.prefixes, prefix, uri);
}

/** Notes on `holder` the prefixes that an attribute's name and value use. */
export function notePrefixes(
  holder: Pick<XmlElement, "prefixes">,
  name: Name,
  value: string,
  scope: PrefixScope,
): void {
  if (name.declares !== undefined) return;
  notePrefix(holder, name.prefix, scope);
  noteValuePrefix(holder, value, scope);
}

/** Builds one element, with all that it holds, from events. */
export class TreeBuilder {
  private readonly stack: XmlElement[] = [];
  private scope: PrefixScope | undefined;

  get depth(): number {
    return this.stack.length;
  }

  open(tag: StartTag): XmlElement {
    const element = newElement(tag.name.qualified, tag.uri);
    for (let i = 0; i < tag.count; i++) {
      const attribute = tag.attributes[i];
      setOwn(element.attributes, attribute.name.qualified, attribute.value);
      notePrefixes(element, attribute.name, attribute.value, tag.scope);
    }
    this.scope = tag.scope;
    if (this.stack.length > 0) this.add(element);
    this.stack.push(element);
    return element;
  }

  add(node: XmlNode): void {
    const parent = this.stack[this.stack.length - 1];
    const { children } = parent;
    const last = children.length - 1;
    if (node === "") return;
    // An array that has been pushed to keeps room for 16 more, and most elements have one child or none.
    if (last < 0) parent.children = [node];
    else if (typeof node === "string" && typeof children[last] === "string") children[last] += node;
    else children.push(node);
  }

  close(): XmlElement {
    const element = this.stack.pop() as XmlElement;
    const { children } = element;
    if (children.length === 1 && typeof children[0] === "string")
      noteValuePrefix(element, children[0], this.scope as PrefixScope);
    return element;
  }
}
