// The first pass of inferring a mapping: what do the samples hold?

import { isBlank } from "../../xmlio/chars.js";
import { declaredPrefix, prefixOf, XML_URI, XSI_URI } from "../../xmlio/namespaces.js";
import { getOwn } from "../../xmlio/own-property.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import type { Vocabulary } from "./vocabulary.js";

/** The texts that an attribute or an element had. */
export class Values {
  readonly kinds = new Set<"boolean" | "int" | "double" | "string">();

  /** A text counts as a number only if the number would be written just so, which `007` and `1.10` are not. */
  add(text: string): void {
    const number = Number(text);
    if (text === "true" || text === "false") this.kinds.add("boolean");
    else if (String(number) !== text || !Number.isFinite(number) || Math.abs(number) > Number.MAX_SAFE_INTEGER)
      this.kinds.add("string");
    else this.kinds.add((number | 0) === number ? "int" : "double");
  }
}

/** The elements of one name, as children of the elements of another. */
export class Use {
  readonly values = new Values();
  /** Whether any had attributes or children. */
  isComplex = false;
  repeats = false;
  nullable = false;
  /** Whether another name stood between two of them. */
  interleaves = false;
  /** Whether each of them starts a pair, as `<key>` does in a plist. */
  startsPairs = false;
  /** The names that stood just before them. */
  readonly predecessors = new Set<string | undefined>();
}

/** All elements of one name, wherever they stood. Names are written as the mapping will have them. */
export class Shape {
  readonly attributes = new Map<string, Values>();
  readonly uses = new Map<string, Use>();
  /** The names of its children, in an order that fits the samples as far as one does. */
  readonly order: string[] = [];
  readonly text = new Values();
  hasText = false;
  /** Whether one element had both text and children. */
  isMixed = false;
}

export class Survey {
  readonly shapes = new Map<string, Shape>();
  readonly roots = new Set<string>();

  constructor(private readonly vocabulary: Vocabulary) {}

  add(root: XmlElement): void {
    this.roots.add(this.nameOf(root));
    const elements = [root];
    for (const element of elements) {
      const children = element.children.filter(isElement);
      this.addElement(element, children);
      for (const child of children) elements.push(child);
    }
  }

  shapeOf(name: string): Shape {
    const shape = this.shapes.get(name) ?? new Shape();
    this.shapes.set(name, shape);
    return shape;
  }

  private nameOf({ name, namespace = "" }: XmlElement): string {
    return this.vocabulary.element(name, namespace);
  }

  private addElement(element: XmlElement, children: XmlElement[]): void {
    const shape = this.shapeOf(this.nameOf(element));
    for (const [name, uri, value] of attributesOf(element)) {
      const lexical = this.vocabulary.attribute(name, uri);
      if (!shape.attributes.has(lexical)) shape.attributes.set(lexical, new Values());
      shape.attributes.get(lexical)?.add(value);
    }
    const text = ownText(element);
    if (!isBlank(text)) {
      shape.hasText = true;
      shape.isMixed ||= children.length > 0;
      shape.text.add(text);
    }
    const names = children.map((child) => this.nameOf(child));
    for (const [index, child] of children.entries()) addUse(shape, names[index], names[index - 1], child);
    noteRepeats(shape, names);
  }
}

function ownText({ children }: XmlElement): string {
  return children.filter((child) => typeof child === "string").join("");
}

/** The attributes that a mapping has fields for. Declarations and those of XML Schema it keeps without any. */
export function attributesOf({ attributes, prefixes }: XmlElement): [name: string, uri: string, value: string][] {
  return Object.entries(attributes).flatMap(([name, value]): [string, string, string][] => {
    const prefix = prefixOf(name);
    const uri = prefix === "xml" ? XML_URI : prefix && (getOwn(prefixes, prefix) ?? "");
    return declaredPrefix(name) !== undefined || uri === XSI_URI ? [] : [[name, uri, value]];
  });
}

function isNil({ attributes, prefixes }: XmlElement): boolean {
  const isTrue = ([prefix, uri]: [string, string]): boolean =>
    uri === XSI_URI && /^\s*(true|1)\s*$/.test(getOwn(attributes, `${prefix}:nil`) ?? "");
  return Object.entries(prefixes ?? {}).some(isTrue);
}

function addUse(shape: Shape, name: string, previous: string | undefined, child: XmlElement): void {
  if (!shape.uses.has(name)) {
    shape.uses.set(name, new Use());
    shape.order.splice(previous === undefined ? 0 : shape.order.lastIndexOf(previous) + 1, 0, name);
  }
  const use = shape.uses.get(name) as Use;
  use.predecessors.add(previous);
  use.isComplex ||= attributesOf(child).length > 0 || child.children.some(isElement);
  if (isNil(child)) use.nullable = true;
  else use.values.add(ownText(child));
}

function noteRepeats({ uses }: Shape, names: readonly string[]): void {
  const last = new Map(names.map((name, index) => [name, index]));
  const isPaired = names.length >= 4 && names.every((name, index) => (name === names[0]) === (index % 2 === 0));
  if (isPaired && names.length % 2 === 0) (uses.get(names[0]) as Use).startsPairs = true;
  const seen = new Set<string>();
  // A stretch lasts until each name in it has come for the last time. The names in one stretch interleave.
  let stretch = new Set<string>();
  let end = 0;
  names.forEach((name, index) => {
    if (seen.size === seen.add(name).size) (uses.get(name) as Use).repeats = true;
    stretch.add(name);
    end = Math.max(end, last.get(name) as number);
    if (index < end) return;
    for (const each of stretch.size > 1 ? stretch : []) (uses.get(each) as Use).interleaves = true;
    stretch = new Set();
  });
}
