import { isBlank } from "../../xmlio/chars.js";
import { cdataSection, escapeText } from "../../xmlio/write/escape.js";
import { extrasOf } from "../extras.js";
import { type Arrangement, arrange, isUndisturbed } from "./arrange.js";
import { respell } from "./compare.js";
import type { Draft } from "./draft.js";
import { cut, type Session, type Task } from "./session.js";
import { holdsText, type SourceElement, type Span } from "./source.js";
import { spliceValue } from "./splice-value.js";

/** Tasks that belong together, and the span of the opened text that they replace. */
interface Edit extends Span {
  tasks: Task[];
}

function replacement(start: number, end: number, text = ""): Edit {
  return { start, end, tasks: [cut(start, end, text)] };
}

function inPlace(draft: Draft): Edit {
  const { start, end } = draft.source as SourceElement;
  return { start, end, tasks: [draft] };
}

/** The tasks that put a draft at `at`, after `before`. One that has moved brings its comments, if it may bring white space. */
export function placement(draft: Draft, at: number, before: string, withComments: boolean, { style }: Session): Task[] {
  const { source } = draft;
  draft.at = at;
  draft.displaced = true;
  if (!source) return [cut(at, at, before), draft];
  return [
    cut(at, withComments ? style.leadOf(source) : source.start, before),
    draft,
    cut(withComments ? style.trailOf(source) : source.end, at),
  ];
}

export function spellText(text: string, { style }: Session, cdata = false): string {
  return style.withNewlines(cdata && text !== "" ? cdataSection(text) : escapeText(text));
}

function isMixed({ plan, inline, children }: Draft): boolean {
  return plan ? plan.mixed !== undefined : inline && children.length > 0;
}

/** The tasks that turn an element's content into its draft's, in the order of the text. */
export function patchContent(draft: Draft, source: SourceElement, session: Session): Task[] {
  const undisturbed = isUndisturbed(draft, source, session);
  if (isMixed(draft)) return inOrder(mixedEdits(draft, source, arrange(draft, source, session), session));
  const arrangement = undisturbed ? undefined : arrange(draft, source, session);
  const hasChildren = arrangement
    ? arrangement.insertions.size > 0 || arrangement.places.some(Boolean)
    : source.children.length > 0;

  const edits: Edit[] = [];
  let spaceIsFree = true;
  const holdsValue = draft.plan ? draft.plan.text !== undefined : true;
  if (holdsValue || holdsText(session.origins, source)) {
    const old = source.text();
    let text = holdsValue ? draft.text() : "";
    if (text === "" && isRejected(draft, source, session)) text = old;
    spaceIsFree = (hasChildren || !holdsValue) && !draft.plan?.simple && isBlank(text) && isBlank(old);
    if (!spaceIsFree && old !== text && respell(old, draft.textField) !== text)
      edits.push(...textEdits(source, text, session));
  }
  if (!arrangement) {
    const staying = draft.children.some((child) => child.leftover)
      ? draft.children.filter((child) => !child.leftover)
      : draft.children;
    if (edits.length === 0) return staying;
    return inOrder([...edits, ...staying.map(inPlace)]);
  }
  return inOrder(edits.concat(childEdits(draft, source, arrangement, spaceIsFree, session)));
}

/** Whether the element's text gave no value, and the draft is a copy that knows nothing of it. */
function isRejected(draft: Draft, source: SourceElement, { origins }: Session): boolean {
  return draft.textField?.codec?.name !== "string" && extrasOf(origins.owners[source.ordinal])?.textRejected === true;
}

function inOrder(edits: Edit[]): Task[] {
  return edits
    .sort((a, b) => a.start - b.start || Number(a.end > a.start) - Number(b.end > b.start))
    .flatMap(({ tasks }) => tasks);
}

/** Replaces an element's own text, around its children and comments. The new text goes where the old one began. */
function textEdits(source: SourceElement, text: string, session: Session): Edit[] {
  const runs: Span[] = [];
  let cdata = false;
  for (let index = 0; index <= source.children.length; index++) {
    let { start, end } = source.gapSpan(index);
    for (const remark of source.gap(index)?.remarks ?? []) {
      runs.push({ start, end: remark.start });
      start = remark.end;
    }
    runs.push({ start, end });
    cdata ||= source.gap(index)?.cdata ?? false;
  }
  const home = runs.find(({ start, end }) => !isBlank(session.text.slice(start, end))) ?? runs[0];
  const spell = (part: string): string => spellText(part, session, cdata);
  const spelled =
    runs.length > 1 || cdata
      ? spell(text)
      : spliceValue(session.text.slice(home.start, home.end), source.text(), text, spell);
  return runs.map((run) => replacement(run.start, run.end, run === home ? spelled : ""));
}

function childEdits(
  draft: Draft,
  source: SourceElement,
  { places, insertions }: Arrangement,
  spaceIsFree: boolean,
  session: Session,
): Edit[] {
  const { style, claimed } = session;
  const { children } = source;
  if (children.length === 0) return [firstChildren(draft, source, insertions.get(0) ?? [], spaceIsFree, session)];
  const edits: Edit[] = [];
  const startOf = (child: SourceElement): number =>
    spaceIsFree ? style.spaceBefore(style.leadOf(child)) : child.start;
  const endOf = (child: SourceElement): number => (spaceIsFree ? style.trailOf(child) : child.end);
  for (let index = 0; index <= children.length; index++) {
    const child = children[index] as SourceElement | undefined;
    const place = places[index];
    const isDeleted = child !== undefined && place === undefined && !claimed[child.ordinal];
    const drafts = insertions.get(index);
    if (drafts) {
      // New elements take the very place of one that is deleted. Its comments stay.
      const at = isDeleted ? child.start : index === 0 ? startOf(children[0]) : endOf(children[index - 1]);
      const neighbour = isDeleted ? child : children[Math.max(index - 1, 0)];
      const separator = spaceIsFree
        ? style.separatorLike(isDeleted || index !== 1 ? neighbour : (child ?? neighbour))
        : "";
      const tasks = drafts.flatMap((each, position) => {
        each.neighbour = neighbour;
        each.indent = spaceIsFree ? style.lineStartOf(separator) : undefined;
        return placement(each, at, isDeleted && position === 0 ? "" : separator, spaceIsFree, session);
      });
      edits.push({ start: at, end: at, tasks });
    }
    if (!child || place === "kept") continue;
    if (place) edits.push(inPlace(place));
    else if (!isDeleted) edits.push(replacement(startOf(child), endOf(child)));
    else if (drafts || !spaceIsFree) edits.push(replacement(child.start, child.end));
    else if (endOf(child) > child.end) edits.push(replacement(child.start, session.text.indexOf("<", child.end)));
    else edits.push(replacement(style.spaceBefore(child.start), child.end));
  }
  return edits;
}

function firstChildren(
  draft: Draft,
  source: SourceElement,
  drafts: Draft[],
  spaceIsFree: boolean,
  session: Session,
): Edit {
  const { style, text } = session;
  const outer = spaceIsFree && style.unit !== undefined ? (draft.indent ?? style.indentOf(source)) : undefined;
  const inner = outer === undefined ? undefined : outer + style.unit;
  const at = outer === undefined || source.closesItself ? source.contentEnd : style.spaceBefore(source.contentEnd);
  const tasks = drafts.flatMap((each) => {
    each.neighbour = source;
    each.indent = inner;
    return placement(each, at, inner ?? "", spaceIsFree, session);
  });
  if (outer !== undefined && !/[\r\n]/.test(text.slice(at, source.contentEnd)))
    tasks.push(cut(at, source.contentEnd, outer));
  return { start: at, end: at, tasks };
}

/** In mixed content, what lies between two elements that stay is either unchanged or written anew, with its comments. */
function mixedEdits(draft: Draft, source: SourceElement, { places }: Arrangement, session: Session): Edit[] {
  const edits: Edit[] = [];
  let firstGap = 0;
  let incoming: Draft[] = [];
  const closeRegion = (lastGap: number, trailing: string): void => {
    const { start } = source.gapSpan(firstGap);
    const { end } = source.gapSpan(lastGap);
    if (firstGap === lastGap && incoming.length === 0 && (source.gap(firstGap)?.text ?? "") === trailing) return;
    let gap = firstGap;
    let remarks = "";
    const slice = (span: Span): string => session.text.slice(span.start, span.end);
    const passGap = (): void => {
      remarks += source.gap(gap++)?.remarks.map(slice).join("") ?? "";
    };
    const spell = (text: string): string =>
      gap <= lastGap && (source.gap(gap)?.text ?? "") === text
        ? slice(source.gapSpan(gap++))
        : spellText(text, session);
    const tasks = incoming.flatMap((each) => {
      each.neighbour = source;
      return placement(each, start, spell(each.before), false, session);
    });
    while (gap < lastGap) passGap();
    const last = spell(trailing);
    while (gap <= lastGap) passGap();
    tasks.push(cut(start, end, remarks + last));
    edits.push({ start, end: start, tasks });
  };
  for (const child of draft.children) {
    const index = child.source?.parent === source ? child.source.index : -1;
    if (places[index] !== child) {
      incoming.push(child);
      continue;
    }
    closeRegion(index, child.before);
    edits.push(inPlace(child));
    firstGap = index + 1;
    incoming = [];
  }
  closeRegion(source.children.length, draft.tail);
  return edits;
}
