import { indentOf, indentStep, lineEndIn, lineStartIn } from "../indentation.js";
import { NONE } from "../outline.js";
import type { OutlinedText } from "./outlined-text.js";

/** How far to look for a line end near a place. Without a bound, a file on one line would be searched at each edit. */
const NEARBY = 2000;

/** A change of indentation, for an element that has moved to another depth. */
export interface Shift {
  from: string;
  to: string;
}

/** White space with the indentation of its last line shifted. */
export function shifted(space: string, shift: Shift | undefined): string {
  const line = shift && lineStartIn(space);
  if (!shift || line === undefined) return space;
  const indent = indentOf(line);
  if (!indent.startsWith(shift.from)) return space;
  return space.slice(0, space.length - indent.length) + shift.to + indent.slice(shift.from.length);
}

/** Reads a document's habits near an element, so that new content can copy them. */
export class Style {
  private readonly quotes = new Map<number, string | undefined>();
  private habits: { newline?: string; unit?: string | null; emptyEnd?: string } = {};

  constructor(private readonly source: OutlinedText) {}

  /** The line end nearest before an offset. */
  newlineAt(offset: number): string {
    const { text, outline } = this.source;
    const start = Math.max(offset - NEARBY, outline.start(0));
    const line = lineStartIn(text.slice(text[start] === "\n" ? Math.max(start - 1, 0) : start, offset));
    this.habits.newline ??= lineEndIn(text.slice(outline.start(0))) ?? lineEndIn(text) ?? "\n";
    return lineEndIn(line ?? "") ?? this.habits.newline;
  }

  /** The line end and the indentation before an element, or undefined if it does not start a line. */
  lineOf(element: number): string | undefined {
    const { source } = this;
    const start = source.outline.start(element);
    const line = lineStartIn(source.text.slice(source.spaceBefore(start), start));
    return source.isRoot(element) ? this.newlineAt(start) + indentOf(line ?? "") : line;
  }

  /** One level of indentation, or undefined if the document is not indented. */
  unitAt(element: number): string | undefined {
    const { count } = this.source.outline;
    const own = this.stepTo(element);
    if (own) return own;
    if (this.habits.unit === undefined) {
      let unit = count === 1 ? "  " : undefined;
      for (let each = 1; each < count && !unit; each++) unit = this.stepTo(each) ?? unit;
      this.habits.unit = unit ?? null;
    }
    return this.habits.unit ?? undefined;
  }

  /** "/>" or " />". */
  emptyEndAt(element: number): string {
    const { count } = this.source.outline;
    for (let each = 0; each < count && this.habits.emptyEnd === undefined; each++)
      this.habits.emptyEnd = this.emptyEndOf(each);
    this.habits.emptyEnd ??= "/>";
    return this.emptyEndOf(element) ?? this.habits.emptyEnd;
  }

  /** The quote of an element's last attribute, or else of an element around it. */
  quoteAt(element: number): string {
    const { source, quotes } = this;
    for (let at = element; at !== NONE; at = source.outline.parent(at)) {
      if (!quotes.has(at)) {
        const last = source.tagOf(at).attributes.at(-1);
        quotes.set(at, last && source.text[last.end - 1]);
      }
      const quote = quotes.get(at);
      if (quote) return quote;
    }
    return '"';
  }

  /** How much further than its parent an element is indented. */
  private stepTo(element: number): string | undefined {
    const parent = this.source.outline.parent(element);
    const [outer, inner] = parent === NONE ? [] : [this.lineOf(parent), this.lineOf(element)];
    return outer === undefined || inner === undefined ? undefined : indentStep(outer, inner);
  }

  private emptyEndOf(element: number): string | undefined {
    const { text, outline } = this.source;
    const end = outline.end(element);
    if (text[end - 2] !== "/") return undefined;
    return text[end - 3] === " " ? " />" : "/>";
  }
}
