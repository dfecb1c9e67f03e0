import type { Problem } from "../../errors/index.js";
import { checkFaults, type FieldPlan } from "../../factory/internal.js";
import { getMember, isCollection } from "../../iterators/members.js";
import { extendPath } from "../../iterators/path-syntax.js";
import { checkWritable } from "../../xmlio/write/escape.js";
import { leafOf } from "../leaves.js";
import { type FieldOfItem, membersOf } from "../model-index.js";
import { type Change, isSequence, type Sequence, setChange, spliceChange } from "./changes.js";
import type { SheetModel } from "./model.js";
import type { ModelChange } from "./protocol.js";

/** Whether a field holds one simple value on which nothing else in the file depends: no key, reference or prefix. */
export function isIndependent(field: FieldPlan | undefined): boolean {
  const codec = field && !field.repeated && !field.definition.key ? leafOf(field)?.codec : undefined;
  return codec !== undefined && !codec.prefixes && field?.definition.type?.kind !== "wrapper";
}

/** Whether a value that has just been set can be seen to be savable, with no look at the rest of the model. */
function isSurelySavable({ item, field }: FieldOfItem, value: unknown): boolean {
  if (!isIndependent(field) || item.plan.prefixed.includes(field)) return false;
  try {
    if (value !== undefined) checkWritable(leafOf(field)?.codec?.format(value) as string);
    return (value !== undefined || field.min === 0) && checkFaults("", item.plan, item.object).length === 0;
  } catch {
    return false;
  }
}

/** The changes of one step of undo, as they are being made. Every change that a sheet makes to a model goes through it. */
export class Transaction {
  readonly changes: Change[] = [];
  /** What the edits have entailed, and what validators warn of. */
  readonly problems: Problem[] = [];
  /** Where the last item that was added or moved is. */
  path: string | undefined;
  /** The instances that a change of type has put in place of others, by those. */
  readonly replaced = new Map<object, object>();
  /** Whether it has only set independent values, so that the model needs no new walk and no trial save. */
  isLocal = true;

  constructor(readonly model: SheetModel) {}

  /** `undefined` removes the member. `path` is that of the member, where the caller knows it. */
  set(holder: object, key: string | number, value: unknown, path?: string): void {
    if (isSequence(holder)) {
      this.splice(holder, key as number, 1, value === undefined ? [] : [value], path);
      return;
    }
    const old = getMember(holder, key);
    const place = this.model.index?.fieldAt(holder, key);
    const isEntry = holder instanceof Map && (old === undefined || value === undefined);
    const op = isEntry ? (old === undefined ? "add" : "remove") : "set";
    const where = path ?? this.pathOf(place, holder, key);
    this.isLocal &&= isIndependent(place?.field);
    this.make(setChange(holder, key, value), op, where, place, membersOf(old), membersOf(value));
    this.isLocal &&= place !== undefined && isSurelySavable(place, value);
  }

  splice(sequence: Sequence, index: number, count: number, added: unknown[], path?: string): void {
    const removed = (Array.isArray(sequence) ? sequence : [...sequence]).slice(index, index + count);
    const place = this.model.index?.fieldAt(sequence, index);
    const op = removed.length === 0 ? "add" : added.length === 0 ? "remove" : "set";
    const where = path ?? this.pathOf(place, sequence, index);
    this.isLocal = false;
    this.make(spliceChange(sequence, index, count, added), op, where, place, removed, added);
  }

  private pathOf(place: FieldOfItem | undefined, holder: object, key: string | number): string | undefined {
    const path = place && this.model.index?.pathOf(place.item, place.field.property);
    return path !== undefined && isCollection(holder) ? extendPath(path, key) : path;
  }

  private make(
    change: Change,
    op: ModelChange["op"],
    path: string | undefined,
    place: FieldOfItem | undefined,
    removed: unknown[],
    added: unknown[],
  ): void {
    const makeAndRecord = (): void => {
      change.redo();
      this.changes.push(path === undefined ? change : { ...change, notice: { op, path } });
    };
    if (place && !isIndependent(place.field)) this.model.index?.follow(place, removed, added, makeAndRecord);
    else makeAndRecord();
  }
}
