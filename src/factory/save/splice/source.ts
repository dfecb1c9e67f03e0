import { LineIndex } from "../../../errors/line-index.js";
import { isBlank, isSpace } from "../../../xmlio/chars.js";
import { COMMENT_OR_PI } from "../../../xmlio/edit/edit-value.js";
import { IGNORE } from "../../../xmlio/events.js";
import type { Limits } from "../../../xmlio/limits.js";
import { NONE, Outline } from "../../../xmlio/outline.js";
import { Scanner } from "../../../xmlio/scan/scanner.js";
import type { Origins } from "../../read/origins.js";

export interface Span {
  start: number;
  end: number;
}

/** From its name to just past its closing quote. */
export interface SourceAttribute extends Span {
  qualified: string;
  /** Where the white space before it starts. */
  lead: number;
  valueStart: number;
}

export interface SourceTag {
  qualified: string;
  nameEnd: number;
  attributes: SourceAttribute[];
  /** Where its last attribute ends, or its name. */
  attributesEnd: number;
  /** Whether it is `<a/>`. */
  closesItself: boolean;
  /** What lies between the two tags. In `<a/>`, that is an empty span at its end. */
  content: Span;
}

/** Where an entity's markup stands in the expanded text, and the reference that stood there. */
export interface Expansion extends Span {
  reference: string;
}

// The scanner has accepted the text, so these only have to find the parts of a tag.
const NAME = /[^ \t\r\n/>]+/y;
const ATTRIBUTE = /([ \t\r\n]+)([^ \t\r\n=/>]+)[ \t\r\n]*=[ \t\r\n]*(["'])/y;
const COMMENT_PI_OR_CDATA = new RegExp(String.raw`${COMMENT_OR_PI}|<!\[CDATA\[.*?\]\]>`, "gs");

/** The opened text. Only the tags and the gaps that a save touches are taken apart. */
export class Source {
  /** It has the entities that hold markup written out, so that every element has a place of its own in it. */
  readonly text: string;
  readonly outline: Outline;
  readonly expansions: Expansion[] = [];

  constructor(
    original: string,
    readonly origins: Origins,
    limits: Limits,
  ) {
    let text = "";
    let from = 0;
    for (const { start, end, markup } of origins.entityUses) {
      const replacement = markup();
      if (!replacement.includes("<")) continue;
      text += original.slice(from, start);
      const reference = original.slice(start, end);
      this.expansions.push({ start: text.length, end: text.length + replacement.length, reference });
      text += replacement;
      from = end;
    }
    this.text = text + original.slice(from);
    this.outline = from === 0 ? origins.outline : outlineOf(this.text, limits);
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  nameOf(element: number): string {
    NAME.lastIndex = this.outline.start(element) + 1;
    return (NAME.exec(this.text) as RegExpExecArray)[0];
  }

  tagOf(element: number): SourceTag {
    const { text, outline } = this;
    const qualified = this.nameOf(element);
    const nameEnd = outline.start(element) + 1 + qualified.length;
    const attributes: SourceAttribute[] = [];
    let at = nameEnd;
    for (;;) {
      ATTRIBUTE.lastIndex = at;
      const found = ATTRIBUTE.exec(text);
      if (!found) break;
      const valueStart = ATTRIBUTE.lastIndex;
      const end = text.indexOf(found[3], valueStart) + 1;
      attributes.push({ qualified: found[2], lead: at, start: at + found[1].length, valueStart, end });
      at = end;
    }
    const start = text.indexOf(">", at) + 1;
    const closesItself = start === outline.end(element);
    const end = closesItself ? start : text.lastIndexOf("<", outline.end(element) - 1);
    return { qualified, nameEnd, attributes, attributesEnd: at, closesItself, content: { start, end } };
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

function outlineOf(text: string, limits: Limits): Outline {
  const outline = new Outline(text.length);
  const handler = {
    ...IGNORE,
    open: outline.openTag.bind(outline),
    close: (_start: number, end: number) => outline.close(end),
  };
  new Scanner(handler, { ...limits, maxSize: Number.POSITIVE_INFINITY }, new LineIndex(text)).end(text);
  return outline;
}
