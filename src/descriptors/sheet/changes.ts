import { type Problem, PropbindError } from "../../errors/index.js";
import { getMember, setMember } from "../../iterators/members.js";

/** One change to the model that has been made, and can be taken back exactly. */
export interface Change {
  undo(): void;
  redo(): void;
}

/** What an edit has done so far. */
export interface Outcome {
  changes: Change[];
  problems: Problem[];
  path?: string;
}

function made(change: Change): Change {
  change.redo();
  return change;
}

/** `undefined` removes the member. */
export function setChange(holder: object, key: string | number, value: unknown): Change {
  const put = (next: unknown): void => {
    if (!setMember(holder, key, next))
      throw new PropbindError("read-only", "The object does not let this property be changed.");
  };
  if (holder instanceof Map) {
    // Putting a key back must also put it back in its place.
    const entries = [...holder];
    const undo = (): void => {
      holder.clear();
      for (const [each, old] of entries) holder.set(each, old);
    };
    return made({ undo, redo: () => put(value) });
  }
  const old = getMember(holder, key);
  return made({ undo: () => put(old), redo: () => put(value) });
}

export function spliceChange(list: unknown[], index: number, count: number, ...added: unknown[]): Change {
  const removed = list.slice(index, index + count);
  return made({
    undo: () => list.splice(index, added.length, ...removed),
    redo: () => list.splice(index, count, ...added),
  });
}

/** The steps that can be undone and redone, and where among them the last save was. */
export class History {
  readonly done: Change[][] = [];
  private undone: Change[][] = [];
  private saved: Change[] | undefined;

  get dirty(): boolean {
    return this.done.at(-1) !== this.saved;
  }

  get canUndo(): boolean {
    return this.done.length > 0;
  }

  get canRedo(): boolean {
    return this.undone.length > 0;
  }

  record(step: Change[]): void {
    this.done.push(step);
    this.undone = [];
  }

  markSaved(): void {
    this.saved = this.done.at(-1);
  }

  undo(): boolean {
    const step = this.done.pop();
    if (step) this.undone.push(takeBack(step));
    return step !== undefined;
  }

  redo(): boolean {
    const step = this.undone.pop();
    for (const change of step ?? []) change.redo();
    if (step) this.done.push(step);
    return step !== undefined;
  }
}

export function takeBack(step: Change[]): Change[] {
  for (const change of step.toReversed()) change.undo();
  return step;
}
