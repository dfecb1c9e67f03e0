import { sameItems } from "../../../iterators/same-items.js";
import { longestRun } from "../../../xmlio/edit/longest-run.js";
import { NONE } from "../../../xmlio/outline.js";

/** Where each child that a property has now goes, in the element that holds the property. */
export interface Arrangement {
  /** The elements that do not stay where they are. */
  leaving: readonly number[];
  /** For each child in order: undefined if it stays, or else the element that it goes before. NONE is the end. */
  places: (number | undefined)[];
}

/**
 * Keeps as many elements in place as the new order allows, and finds places for the other children.
 *
 * @param wanted the element of each child, or NONE for a new one
 * @param elements the property's elements in the text
 * @param start where the children go if the property has no element
 * @param nextSibling what follows an element in its parent
 */
export function arrange(
  wanted: readonly number[],
  elements: readonly number[],
  start: number,
  nextSibling: (element: number) => number,
): Arrangement {
  if (sameItems(wanted, elements)) return { leaving: [], places: [] };
  const indexes = new Map(elements.map((element, index) => [element, index]));
  const here = [...wanted.keys()].filter((position) => indexes.has(wanted[position]));
  const stayers = new Set(longestRun(here.map((position) => wanted[position])).map((index) => here[index]));
  const staying = new Set([...stayers].map((position) => wanted[position]));

  // What arrives takes the places of the elements that have left, one by one, and then follows the last.
  let vacancy = 0;
  let boundary = elements[0] ?? start;
  const places = wanted.map((element, position) => {
    if (stayers.has(position)) {
      vacancy = (indexes.get(element) ?? NONE) + 1;
      boundary = nextSibling(element);
      return undefined;
    }
    if (vacancy < elements.length && !staying.has(elements[vacancy])) boundary = elements[vacancy++];
    return boundary;
  });
  return { leaving: elements.filter((element) => !staying.has(element)), places };
}
