import { LineIndex } from "../../errors/line-index.js";
import { isBlank, isSpace } from "../chars.js";
import { IGNORE } from "../events.js";
import type { Limits } from "../limits.js";
import { localOf } from "../namespaces.js";
import { NONE, Outline } from "../outline.js";
import { Scanner } from "../scan/scanner.js";
import { COMMENT_OR_PI } from "./edit-value.js";
import { type SourceTag, type Span, sourceTagOf, tagNameAt } from "./source-tag.js";

/** A reference to an entity of the DTD, as in `&header;`, and a way to get its text. */
export interface EntityUse extends Span {
  markup: () => string;
}

/** Where an entity's markup stands in the expanded text, and the reference that stood there. */
export interface Expansion extends Span {
  reference: string;
}

const COMMENT_PI_OR_CDATA = new RegExp(String.raw`${COMMENT_OR_PI}|<!\[CDATA\[.*?\]\]>`, "gs");

/** A text with the place of each element. Only the tags and the gaps that an edit touches are taken apart. */
export class OutlinedText {
  /** It has the entities that hold markup written out, so that every element has a place of its own in it. */
  readonly text: string;
  readonly outline: Outline;
  readonly expansions: Expansion[] = [];

  constructor(original: string, outline: Outline, entityUses: readonly EntityUse[] = [], limits: Limits = {}) {
    let text = "";
    let from = 0;
    for (const { start, end, markup } of entityUses) {
      const replacement = markup();
      if (!replacement.includes("<")) continue;
      text += original.slice(from, start);
      const reference = original.slice(start, end);
      this.expansions.push({ start: text.length, end: text.length + replacement.length, reference });
      text += replacement;
      from = end;
    }
    this.text = text + original.slice(from);
    this.outline = from === 0 ? outline : outlineOf(this.text, limits);
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  nameOf(element: number): string {
    return tagNameAt(this.text, this.outline.start(element));
  }

  localNameOf(element: number): string {
    return localOf(this.nameOf(element));
  }

  tagOf(element: number): SourceTag {
    return sourceTagOf(this.text, { start: this.outline.start(element), end: this.outline.end(element) });
  }

  /** What lies before each child, and after the last. */
  gapsOf(children: readonly number[], content: Span): Span[] {
    const { outline } = this;
    const gaps = children.map((child, index) => ({
      start: index === 0 ? content.start : outline.end(children[index - 1]),
      end: outline.start(child),
    }));
    gaps.push({
      start: children.length === 0 ? content.start : outline.end(children[children.length - 1]),
      end: content.end,
    });
    return gaps;
  }

  /** The comments and instructions in a gap. */
  commentsAndPisIn(gap: Span): Span[] {
    const text = this.slice(gap);
    if (!text.includes("<")) return [];
    return [...text.matchAll(COMMENT_PI_OR_CDATA)]
      .filter(([found]) => !found.startsWith("<!["))
      .map(({ 0: found, index }) => ({ start: gap.start + index, end: gap.start + index + found.length }));
  }

  /** A gap as it is written, without its comments and instructions. */
  textIn(gap: Span): string {
    const text = this.slice(gap);
    return text.includes("<")
      ? text.replace(COMMENT_PI_OR_CDATA, (found) => (found.startsWith("<![") ? found : ""))
      : text;
  }

  holdsText(gap: Span): boolean {
    return !isBlank(this.textIn(gap));
  }

  /** Where the white space that ends at `offset` starts. */
  spaceBefore(offset: number): number {
    let start = offset;
    while (isSpace(this.text.charCodeAt(start - 1))) start--;
    return start;
  }

  isRoot(element: number): boolean {
    return this.outline.parent(element) === NONE;
  }
}

export function outlineOf(text: string, limits: Limits): Outline {
  const outline = new Outline(text.length);
  const handler = {
    ...IGNORE,
    open: outline.openTag.bind(outline),
    close: (_start: number, end: number) => outline.close(end),
  };
  new Scanner(handler, { ...limits, maxSize: Number.POSITIVE_INFINITY }, new LineIndex(text)).end(text);
  return outline;
}
