import { isBlank, isSpace } from "../../xmlio/chars.js";
import type { SourceElement, Span } from "./source.js";

/** Reads a document's habits, so that new content can copy them. */
export class Style {
  readonly newline: string;
  private unitOfIndent: string | undefined | null = null;
  private endOfEmpty: string | undefined;

  constructor(
    private readonly text: string,
    private readonly elements: SourceElement[],
  ) {
    this.newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  }

  /** One level of indentation, or undefined if the document is not indented. */
  get unit(): string | undefined {
    if (this.unitOfIndent !== null) return this.unitOfIndent;
    this.unitOfIndent = this.elements.length === 1 ? "  " : undefined;
    for (const element of this.elements) {
      const outer = element.parent && this.indentOf(element.parent);
      const inner = outer && this.indentOf(element);
      if (!inner) continue;
      this.unitOfIndent = inner.startsWith(outer) ? inner.slice(outer.length) : "";
      if (this.unitOfIndent !== "") break;
    }
    return this.unitOfIndent;
  }

  /** "/>" or " />". */
  get emptyEnd(): string {
    if (this.endOfEmpty === undefined) {
      const sample = this.elements.find((element) => element.closesItself);
      this.endOfEmpty = sample && this.text[sample.contentEnd - 1] === " " ? " />" : "/>";
    }
    return this.endOfEmpty;
  }

  quoteOf(element: SourceElement | undefined): string {
    for (let at = element; at; at = at.parent) {
      const sample = at.attributes.findLast(({ start, end }) => end > start);
      if (sample) return this.text[sample.end - 1];
    }
    return '"';
  }

  withNewlines(text: string): string {
    return this.newline === "\n" ? text : text.replaceAll("\n", this.newline);
  }

  /** Where the white space that ends at `offset` starts. */
  spaceBefore(offset: number): number {
    let start = offset;
    while (isSpace(this.text.charCodeAt(start - 1))) start--;
    return start;
  }

  /** The line break and indentation before an element, or undefined if it does not start a line. */
  indentOf(element: SourceElement): string | undefined {
    return (
      this.lineStartOf(this.text.slice(this.spaceBefore(element.start), element.start)) ??
      (element.parent ? undefined : this.newline)
    );
  }

  /** The white space to put before a new sibling of `element`. It has a blank line if the siblings have one between them. */
  separatorLike(element: SourceElement): string {
    const lead = this.leadOf(element);
    const space = this.text.slice(this.spaceBefore(lead), lead);
    const indent = this.indentOf(element) ?? this.lineStartOf(space);
    if (indent === undefined) return space;
    return hasBlankLine(space) ? this.newline + indent : indent;
  }

  lineStartOf(space: string): string | undefined {
    const at = Math.max(space.lastIndexOf("\n"), space.lastIndexOf("\r"));
    return at < 0 ? undefined : this.newline + space.slice(at + 1);
  }

  /** Where the comments start that stand directly above an element, and so belong to it. */
  leadOf(element: SourceElement): number {
    const { parent, before, index } = element;
    let lead = element.start;
    if (!parent || !before) return lead;
    const taken = this.trailIn(parent, index);
    for (const { start, end } of before.remarks.toReversed()) {
      const between = this.text.slice(end, lead);
      if (start < taken || !isBlank(between) || hasBlankLine(between)) break;
      lead = start;
    }
    return lead;
  }

  /** Where a comment ends that finishes the element's line, or else where the element does. */
  trailOf(element: SourceElement): number {
    return element.parent ? this.trailIn(element.parent, element.index + 1) : element.end;
  }

  private trailIn(parent: SourceElement, gap: number): number {
    const { start, end } = parent.gapSpan(gap);
    const remark: Span | undefined = parent.gap(gap)?.remarks[0];
    const finishesLine =
      remark &&
      /^[ \t]*$/.test(this.text.slice(start, remark.start)) &&
      /^[ \t]*[\r\n]/.test(this.text.slice(remark.end, end));
    return finishesLine ? remark.end : start;
  }
}

function hasBlankLine(space: string): boolean {
  return /\n[ \t\r]*\n|\r[ \t]*\r/.test(space);
}
