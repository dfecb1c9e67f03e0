// Adds, removes and moves the children of an indented element, so that the file's diff is one of whole lines.

import type { OutlinedText } from "../../../xmlio/edit/outlined-text.js";
import type { Span } from "../../../xmlio/edit/source-tag.js";
import { type Shift, type Style, shifted } from "../../../xmlio/edit/style.js";
import { indentOf, lineEndIn, lineEndsIn, lineStartIn } from "../../../xmlio/indentation.js";
import { NONE } from "../../../xmlio/outline.js";
import type { Node } from "../compare/changes.js";
import type { Comments } from "./comments.js";
import type { Piece, Rearrangement } from "./rearrangement.js";

/** Something that an element holds, with the white space before it. */
interface Block extends Span {
  kind: "element" | "comment" | "text" | "end";
  space: string;
  element: number;
  fate: "stays" | "moves" | "goes";
  /** What arrives just before it. */
  arrivals: Node[];
}

/** What happens between two blocks that stay. */
interface Run {
  leaving: Block[];
  arriving: { node: Node; neighbour: number }[];
  previous: Block | undefined;
  next: Block;
  /** The white space before each arrival and before `next`. */
  spaces: string[];
}

export interface Surroundings {
  source: OutlinedText;
  style: Style;
  comments: Comments;
}

/** The element that is laid out. */
export interface Parent {
  element: number;
  children: readonly number[];
  gaps: readonly Span[];
  /** The line end and the indentation before its start tag. */
  line: string | undefined;
  shift: Shift | undefined;
}

export function layOut(around: Surroundings, parent: Parent, changes: Rearrangement): Piece[] {
  const blocks = blocksOf(around, parent, changes);
  const runs = runsOf(blocks, parent.element);
  if (parent.children.length === 0) indentFirstChildren(around, parent, runs[runs.length - 1]);
  else {
    // The white space that moved children leave behind goes to their new places, so blank lines survive a reorder.
    const freed: string[] = [];
    for (const run of runs) dropSpaces(run, freed);
    freed.reverse();
    const isSpaced = changes.arrivals.size > 0 && hasBlankLines(around.source, blocks);
    for (const run of runs) addSpaces(around, parent, run, freed, isSpaced);
  }
  return runs.flatMap((run) => piecesOf(around, parent, run));
}

function blocksOf({ source, comments }: Surroundings, parent: Parent, changes: Rearrangement): Block[] {
  const { outline, text } = source;
  const blocks: Block[] = [];
  let at = parent.gaps[0].start;
  const add = (kind: Block["kind"], { start, end }: Span, element = NONE, fate: Block["fate"] = "stays"): Block => {
    const space = shifted(text.slice(at, start), parent.shift);
    const block = { kind, start, end, space, element, fate, arrivals: [] };
    blocks.push(block);
    at = end;
    return block;
  };
  const addGap = (end: number): void => {
    const gap = { start: at, end };
    if (source.holdsText(gap)) add("text", gap);
    else for (const comment of source.commentsAndPisIn(gap)) add("comment", comment);
  };
  const arrivalsBefore = (child: number): Node[] => changes.arrivals.get(child)?.map(({ node }) => node) ?? [];

  for (const [index, child] of parent.children.entries()) {
    const moved = changes.leaving.get(child);
    const fate = moved === undefined ? "stays" : moved ? "moves" : "goes";
    // The comments of a child that goes for good stay, as blocks of their own.
    const extent =
      fate === "goes" ? { start: outline.start(child), end: outline.end(child) } : comments.extentOf(child);
    const first = blocks.length;
    addGap(extent.start);
    const block = add("element", extent, child, fate);
    // What arrives takes the place of a child that leaves. Otherwise it follows its predecessor, ahead of loose comments.
    const host = fate !== "stays" || index === 0 || blocks[first].kind === "text" ? block : blocks[first];
    host.arrivals = arrivalsBefore(child);
  }
  const first = blocks.length;
  const { end } = parent.gaps[parent.children.length];
  addGap(end);
  const last = add("end", { start: end, end });
  (parent.children.length === 0 ? last : blocks[first]).arrivals = arrivalsBefore(NONE);
  return blocks;
}

function runsOf(blocks: readonly Block[], parent: number): Run[] {
  const runs: Run[] = [];
  let leaving: Block[] = [];
  let arriving: Run["arriving"] = [];
  let previous: Block | undefined;
  let neighbour = blocks.find(({ kind }) => kind === "element")?.element ?? parent;
  for (const block of blocks) {
    if (block.fate !== "stays") neighbour = block.element;
    for (const node of block.arrivals) arriving.push({ node, neighbour });
    if (block.kind === "element") neighbour = block.element;
    if (block.fate !== "stays") {
      leaving.push(block);
      continue;
    }
    runs.push({ leaving, arriving, previous, next: block, spaces: [...leaving, block].map(({ space }) => space) });
    [leaving, arriving, previous] = [[], [], block];
  }
  return runs;
}

/** Where more leave than arrive, the white space on both sides of each becomes one. */
function dropSpaces(run: Run, freed: string[]): void {
  const { leaving, arriving, previous, next, spaces } = run;
  if (leaving.length <= arriving.length) return;
  let merged = spaces[arriving.length];
  for (let index = arriving.length; index < leaving.length; index++) {
    const [before, after] = [merged, spaces[index + 1]];
    const moves = leaving[index].fate === "moves";
    const isFirst = !previous && arriving.length === 0;
    const isLast = next.kind === "end" && (moves || index === leaving.length - 1);
    const keepsBefore = !isLast && ((moves && isFirst) || lineEndsIn(before) > lineEndsIn(after));
    if (moves) freed.push(keepsBefore ? after : before);
    merged = keepsBefore ? joined(before, lineEndsIn(after) > 0 ? after : before) : joinedAfter(before, after);
  }
  run.spaces = [...spaces.slice(0, arriving.length), merged];
}

/** `space` with the indentation that the next line had. */
function joined(space: string, next: string): string {
  const [own, wanted] = [lineStartIn(space), lineStartIn(next)];
  if (own === undefined || wanted === undefined) return space;
  return space.slice(0, space.length - indentOf(own).length) + indentOf(wanted);
}

/** `after`, with the end that the line before had: its trailing spaces, and its kind of line end. */
function joinedAfter(before: string, after: string): string {
  const lineEnd = /^[ \t]*(\r\n?|\n)/;
  const own = lineEnd.exec(before)?.[0];
  if (lineEnd.test(after)) return own === undefined ? after : after.replace(lineEnd, own);
  return own === undefined ? after : before;
}

/** Where more arrive than leave, each gets white space like that between its neighbours. */
function addSpaces(around: Surroundings, parent: Parent, run: Run, freed: string[], isSpaced: boolean): void {
  const { leaving, arriving, previous, spaces } = run;
  if (arriving.length <= leaving.length) return;
  const { source } = around;
  const extra = arriving.slice(leaving.length).map(({ node, neighbour }) => {
    const isReordered = node.kind === "diff" && source.outline.parent(node.element) === parent.element;
    const name =
      node.kind === "diff" ? source.localNameOf(node.element) : node.kind === "element" ? node.name.local : "";
    const isAlike = name === source.localNameOf(neighbour);
    return (isReordered ? freed.pop() : undefined) ?? spaceLike(around, parent, neighbour, isSpaced && isAlike);
  });
  // The lines around the arrivals stay as they are, with their indentation and their trailing spaces.
  if (!previous && leaving.length === 0)
    run.spaces = [spaces[0], ...extra.slice(0, -1), joined(extra[extra.length - 1], spaces[0])];
  else {
    const last = spaces[leaving.length];
    const trailing = lineEndsIn(extra[0]) > 0 ? (/^[ \t]+(?=[\r\n])/.exec(last)?.[0] ?? "") : "";
    extra[0] = trailing + extra[0];
    run.spaces = [...spaces.slice(0, leaving.length), ...extra, last.slice(trailing.length)];
  }
}

/** The white space to put beside a child. */
function spaceLike(around: Surroundings, { children, shift }: Parent, neighbour: number, blankLine: boolean): string {
  const { source, style, comments } = around;
  const sample = neighbour === children[0] ? (children[1] ?? neighbour) : neighbour;
  const { start } = comments.extentOf(sample);
  const space = source.text.slice(source.spaceBefore(start), start);
  const line = style.lineOf(sample) ?? lineStartIn(space);
  if (line === undefined) return space;
  return shifted(blankLine ? lineEndIn(line) + line : line, shift);
}

/** Whether a blank line stands between all children of one name, so that a new one of them wants one too. */
function hasBlankLines(source: OutlinedText, blocks: readonly Block[]): boolean {
  const elements = blocks.filter(({ kind }) => kind === "element");
  const followers = elements.filter(
    ({ element }, index) => index > 0 && source.nameOf(element) === source.nameOf(elements[index - 1].element),
  );
  return followers.length > 0 && followers.every(({ space }) => lineEndsIn(space) > 1);
}

function indentFirstChildren({ style }: Surroundings, { element, line }: Parent, run: Run): void {
  const [tail] = run.spaces;
  const unit = style.unitAt(element);
  const outer = lineStartIn(tail) ?? line;
  if (run.arriving.length === 0) return;
  if (outer === undefined || unit === undefined) run.spaces = [...run.arriving.map(() => ""), tail];
  else run.spaces = [...run.arriving.map(() => outer + unit), lineEndsIn(tail) > 0 ? tail : outer];
}

function piecesOf({ source }: Surroundings, { shift }: Parent, { arriving, previous, next, spaces }: Run): Piece[] {
  // White space beside unknown text would become part of it.
  if (previous?.kind === "text") spaces[0] = "";
  if (next.kind === "text") spaces[arriving.length] = "";
  const pieces: Piece[] = arriving.flatMap(({ node, neighbour }, index) => [
    spaces[index],
    { node, neighbour, line: lineStartIn(spaces[index]), spaced: true },
  ]);
  pieces.push(spaces[arriving.length]);
  if (next.kind !== "element") pieces.push({ start: next.start, end: next.end });
  else {
    const [start, end] = [source.outline.start(next.element), source.outline.end(next.element)];
    const above = respaced(source, { start: next.start, end: start }, shift);
    pieces.push(above, next.element, { start: end, end: next.end });
  }
  return pieces;
}

/** Some comments, with the white space around them shifted, or with "none", left out. */
export function respaced(source: OutlinedText, span: Span, shift: Shift | "none" | undefined): string {
  if (shift === undefined) return source.slice(span);
  const spaceIn = (start: number, end: number): string =>
    shift === "none" ? "" : shifted(source.text.slice(start, end), shift);
  let text = "";
  let at = span.start;
  for (const comment of source.commentsAndPisIn(span)) {
    text += spaceIn(at, comment.start) + source.slice(comment);
    at = comment.end;
  }
  return text + spaceIn(at, span.end);
}
