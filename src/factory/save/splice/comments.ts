import { isBlank } from "../../../xmlio/chars.js";
import type { OutlinedText } from "../../../xmlio/edit/outlined-text.js";
import type { Span } from "../../../xmlio/edit/source-tag.js";
import { isIndentation, lineEndsIn } from "../../../xmlio/indentation.js";
import { NONE } from "../../../xmlio/outline.js";
import type { Origins } from "../../read/origins.js";

/** Tells which comments belong to an element: those directly above it, and one at the end of its line. */
export class Comments {
  /** For each parent that has been asked about, the extents of those of its children that have comments. */
  private readonly extents = new Map<number, Map<number, Span>>();

  constructor(
    private readonly source: OutlinedText,
    private readonly origins: Origins,
  ) {}

  /** An element with the comments that go along when it moves. */
  extentOf(element: number): Span {
    const { outline } = this.source;
    const parent = outline.parent(element);
    if (parent !== NONE && !this.extents.has(parent)) this.extents.set(parent, this.extentsIn(parent));
    return this.extents.get(parent)?.get(element) ?? { start: outline.start(element), end: outline.end(element) };
  }

  /** Whether the white space between an element's children only lays them out, going by its type and its text. */
  isLaidOut(element: number, gaps: readonly Span[]): boolean {
    const { source, origins } = this;
    const plan = origins.planOf(element);
    const role = origins.roles[element];
    if (role === "tree" || (plan?.tree && role !== "reject")) {
      const texts = gaps.map((gap) => source.textIn(gap));
      return isIndentation(texts.length === 1 ? [texts[0], ""] : texts);
    }
    if (!plan || role === "reject" || plan.mixed || plan.simple) return false;
    return !plan.text || gaps.every((gap) => !source.holdsText(gap));
  }

  private extentsIn(parent: number): Map<number, Span> {
    const { source } = this;
    const children = source.outline.children(parent);
    const gaps = source.gapsOf(children, source.tagOf(parent).content);
    const extents = new Map<number, Span>();
    if (!this.isLaidOut(parent, gaps)) return extents;
    const comments = gaps.map((gap) => {
      const found = source.commentsAndPisIn(gap);
      return found.length > 0 && source.holdsText(gap) ? [] : found;
    });
    children.forEach((child, index) => {
      if (comments[index].length + comments[index + 1].length === 0) return;
      const taken = this.trailIn(gaps[index], comments[index]);
      let { end: start } = gaps[index];
      for (const comment of comments[index].toReversed()) {
        const between = source.text.slice(comment.end, start);
        if (comment.start < taken || !isBlank(between) || lineEndsIn(between) > 1) break;
        start = comment.start;
      }
      extents.set(child, { start, end: this.trailIn(gaps[index + 1], comments[index + 1]) });
    });
    return extents;
  }

  /** Where a comment ends that finishes the line on which a gap starts, or else where the gap starts. */
  private trailIn(gap: Span, [first]: Span[]): number {
    const { text } = this.source;
    const finishesLine =
      first &&
      /^[ \t]*$/.test(text.slice(gap.start, first.start)) &&
      /^[ \t]*[\r\n]/.test(text.slice(first.end, gap.end));
    return finishesLine ? first.end : gap.start;
  }
}
