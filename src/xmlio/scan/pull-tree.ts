// The fast path of parsing an untyped tree. `write/tree-writer.ts` is that of writing one.

import { appended, arrayOf } from "../appended.js";
import { LocalNames } from "../local-names.js";
import { setOwn } from "../own-property.js";
import { noteUnindented } from "../tidy.js";
import { newElement, type XmlElement } from "../tree.js";
import { notePrefixes, noteValuePrefix } from "../tree-builder.js";
import type { ScannedName } from "./names.js";
import { Gap, type Puller, Stop } from "./puller.js";

const locals = new LocalNames();

/** Where the elements of a tree start and end, until it is known that the whole tree could be pulled. */
export class TreeSpans {
  /** Undefined for an end. */
  private readonly elements: (XmlElement | undefined)[] = [];
  private readonly offsets: number[] = [];
  private count = 0;

  add(element: XmlElement | undefined, offset: number): void {
    this.elements[this.count] = element;
    this.offsets[this.count++] = offset;
  }

  /** Tells `receiver` of each start and each end in their order, and forgets them. Without one, they are dropped. */
  flush(receiver?: (element: XmlElement | undefined, offset: number) => void): void {
    for (let i = 0; receiver && i < this.count; i++) receiver(this.elements[i], this.offsets[i]);
    this.count = 0;
  }
}

/**
 * The element whose name has just been pulled, as `TreeBuilder` and `tidy` would give it. Undefined if anything in it is
 * not supported, such as text beside elements.
 */
export function pullTree(
  puller: Puller,
  name: ScannedName,
  levels: number,
  spans: TreeSpans | undefined,
): XmlElement | undefined {
  const namespace = puller.scope.lookup(name.prefix);
  if (namespace === undefined || levels <= 0) return undefined;
  const element = newElement(name.qualified, namespace);
  spans?.add(element, puller.token);
  if (!pullAttributes(puller, name, element)) return undefined;
  if (puller.stop === Stop.startTagEnd && !pullContent(puller, name, element, levels, spans)) return undefined;
  spans?.add(undefined, puller.at);
  return element;
}

function pullContent(
  puller: Puller,
  name: ScannedName,
  element: XmlElement,
  levels: number,
  spans: TreeSpans | undefined,
): boolean {
  const { at } = puller;
  const first = puller.gap();
  let childName = first === Gap.other ? undefined : puller.child(name);
  if (childName === undefined) {
    puller.at = at;
    return pullText(puller, name, element);
  }
  let children: XmlElement[] = [];
  while (childName !== undefined) {
    const child = pullTree(puller, childName, levels - 1, spans);
    const gap = child && puller.gap();
    // A line break after a child that touches the start tag may stand between words.
    if (child === undefined || gap === Gap.other || (gap === Gap.indentation && first === Gap.none)) return false;
    children = appended(children, child);
    childName = puller.child(name);
  }
  element.children = children;
  if (first === Gap.none) noteUnindented(element, children);
  return puller.stop === Stop.elementEnd;
}

function pullText(puller: Puller, name: ScannedName, element: XmlElement): boolean {
  const text = puller.text(name);
  if (text) {
    element.children = arrayOf(text);
    noteValuePrefix(element, text, puller.scope);
  }
  return text !== undefined;
}

function pullAttributes(puller: Puller, elementName: ScannedName, element: XmlElement): boolean {
  const { scope } = puller;
  locals.clear();
  for (let previous = elementName; ; ) {
    const name = puller.attribute(previous.nextAttribute);
    if (name === undefined) return puller.stop !== Stop.bailOut;
    if (name.declares !== undefined || name.local === "space" || !locals.add(name.local)) return false;
    if (name.prefix !== "" && scope.lookup(name.prefix) === undefined) return false;
    const value = puller.value();
    setOwn(element.attributes, name.qualified, value);
    notePrefixes(element, name, value, scope);
    if (previous.nextAttribute !== name) previous.nextAttribute = name;
    previous = name;
  }
}
