// An untyped tree has no comments and no indentation. This finds them in the text, and makes the few edits that need it.

import { documentOf, type OpenDocument, type Origins, parse } from "../factory/internal.js";
import { isBlank } from "../xmlio/chars.js";
import { OutlinedText } from "../xmlio/edit/outlined-text.js";
import type { Span } from "../xmlio/edit/source-tag.js";
import { lineEndIn } from "../xmlio/indentation.js";
import { NONE } from "../xmlio/outline.js";
import { prologOf } from "../xmlio/scan/prolog.js";
import { isElement, type XmlElement, type XmlNode } from "../xmlio/tree.js";

/** A span of the text, and what takes its place. */
export interface Patch extends Span {
  text: string;
}

/** All elements of a tree, in document order. */
export function elementsOf(root: XmlElement): XmlElement[] {
  const elements: XmlElement[] = [];
  const stack = [root];
  for (let element = stack.pop(); element; element = stack.pop()) {
    elements.push(element);
    for (const child of element.children.toReversed()) if (isElement(child)) stack.push(child);
  }
  return elements;
}

export const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, "\n");

export class OpenedText {
  private cachedSource: OutlinedText | undefined;
  private cachedHasComments: boolean | undefined;

  /** `holder` has the root, which its user may replace. */
  constructor(
    private readonly holder: { root: XmlElement },
    private inner: OpenDocument<XmlElement>,
  ) {}

  get root(): XmlElement {
    return this.holder.root;
  }

  /** The document that saves the tree. */
  get document(): OpenDocument<XmlElement> {
    this.inner.root = this.root;
    return this.inner;
  }

  /** The text as it was opened. Its entities stay references, so that its offsets are those of the outline. */
  get source(): OutlinedText {
    this.cachedSource ??= new OutlinedText(this.inner.state.opened.text, this.origins.outline);
    return this.cachedSource;
  }

  /** What each element of that text has become. */
  get origins(): Origins {
    return this.inner.state.baseline.origins;
  }

  /** Whether any element may hold a comment or an instruction. */
  get hasComments(): boolean {
    const { text, outline } = this.source;
    this.cachedHasComments ??= text.includes("<!--", outline.start(0)) || text.includes("<?", outline.start(0));
    return this.cachedHasComments;
  }

  /** The number of an element in the text. NONE for a new one, and for one that comes from an entity. */
  numberOf(element: XmlElement): number {
    const { outline, text } = this.source;
    const { origins } = this;
    const number = origins.elementOf(element);
    return number !== NONE && origins.owners[number] === element && text[outline.start(number)] === "<" ? number : NONE;
  }

  /** What lies before each child element in the text, and after the last. */
  private gapsIn(element: XmlElement): { children: readonly number[]; gaps: Span[] } {
    const { source } = this;
    const number = this.numberOf(element);
    const children = number === NONE ? [] : source.outline.children(number);
    return { children, gaps: number === NONE ? [] : source.gapsOf(children, source.tagOf(number).content) };
  }

  /** The indentation before each child of an element and after the last, where the tree leaves that out. */
  indentationIn(element: XmlElement): string[] | undefined {
    const { children } = element;
    if (children.length === 0 || children.some((child) => typeof child === "string")) return undefined;
    const texts = this.gapsIn(element).gaps.map((gap) => withLineFeeds(this.source.textIn(gap)));
    if (texts.length === 0 || !texts.every(isBlank)) return undefined;
    return [
      ...children.map((_, index) => texts[Math.min(index, Math.max(texts.length - 2, 0))]),
      texts.at(-1) as string,
    ];
  }

  /** The comments and instructions of the text in an element, by the child that they come before. The last have none. */
  commentsIn(element: XmlElement): Map<XmlNode | undefined, Span[]> {
    const found = new Map<XmlNode | undefined, Span[]>();
    const { children, gaps } = this.gapsIn(element);
    const present = new Set<unknown>(element.children);
    let waiting: Span[] = [];
    for (const [index, gap] of gaps.entries()) {
      for (const span of this.source.commentsAndPisIn(gap)) waiting.push(span);
      const next = this.origins.owners[children[index]] as XmlNode | undefined;
      if (waiting.length === 0 || (next && !present.has(next))) continue;
      found.set(next, waiting);
      waiting = [];
    }
    return found;
  }

  /** The same before the root and after it. The XML declaration and what is inside the DOCTYPE are none of them. */
  commentsAround(): Map<XmlNode | undefined, Span[]> {
    const { source } = this;
    const before = prologOf(source.text).filter((span) => /^<(?!\?xml\s|!DOCTYPE)/.test(source.slice(span)));
    const after = source.commentsAndPisIn({ start: source.outline.end(0), end: source.text.length });
    return new Map([
      [this.root, before],
      [undefined, after],
    ]);
  }

  /** Whether a comment stands on the line of an element, just before it or just after it. */
  isBesideComment(element: XmlElement): boolean {
    const { text, outline } = this.source;
    const number = this.numberOf(element);
    if (number === NONE) return false;
    const [start, end] = [outline.start(number), outline.end(number)];
    return (
      /(--|\?)>[ \t]*$/.test(text.slice(Math.max(start - 80, 0), start)) ||
      /^[ \t]*<(!--|\?)/.test(text.slice(end, end + 80))
    );
  }

  /** The source text of elements, with all edits so far. Undefined for one that comes from an entity. */
  sourceOf(elements: readonly XmlElement[]): (string | undefined)[] {
    const slice = ({ text, outline }: Pick<OutlinedText, "text" | "outline">, number: number): string | undefined =>
      text[outline.start(number)] === "<" ? text.slice(outline.start(number), outline.end(number)) : undefined;
    const { source } = this;
    const { snapshot } = this.inner.state.baseline;
    const numbers = elements.map((element) => this.numberOf(element));
    const isEdited = (number: number): boolean =>
      number === NONE || snapshot.edited(number, source.outline.after(number)).length > 0;
    if (!numbers.some(isEdited)) return numbers.map((number) => slice(source, number));
    const text = this.document.toString();
    const { outline } = this.parsed(text).origins;
    const now = new Map(elementsOf(this.root).map((element, number) => [element, number]));
    return elements.map((element) => slice({ text, outline }, now.get(element) as number));
  }

  withOwnLineEnds(text: string): string {
    return withLineFeeds(text).replaceAll("\n", lineEndIn(this.source.text) ?? "\n");
  }

  /** Takes the edits so far into the text, so that its spans are those of the tree. */
  catchUp(): void {
    const text = this.document.toString();
    if (text !== this.source.text) this.reopen(text);
  }

  /** Edits the text itself. The patches are in order, and `catchUp` must have come before their spans were found. */
  patch(patches: readonly Patch[]): number {
    const { text } = this.source;
    let result = "";
    let from = 0;
    for (const { start, end, text: replacement } of patches) {
      result += text.slice(from, Math.max(start, from)) + replacement;
      from = end;
    }
    if (patches.length > 0) this.reopen(result + text.slice(from));
    return patches.length;
  }

  /** Goes on from another text. The elements that the user holds stay those of the tree, apart from what is in `added`. */
  reopen(text: string, isAdded: (start: number) => boolean = () => false): void {
    const { root, source, context, origins } = this.parsed(text);
    const held = elementsOf(this.root).values();
    const fresh = origins.owners.slice(0, origins.outline.count) as XmlElement[];
    const kept = new Map(
      fresh.map((element, number) => [
        element,
        isAdded(origins.outline.start(number)) ? element : (held.next().value ?? element),
      ]),
    );
    for (const [number, element] of fresh.entries()) {
      const own = kept.get(element) as XmlElement;
      const children = element.children.map((child) => kept.get(child as XmlElement) ?? child);
      if (!element.prefixes) delete own.prefixes;
      origins.owners[number] = Object.assign(own, element, { children });
    }
    const { mapper, problems, state } = this.inner;
    const opened = { ...state.opened, text, lines: source.lines };
    this.inner = documentOf(
      kept.get(root as XmlElement) as XmlElement,
      mapper,
      problems,
      opened,
      context,
    ) as OpenDocument<XmlElement>;
    this.cachedSource = this.cachedHasComments = undefined;
  }

  private parsed(text: string) {
    const { mapper, state } = this.inner;
    const { root, source, context } = parse(
      mapper.mapping.root,
      text,
      { ...state.opened.options, onProblem() {} },
      true,
    );
    return { root, source, context, origins: context.origins as Origins };
  }
}
