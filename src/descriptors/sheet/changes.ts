import { PropbindError } from "../../errors/index.js";
import { getMember, refill, setMember } from "../../iterators/members.js";
import type { ModelChange } from "./protocol.js";

/** One change to the model, which can be taken back exactly. */
export interface Change {
  undo(): void;
  redo(): void;
  /** What subscribers are told of it. Undefined for a change outside the model, such as one to an archive's layout. */
  notice?: ModelChange;
}

/** A list, or a set, which is edited like one. */
export type Sequence = unknown[] | Set<unknown>;

export function isSequence(value: unknown): value is Sequence {
  return Array.isArray(value) || value instanceof Set;
}

/** For a collection whose order a single member cannot restore. */
function restoring(collection: Set<unknown> | Map<unknown, unknown>): () => void {
  const members = [...collection];
  return () => refill(collection, members);
}

/** Sets a property or an entry of a map. `undefined` removes it. The change is not made yet. */
export function setChange(holder: object, key: string | number, value: unknown): Change {
  const put = (next: unknown): void => {
    if (!setMember(holder, key, next))
      throw new PropbindError("read-only", "The object does not let this property be changed.");
  };
  const old = getMember(holder, key);
  return { undo: holder instanceof Map ? restoring(holder) : () => put(old), redo: () => put(value) };
}

export function spliceChange(sequence: Sequence, index: number, count: number, added: unknown[]): Change {
  if (sequence instanceof Set)
    return {
      undo: restoring(sequence),
      redo: () => refill(sequence, [...sequence].toSpliced(index, count, ...added)),
    };
  const removed = sequence.slice(index, index + count);
  return {
    undo: () => sequence.splice(index, added.length, ...removed),
    redo: () => sequence.splice(index, count, ...added),
  };
}

const OPPOSITES = { set: "set", add: "remove", remove: "add" } as const;

/** Takes changes back, and says what that has done. */
export function takeBack(step: readonly Change[]): ModelChange[] {
  return step.toReversed().flatMap(({ undo, notice }) => {
    undo();
    return notice ? { op: OPPOSITES[notice.op], path: notice.path } : [];
  });
}

export function makeAgain(step: readonly Change[]): ModelChange[] {
  for (const { redo } of step) redo();
  return noticesOf(step);
}

export function noticesOf(step: readonly Change[]): ModelChange[] {
  return step.flatMap(({ notice }) => (notice ? { ...notice } : []));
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

  /** Undefined if there is no step to undo. */
  undo(): ModelChange[] | undefined {
    const step = this.done.pop();
    if (step) this.undone.push(step);
    return step && takeBack(step);
  }

  redo(): ModelChange[] | undefined {
    const step = this.undone.pop();
    if (step) this.done.push(step);
    return step && makeAgain(step);
  }
}
