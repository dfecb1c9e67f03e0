// Edits the content of an element such as `<p>a <b>bold</b> word</p>`, where white space is text and must not change.

import { editValue, NEW_CHILD, OLD_CHILD, type ValueContext } from "../../../xmlio/edit/edit-value.js";
import { NONE } from "../../../xmlio/outline.js";
import type { Parent, Surroundings } from "./layout.js";
import type { Arriving, Piece, Rearrangement } from "./rearrangement.js";

/** What lies between the children as the file writes it, without the comments that leave with a child. */
export function gapTextsOf({ source, comments }: Surroundings, parent: Parent, changes: Rearrangement): string[] {
  const { children, gaps } = parent;
  const moves = (child: number | undefined): child is number => changes.leaving.get(child as number) === true;
  return gaps.map(({ start, end }, index) => {
    const [before, after] = [children[index - 1], children[index]];
    return source.text.slice(
      moves(before) ? comments.extentOf(before).end : start,
      moves(after) ? comments.extentOf(after).start : end,
    );
  });
}

function arrivalsBefore({ element, children }: Parent, changes: Rearrangement, index: number): Arriving[] {
  const neighbour = children[Math.max(index - 1, 0)] ?? element;
  const arrivals = changes.arrivals.get(children[index] ?? NONE) ?? [];
  return arrivals.map(({ node }) => ({ node, neighbour, line: undefined, spaced: false }));
}

/** The children come and go between texts that are given, one for each gap. */
export function aroundTexts(parent: Parent, changes: Rearrangement, texts: readonly string[]): Piece[] {
  return texts.flatMap((text, index): Piece[] => {
    const child = parent.children[index];
    const arrivals = arrivalsBefore(parent, changes, index);
    if (changes.leaving.has(child)) return [text, ...arrivals];
    const own = index === 0 ? [text, ...arrivals] : [...arrivals, text];
    return child === undefined ? own : [...own, child];
  });
}

/** Mixed content: all that lies between two children that stay is edited as one value. */
export function mixedContent(
  parent: Parent,
  changes: Rearrangement,
  gapTexts: readonly string[],
  /** The text before each child as they are now, and after the last. */
  values: readonly string[],
  contextAt: (gap: number) => ValueContext,
): Piece[] {
  const pieces: Piece[] = [];
  let first = 0;
  let taken = 0;
  let arriving: Arriving[] = [];
  for (let index = 0; index < gapTexts.length; index++) {
    const child = parent.children[index];
    for (const arrival of arrivalsBefore(parent, changes, index)) arriving.push(arrival);
    if (changes.leaving.has(child)) continue;
    const raw = gapTexts.slice(first, index + 1).join(OLD_CHILD);
    const value = values.slice(taken, taken + arriving.length + 1).join(NEW_CHILD);
    for (const [position, text] of editValue(raw, value, contextAt(first)).split(NEW_CHILD).entries()) {
      for (const part of text.split(OLD_CHILD)) pieces.push(part);
      if (position < arriving.length) pieces.push(arriving[position]);
    }
    if (child !== undefined) pieces.push(child);
    [first, taken, arriving] = [index + 1, taken + arriving.length + 1, []];
  }
  return pieces;
}
