import { setOwn } from "../../xmlio/own-property.js";
import type { ScannedName } from "../../xmlio/scan/names.js";
import { type Puller, Stop } from "../../xmlio/scan/puller.js";
import type { XmlElement, XmlNode } from "../../xmlio/tree.js";
import { notePrefixes, noteValuePrefix } from "../../xmlio/tree-builder.js";
import type { Slot } from "../plan/plan.js";
import type { Origins } from "../read/origins.js";

const MOST_ATTRIBUTES = 32;
const locals: string[] = [];

/** Where the elements of a tree start and end, until it is known that the whole tree could be pulled. */
export class TreeSpans {
  /** For a start, the element and its offset. For an end, undefined and the offset. */
  readonly events: (XmlElement | number | undefined)[] = [];

  /** Without a slot, the tree is dropped. */
  moveTo(origins: Origins, slot: Slot | undefined, base: number): void {
    const { events } = this;
    for (let i = 0; slot && i < events.length; i += 2) {
      const [element, offset, top] = [events[i], base + (events[i + 1] as number), i === 0 ? slot : undefined];
      if (element) origins.open(offset, "tree", top, top, element);
      else origins.outline.close(offset);
    }
    events.length = 0;
  }
}

/** The element whose name has just been pulled, as `TreeBuilder` would give it. Undefined if anything in it is unusual. */
export function pullTree(
  puller: Puller,
  name: ScannedName,
  levels: number,
  spans: TreeSpans | undefined,
): XmlElement | undefined {
  const { scope } = puller;
  const namespace = scope.lookup(name.prefix);
  if (namespace === undefined || levels <= 0) return undefined;
  const element: XmlElement = { name: name.qualified, namespace, attributes: {}, children: [] };
  spans?.events.push(element, puller.token);
  if (!pullAttributes(puller, element)) return undefined;
  let children: XmlNode[] | undefined;
  for (let isOpen = puller.stop === Stop.startTagEnd; isOpen; ) {
    const text = puller.textBeforeTag();
    if (text === undefined) return undefined;
    if (text !== "") children = added(children, text);
    const childName = puller.child(name);
    const child = childName && pullTree(puller, childName, levels - 1, spans);
    if (child) children = added(children, child);
    else if (childName || puller.stop !== Stop.elementEnd) return undefined;
    else isOpen = false;
  }
  if (children) element.children = children;
  if (children?.length === 1 && typeof children[0] === "string") noteValuePrefix(element, children[0], scope);
  spans?.events.push(undefined, puller.at);
  return element;
}

function added(children: XmlNode[] | undefined, node: XmlNode): XmlNode[] {
  children?.push(node);
  return children ?? [node];
}

function pullAttributes(puller: Puller, element: XmlElement): boolean {
  const { scope } = puller;
  let count = 0;
  for (let name = puller.attribute(); name; name = puller.attribute()) {
    if (name.declares !== undefined || count === MOST_ATTRIBUTES) return false;
    if (name.prefix !== "" && scope.lookup(name.prefix) === undefined) return false;
    for (let i = 0; i < count; i++) if (locals[i] === name.local) return false;
    locals[count++] = name.local;
    const value = puller.value();
    setOwn(element.attributes, name.qualified, value);
    notePrefixes(element, name, value, scope);
  }
  return puller.stop !== Stop.unusual;
}
