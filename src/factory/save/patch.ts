import { locateError } from "../../errors/propbind-error.js";
import { patchContent, placement, spellText } from "./content.js";
import { Draft } from "./draft.js";
import { cut, type Session, type Task } from "./session.js";
import type { Expansion, SourceElement } from "./source.js";
import { isSameTag, newStartTag, patchStartTag, redeclares } from "./start-tag.js";

/** The text of a document whose root element is brought in line with its draft. All that no cut touches is copied. */
export function patch(root: Draft, session: Session, expansions: Expansion[]): string {
  const { text, prefixes } = session;
  const stack: Task[] = [root];
  const tasks: Task[] = [];
  let out = "";
  let from = 0;
  while (stack.length > 0) {
    const task = stack.pop() as Task;
    if (task instanceof Draft) {
      prefixes.leave(task.depth);
      prefixes.depth = task.depth;
      try {
        expand(task, session, tasks);
      } catch (error) {
        throw locateError(error, { path: task.path() });
      }
      while (tasks.length > 0) stack.push(tasks.pop() as Task);
    } else if (task.text !== "" || task.start !== task.end) {
      out += copy(text, from, task.start, expansions) + task.text;
      from = task.end;
    }
  }
  return out + copy(text, from, text.length, expansions);
}

/** A span of the opened text. An entity whose markup lies in it whole becomes its reference again. */
function copy(text: string, start: number, end: number, expansions: Expansion[]): string {
  let out = "";
  let from = start;
  for (const expansion of expansions) {
    if (expansion.start < start || expansion.end > end) continue;
    out += text.slice(from, expansion.start) + expansion.reference;
    from = expansion.end;
  }
  return out + text.slice(from, end);
}

function expand(draft: Draft, session: Session, tasks: Task[]): void {
  const { source } = draft;
  for (const child of draft.children) child.depth = draft.depth + 1;
  if (draft.markup !== undefined) tasks.push(cut(draft.at, draft.at, session.style.withNewlines(draft.markup)));
  else if (!source) expandNew(draft, session, tasks);
  else if (!redeclares(draft, source)) expandOld(draft, source, session, tasks);
  else {
    draft.at = source.start;
    draft.neighbour = source;
    draft.indent ??= session.style.indentOf(source);
    expandNew(draft, session, tasks);
    tasks.push(cut(source.start, source.end));
  }
}

function expandOld(draft: Draft, source: SourceElement, session: Session, tasks: Task[]): void {
  const { name, rebinds } = isSameTag(draft, source)
    ? { name: source.name.qualified, rebinds: false }
    : patchStartTag(draft, source, session, tasks);
  if (source.closesItself && draft.children.length === 0 && draft.tail === "") return;
  if (rebinds) for (const child of draft.children) child.displaced = true;
  const content = patchContent(draft, source, session);
  const { contentStart, contentEnd, end } = source;
  const opensUp = source.closesItself && content.some((task) => task instanceof Draft || task.text !== "");
  if (opensUp) tasks.push(cut(session.style.spaceBefore(contentStart), contentStart, ">"));
  for (const task of content) tasks.push(task);
  if (opensUp || (!source.closesItself && name !== source.name.qualified))
    tasks.push(cut(contentEnd, end, `</${name}>`));
}

function expandNew(draft: Draft, session: Session, tasks: Task[]): void {
  const { at, children } = draft;
  const { unit, emptyEnd } = session.style;
  const [name, tag] = newStartTag(draft, session);
  if (children.length === 0 && draft.tail === "") {
    tasks.push(cut(at, at, tag + emptyEnd));
    return;
  }
  const outer = draft.inline || unit === undefined || children.length === 0 ? undefined : draft.indent;
  const inner = outer === undefined ? undefined : outer + unit;
  tasks.push(cut(at, at, `${tag}>`));
  for (const child of children) {
    child.indent = inner;
    child.neighbour = draft.neighbour;
    tasks.push(...placement(child, at, inner ?? spellText(child.before, session), !draft.inline, session));
  }
  tasks.push(cut(at, at, `${outer ?? spellText(draft.tail, session)}</${name}>`));
}
