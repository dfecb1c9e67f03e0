// Makes a group of edits with all that they entail, as one step, or refuses them all.

import { type Problem, PropbindError } from "../../../errors/index.js";
import { reasonOf, toError } from "../../../errors/propbind-error.js";
import type { Document } from "../../../factory/index.js";
import type { FieldOfItem } from "../../model-index.js";
import { makeAgain, takeBack } from "../changes.js";
import { contentCell } from "../content.js";
import type { Cell, Node, SheetModel } from "../model.js";
import type { Edit, EditResult } from "../protocol.js";
import { referencesToGone } from "../rule-editor.js";
import { isIndependent, Transaction } from "../transaction.js";
import { objectProblems } from "../validate.js";
import { changeType } from "./change-type.js";
import { add, remove } from "./collections.js";
import { duplicate } from "./duplicate.js";
import { followRules, type Made, refuse } from "./guards.js";
import { Listeners } from "./listeners.js";
import { move } from "./move.js";
import { parseEdit } from "./parse-edit.js";
import { set } from "./set.js";

function errorOfSaving(document: Document): PropbindError | undefined {
  try {
    document.toString();
    return undefined;
  } catch (error) {
    if (error instanceof PropbindError) return error;
    throw error;
  }
}

function make(transaction: Transaction, cell: Cell, edit: Edit): Made[] {
  switch (edit.op) {
    case "set":
      return set(transaction, cell, edit);
    case "add":
      return add(transaction, cell, edit);
    case "remove":
      return remove(transaction, cell);
    case "move":
      return move(transaction, cell, edit);
    case "duplicate":
      return duplicate(transaction, cell, edit);
    case "changeType":
      return changeType(transaction, cell, edit);
  }
}

export class EditStep {
  readonly transaction: Transaction;
  private readonly listeners: Listeners;
  /** The objects that were edited, with what their validators said before. */
  private readonly edited = new Map<object, { node: Node; before: Problem[] }>();
  private readonly dangling: FieldOfItem[] = [];
  /** That of the edit that is being made. */
  private path: string | undefined;
  private hasLookedAnew = false;

  constructor(private readonly model: SheetModel) {
    this.transaction = new Transaction(model);
    this.listeners = new Listeners(this.transaction, (edit) => this.applyEdit(edit));
  }

  /** If it refuses, it has taken back every change. */
  run(edits: readonly unknown[]): EditResult {
    const { transaction } = this;
    try {
      for (const edit of edits.map(parseEdit)) this.applyEdit(edit);
      this.checkObjects();
      this.keepSavable();
    } catch (error) {
      takeBack(transaction.changes);
      const code = error instanceof PropbindError ? error.code : "invalid-value";
      const { path } = this;
      return {
        ok: false,
        problems: [{ code, severity: "error", message: reasonOf(error), ...(path !== undefined && { path }) }],
      };
    }
    const { problems, path } = transaction;
    return { ok: true, problems: [...problems, ...this.warnOfDangling()], ...(path !== undefined && { path }) };
  }

  /** Adds edits to the step that is running, as when a listener calls the sheet. It throws to refuse. */
  join(edits: readonly unknown[]): void {
    for (const edit of edits.map(parseEdit)) this.listeners.nested(edit);
  }

  private applyEdit(edit: Edit): void {
    const { model, transaction } = this;
    for (const path of [edit.path].flat()) {
      this.path = path;
      if (model.settings.readOnly) refuse("read-only", "The sheet is read-only.");
      const { cell, node } = model.resolve(path);
      if (!cell) refuse("invalid-path", "The root cannot be edited, only its properties.");
      const content = edit.op === "set" && node ? contentCell(model, node) : undefined;
      if (edit.op !== "set" || !isIndependent((content ?? cell).field)) this.lookAnew();
      for (const each of [cell, content, edit.op === "move" && edit.into ? model.resolve(edit.into).cell : undefined])
        if (each) this.note(each.node);
      model.index?.gone.clear();
      const made = make(transaction, cell, edit);
      // A move and a change of type have told the rules themselves, since they check what those have left.
      for (const each of made)
        if (each.cause === undefined || each.cause === "duplicate") followRules(transaction, each);
      for (const place of referencesToGone(model)) this.dangling.push(place);
      for (const each of made) this.listeners.run(each);
    }
  }

  /** An edit that depends on the rest of the model must not go by what the index knew before the program changed that. */
  private lookAnew(): void {
    if (!this.hasLookedAnew) this.model.index?.forget();
    this.hasLookedAnew = true;
  }

  private note(node: Node): void {
    if (!this.edited.has(node.object)) this.edited.set(node.object, { node, before: objectProblems(this.model, node) });
  }

  /** An object that was wrong before may be fixed one property at a time, so only a new fault refuses. */
  private checkObjects(): void {
    for (const { node, before } of this.edited.values()) {
      for (const problem of objectProblems(this.model, node)) {
        if (problem.code !== "user-code-failed" && before.some(({ message }) => message === problem.message)) continue;
        this.path = problem.path;
        if (problem.severity === "error") throw toError(problem);
        this.transaction.problems.push(problem);
      }
    }
  }

  /** Throws what a save would, if these changes are the cause. */
  private keepSavable(): void {
    const { changes, isLocal } = this.transaction;
    const { document } = this.model.settings;
    const error = document && !isLocal && errorOfSaving(document);
    if (!error) return;
    takeBack(changes);
    const isCause = !errorOfSaving(document);
    makeAgain(changes);
    if (isCause) throw error;
  }

  private warnOfDangling(): Problem[] {
    const { index } = this.model;
    const paths = this.dangling.flatMap(({ item, field }) => {
      const now = index?.itemOf(item.value);
      return index && now ? index.pathOf(now, field.property) : [];
    });
    const message = "This pointed to what was removed.";
    return [...new Set(paths)].map((path) => ({ code: "dangling-reference", severity: "warning", message, path }));
  }
}
