// Undo and redo across readings. A merge gives a new text, which is read into a workspace of its own, and is one step.

import type { Workspace } from "./workspace.js";

/** One step of undo, with the edits that it stands for in words. */
interface Entry {
  descriptions: string[];
  /** The workspace that it was made in or, for a merge, that it has given. */
  workspace: Workspace;
  isMerge: boolean;
}

export class Timeline {
  private done: Entry[] = [];
  private undone: Entry[] = [];
  private saved: readonly Entry[] = [];

  constructor(private readonly first: Workspace) {}

  get workspace(): Workspace {
    return this.done.at(-1)?.workspace ?? this.first;
  }

  get canUndo(): boolean {
    return this.done.length > 0;
  }

  get canRedo(): boolean {
    return this.undone.length > 0;
  }

  /** What has been done and undone since the last save. */
  get unsaved(): string[] {
    const [done, saved] = [new Set(this.done), new Set(this.saved)];
    const withdrawn = this.saved
      .filter((entry) => !done.has(entry))
      .flatMap(({ descriptions }) => descriptions.map((each) => `Undo: ${each}`));
    return [
      ...withdrawn,
      ...this.done.filter((entry) => !saved.has(entry)).flatMap(({ descriptions }) => descriptions),
    ];
  }

  /** Notes a step that the current sheet has just made, or with `merged`, the step to that workspace. */
  record(descriptions: string[], merged?: Workspace): void {
    this.done.push({ descriptions, workspace: merged ?? this.workspace, isMerge: merged !== undefined });
    this.undone = [];
  }

  markSaved(): void {
    this.saved = [...this.done];
  }

  undo(): void {
    const entry = this.done.pop();
    if (entry) this.undone.push(entry);
    if (entry && !entry.isMerge) entry.workspace.sheet.undo();
  }

  redo(): void {
    const entry = this.undone.pop();
    if (entry) this.done.push(entry);
    if (entry && !entry.isMerge) entry.workspace.sheet.redo();
  }
}
