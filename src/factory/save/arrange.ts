import { groupBy } from "../../iterators/group-by.js";
import { respell, valueFor } from "./compare.js";
import type { Draft, DraftAttribute } from "./draft.js";
import type { Session } from "./session.js";
import type { SourceElement } from "./source.js";

/** How the children of an element of the file become those of its draft. */
export interface Arrangement {
  /** By the index of a child of the file: the draft that stays in its place, "kept" if it is no concern of ours, or nothing. */
  places: (Draft | "kept" | undefined)[];
  /** By the index of the child of the file that they go before. */
  insertions: Map<number, Draft[]>;
}

/** The common case, tested first: each child is where it was. If so, this links the simple values to their elements. */
export function isUndisturbed(draft: Draft, source: SourceElement, { origins, claimed }: Session): boolean {
  const { children } = draft;
  let next = 0;
  const pairs: [Draft, SourceElement][] = [];
  for (const element of source.children) {
    const group = origins.groups[element.ordinal];
    if (group === undefined || (origins.rejects.size > 0 && origins.rejects.has(element.ordinal))) continue;
    while (children[next]?.leftover) next++;
    const child = children[next++];
    if (!child || child.group !== group) return false;
    if (child.source === element) continue;
    if (child.source || child.isObject || claimed[element.ordinal] || child.tail !== element.text()) return false;
    pairs.push([child, element]);
  }
  while (children[next]?.leftover) next++;
  if (next < children.length) return false;
  for (const [child, element] of pairs) child.source = element;
  return true;
}

/** Links drafts that have no origin, such as simple values and copies of objects, to elements that no draft has claimed. */
function adopt(drafts: Draft[], elements: SourceElement[], single: boolean, session: Session): void {
  const { claimed, origins, mapping } = session;
  const isFree = ({ ordinal }: SourceElement): boolean =>
    !claimed[ordinal] && (single || !origins.rejects.has(ordinal));
  const link = (draft: Draft, element: SourceElement): void => {
    draft.source = element;
    claimed[element.ordinal] = 1;
  };
  const orphans = drafts.filter((draft) => !draft.source && draft.markup === undefined);
  if (orphans.length === 0) return;

  // First by content: the first attribute, which is usually the key, or else the name and the text.
  const isGiven = ({ implied, leftover, value }: DraftAttribute): boolean =>
    !implied && !leftover && typeof value === "string";
  const probe = orphans[0].attributes.find(isGiven);
  const { textField } = orphans[0];
  const byContent = groupBy(elements.filter(isFree).reverse(), (element) =>
    probe ? valueFor(element, probe, mapping) : `${element.name.local} ${respell(element.text(), textField)}`,
  );
  for (const draft of orphans) {
    const key = probe
      ? draft.attributes.find(({ name }) => name.local === probe.name.local)?.value
      : `${draft.name.local} ${draft.text()}`;
    const element = byContent.get(key as string)?.pop();
    if (element) link(draft, element);
  }

  // Then by place, where the two are alike enough to be one element that was edited.
  const isAlike = (draft: Draft, element: SourceElement): boolean => {
    if (!draft.isObject || origins.rejects.has(element.ordinal))
      return single || draft.name.local === element.name.local;
    if (draft.children.some((child) => child.source?.parent === element)) return true;
    const given = draft.attributes.filter(isGiven);
    const equal = given.filter((attribute) => valueFor(element, attribute, mapping) === attribute.value);
    return draft.name.local === element.name.local && equal.length * 2 >= given.length - 1;
  };
  const positions = new Map(elements.map((element, position) => [element, position]));
  let next = 0;
  for (const draft of drafts) {
    const element = elements[next];
    if (!draft.source && draft.markup === undefined && element && isFree(element) && isAlike(draft, element))
      link(draft, element);
    next = (positions.get(draft.source as SourceElement) ?? next - 1) + 1;
  }
}

/** The most drafts that can stay where they are: a longest run whose elements are in the file's order. */
function stayers(drafts: Draft[]): Set<Draft> {
  const indexOf = (position: number): number => (drafts[position].source as SourceElement).index;
  const ends: number[] = [];
  const previous: number[] = [];
  drafts.forEach((_, position) => {
    let low = 0;
    for (let high = ends.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (indexOf(ends[middle]) < indexOf(position)) low = middle + 1;
      else high = middle;
    }
    previous[position] = ends[low - 1] ?? -1;
    ends[low] = position;
  });
  const run = new Set<Draft>();
  for (let position = ends.at(-1) ?? -1; position >= 0; position = previous[position]) run.add(drafts[position]);
  return run;
}

/** Order matters only within a property. The file's own order of properties is kept, and a new one goes where the mapping says. */
export function arrange(draft: Draft, source: SourceElement, session: Session): Arrangement {
  const { groups, rejects } = session.origins;
  const fieldOf = (group: string | undefined) => (group === undefined ? undefined : draft.plan?.fields.get(group));
  const rankOf = (group: string | undefined): number => fieldOf(group)?.rank ?? Number.POSITIVE_INFINITY;
  const existing = groupBy(source.children, ({ ordinal }) => groups[ordinal]);
  const wanted = [...groupBy(draft.children, (child) => (child.leftover ? undefined : child.group))];
  const isOthers = ({ ordinal }: SourceElement): boolean => groups[ordinal] === undefined || rejects.has(ordinal);
  const places: Arrangement["places"] = source.children.map((element) => (isOthers(element) ? "kept" : undefined));
  const insertions = new Map<number, Draft[]>();

  for (const [group, drafts] of wanted.length > 1 ? wanted.sort(([a], [b]) => rankOf(a) - rankOf(b)) : wanted) {
    const elements = existing.get(group) ?? [];
    adopt(drafts, elements, fieldOf(group)?.repeated === false, session);
    const staying = stayers(
      drafts.filter((child) => child.source?.parent === source && groups[child.source.ordinal] === group),
    );
    for (const child of staying) places[(child.source as SourceElement).index] = child;
    let boundary =
      elements[0]?.index ?? source.children.findLastIndex(({ ordinal }) => rankOf(groups[ordinal]) < rankOf(group)) + 1;
    let next = 0;
    for (const child of drafts) {
      if (!staying.has(child)) {
        if (insertions.get(boundary)?.push(child) === undefined) insertions.set(boundary, [child]);
        continue;
      }
      while (elements[next++] !== child.source);
      // What comes next takes the place of an element that has left, if there is one.
      const vacated = next < elements.length && places[elements[next].index] === undefined;
      boundary = vacated ? elements[next].index : (child.source as SourceElement).index + 1;
    }
  }
  return { places, insertions };
}
