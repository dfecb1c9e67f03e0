import type { Locator } from "../../errors/line-index.js";
import { outlineOf } from "../../xmlio/edit/outlined-text.js";
import { diffText } from "../../xmlio/edit/text-diff.js";
import type { Limits } from "../../xmlio/limits.js";
import { NONE, type Outline } from "../../xmlio/outline.js";
import type { Source } from "../../xmlio/read-input.js";
import { Revision } from "../../xmlio/recover/revision.js";

/** The text from an element's start up to its first child, or to its end. */
function ownTextOf(text: string, outline: Outline, element: number): string {
  const end = outline.after(element) > element + 1 ? outline.start(element + 1) : outline.end(element);
  return text.slice(outline.start(element), end);
}

/**
 * Places an offset of a migrated text in the user's own file. `origins` has, for each element of the new text, its number in
 * the old one. What a migration has added is placed at the nearest old element around it.
 */
export function placesInOriginal(
  original: Source & { outline: Outline },
  text: string,
  origins: ArrayLike<number>,
  limits: Limits,
): Locator {
  let outline: Outline | undefined;
  return {
    locate(offset) {
      outline ??= outlineOf(text, limits);
      const element = outline.elementAt(offset);
      let known = element;
      while (known > 0 && (origins[known] ?? NONE) === NONE) known = outline.parent(known);
      const start = original.outline.start(Math.max(origins[known], 0));
      const [now, within] = [ownTextOf(text, outline, element), offset - outline.start(element)];
      if (known !== element || origins[known] === NONE || within < 0 || within >= now.length)
        return original.lines.locate(start);
      const old = ownTextOf(original.text, original.outline, origins[known]);
      const hunks = diffText(old, now).map((hunk) => ({ ...hunk, message: "" }));
      return original.lines.locate(start + new Revision(old, hunks).offsetBefore(within));
    },
  };
}
