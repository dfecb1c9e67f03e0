import { groupBy } from "../../../iterators/group-by.js";
import type { Span } from "../../../xmlio/edit/source-tag.js";
import { NONE } from "../../../xmlio/outline.js";
import { arrange } from "../compare/arrange.js";
import { type Arrival, type Change, type Diff, type Node, unchanged } from "../compare/changes.js";

function movesOf(order: readonly number[]): Change[] {
  const children = order.toSorted((a, b) => a - b);
  const next = new Map(children.map((child, index) => [child, children[index + 1]]));
  const { places } = arrange(order, children, NONE, (child) => next.get(child) ?? NONE);
  return order.flatMap((element, position): Change[] => {
    const before = places[position];
    if (before === undefined) return [];
    return [
      { kind: "remove", element, moved: true },
      { kind: "move", before, node: unchanged(element) },
    ];
  });
}

/** The changes to the children of one element, to be looked up by child. */
export class Rearrangement {
  /** The nodes that are inserted or moved here, by the child that they go before. */
  readonly arrivals: Map<number, Arrival[]>;
  /** The children that leave, and whether they arrive elsewhere. */
  readonly leaving = new Map<number, boolean>();
  readonly edits = new Map<number, Diff>();

  constructor(changes: readonly Change[]) {
    const arrivals: Arrival[] = [];
    for (const change of changes.flatMap((each) => (each.kind === "reorder" ? movesOf(each.order) : each))) {
      if (change.kind === "insert" || change.kind === "move") arrivals.push(change);
      else if (change.kind === "remove") this.leaving.set(change.element, change.moved);
      else if (change.kind === "edit") this.edits.set(change.diff.element, change.diff);
    }
    this.arrivals = groupBy(arrivals, ({ before }) => before);
  }

  /** Whether every child stays where it is, and none comes. */
  get isStill(): boolean {
    return this.arrivals.size === 0 && this.leaving.size === 0;
  }
}

/** A node in a place where it was not before. */
export interface Arriving {
  node: Node;
  /** The line end and the indentation before it, or undefined where it does not start a line. */
  line: string | undefined;
  /** The element whose style a new one copies. */
  neighbour: number;
  /** Whether the comments of an element that has moved may keep the white space around them. */
  spaced: boolean;
}

/** The new content of an element is a list of these: text to add, a span to copy, a child that stays, or one that arrives. */
export type Piece = string | Span | number | Arriving;
