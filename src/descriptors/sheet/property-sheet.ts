import { type Problem, PropbindError } from "../../errors/index.js";
import { reasonOf } from "../../errors/propbind-error.js";
import type { Document, EditRule, Mapper } from "../../factory/index.js";
import { pathOf } from "../../factory/internal.js";
import { findPath } from "../../iterators/path.js";
import type { Editors } from "../editors.js";
import { DescriptorManager } from "../manager.js";
import { type Change, History, type Outcome, takeBack } from "./changes.js";
import { newKeySuffix } from "./create.js";
import { applyEdit } from "./edits.js";
import { type Node, SheetModel, type SheetSettings } from "./model.js";
import type { Edit, EditResult, SheetSnapshot, Validator } from "./protocol.js";
import { groupsOf, isRemovable, titleOf } from "./rows.js";
import { objectProblems } from "./validate.js";

export interface SheetOptions {
  /** Default: a manager with no files, which describes mapped types from their mappings. */
  descriptors?: DescriptorManager;
  /** The mapper of the object. A document brings its own. */
  mapper?: Mapper;
  /** Rules beside those of the mapper. */
  rules?: readonly EditRule[];
  /** By the names that descriptors use. */
  editors?: Editors;
  validators?: Readonly<Record<string, Validator>>;
  /** How many levels of child rows are given without being expanded. Default: 1. */
  depth?: number;
  /** The most items of one collection that get rows. Default: 1,000. */
  maxItems?: number;
  /**
   * Gives a free-form element rows for its tag, attributes and content, in place of one row of XML. An element or an object that
   * is only a text, such as a condition, is one row with that text.
   */
  compact?: boolean;
}

function isDocument(target: object): target is Document<object> {
  return "root" in target && "mapper" in target && "toBytes" in target;
}

function errorOfSaving(document: Document): PropbindError | undefined {
  try {
    document.toString();
    return undefined;
  } catch (error) {
    if (error instanceof PropbindError) return error;
    throw error;
  }
}

/** The back end of a property browser: rows to show, checked edits, undo and redo. It has no UI. */
export class PropertySheet {
  private readonly settings: SheetSettings;
  private readonly history = new History();
  private readonly listeners = new Set<() => void>();
  private readonly toggled = new Map<string, boolean>();
  private readonly lengths = new Map<string, number>();
  /** The objects, since their paths change as things move. */
  private selected: { object: object; path: string }[];
  private cachedModel: SheetModel | undefined;
  private snapshot: SheetSnapshot | undefined;
  private shownWith: unknown;
  private unwatch: (() => void) | undefined;

  constructor(
    private readonly target: Document<object> | object,
    private readonly options: SheetOptions = {},
  ) {
    const { descriptors = new DescriptorManager(), editors = {}, validators = {} } = options;
    const document = isDocument(target) ? target : undefined;
    const mapper = document?.mapper ?? options.mapper;
    const rules = [mapper?.mapping.options.rules, document?.rules, options.rules].flatMap((some) => some ?? []);
    this.settings = {
      descriptors,
      editors,
      validators,
      document,
      mapper,
      rules,
      compact: options.compact ?? false,
      keySuffix: newKeySuffix(),
    };
    this.selected = [{ object: this.model.root, path: "" }];
  }

  /** Calls `listener` after each change. With `getSnapshot`, it suits React's `useSyncExternalStore`. */
  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    this.unwatch ??= this.settings.descriptors.watch(() => this.changed());
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size > 0) return;
      this.unwatch?.();
      this.unwatch = undefined;
    };
  };

  /** The rows of the selected objects. It is the same object until something changes. */
  readonly getSnapshot = (): SheetSnapshot => {
    const resolver = this.settings.descriptors.resolver();
    if (this.snapshot && this.shownWith === resolver) return this.snapshot;
    const { model, history, toggled } = this;
    const nodes = this.selectedNodes();
    const { depth = 1, maxItems = 1000 } = this.options;
    this.shownWith = resolver;
    this.snapshot = {
      selection: nodes.map(({ path }) => path),
      title: nodes.length === 1 ? titleOf(nodes[0]) : `${nodes.length} objects`,
      help: nodes.length === 1 ? (nodes[0].descriptor?.description ?? null) : null,
      groups: groupsOf(model, nodes, { toggled, lengths: this.lengths, depth, maxItems }),
      removable: nodes.length === 1 && isRemovable(model, nodes[0]),
      problems: nodes.flatMap((node) => objectProblems(model, node)),
      dirty: history.dirty,
      canUndo: history.canUndo,
      canRedo: history.canRedo,
    };
    return this.snapshot;
  };

  /** Shows the objects at these paths. "" is the root. */
  select(...paths: string[]): void {
    this.selected = paths.map((path) => {
      const { node } = this.model.resolve(path);
      if (!node) throw new PropbindError("path-not-found", "There is no described object here.", { path });
      return node;
    });
    this.changed();
  }

  /** Opens or closes a row that has child rows. `items` shows more of a collection than `maxItems` does. */
  expand(path: string, open = true, items?: number): void {
    if (items !== undefined) this.lengths.set(path, items);
    this.toggled.set(path, open);
    this.changed();
  }

  /** Makes an edit, or several as one step. If any is refused, nothing changes. */
  apply(edits: Edit | readonly Edit[]): EditResult {
    const outcome: Outcome = { changes: [], problems: [] };
    /** The objects that were edited, with what their validators said before. */
    const edited = new Map<object, { node: Node; before: Problem[] }>();
    let path = "";
    let refusal: Problem[];
    try {
      for (const edit of [edits].flat()) {
        for (path of [edit.path].flat()) {
          const { model } = this;
          const { cell } = model.resolve(path);
          if (!cell) throw new PropbindError("invalid-path", "The root cannot be edited, only its properties.");
          if (!edited.has(cell.node.object))
            edited.set(cell.node.object, { node: cell.node, before: objectProblems(model, cell.node) });
          this.cachedModel = undefined;
          applyEdit(model, cell, edit, outcome);
        }
      }
      // An object that was wrong before may be fixed one property at a time.
      const isNew = (problem: Problem, before: Problem[]): boolean =>
        !before.some(({ message }) => message === problem.message);
      refusal = [...edited.values()].flatMap(({ node, before }) =>
        objectProblems(this.model, node).filter((problem) => isNew(problem, before)),
      );
      if (refusal.length === 0) this.keepSavable(outcome.changes);
    } catch (error) {
      refusal = [
        {
          code: error instanceof PropbindError ? error.code : "invalid-value",
          severity: "error",
          message: reasonOf(error),
          path,
        },
      ];
    }
    const { changes, ...result } = outcome;
    if (refusal.length > 0) {
      takeBack(changes);
      this.cachedModel = undefined;
      return { ok: false, problems: refusal };
    }
    if (changes.length > 0) {
      this.history.record(changes);
      this.refresh();
    }
    return { ok: true, ...result };
  }

  /** Tells whether there was a step to undo. */
  undo(): boolean {
    return this.after(this.history.undo());
  }

  redo(): boolean {
    return this.after(this.history.redo());
  }

  /** Whether the model differs from what it was at the start, or at the last `markSaved`. */
  get dirty(): boolean {
    return this.history.dirty;
  }

  markSaved(): void {
    this.history.markSaved();
    this.changed();
  }

  /** Call this after changing the model other than through the sheet. */
  refresh(): void {
    this.cachedModel = undefined;
    this.changed();
  }

  /** @internal The steps that can be undone. Each stands for itself, and has nothing to read. */
  get steps(): readonly object[] {
    return this.history.done;
  }

  /** @internal */
  get model(): SheetModel {
    const { target } = this;
    this.cachedModel ??= new SheetModel(isDocument(target) ? target.root : target, this.settings);
    return this.cachedModel;
  }

  /** Throws what a save would, if these changes are the cause. */
  private keepSavable(changes: Change[]): void {
    const { document } = this.settings;
    const error = document && changes.length > 0 && errorOfSaving(document);
    if (!error) return;
    takeBack(changes);
    const isCause = !errorOfSaving(document);
    for (const change of changes) change.redo();
    if (isCause) throw error;
  }

  private after(happened: boolean): boolean {
    if (happened) this.refresh();
    return happened;
  }

  private changed(): void {
    this.snapshot = undefined;
    for (const listener of [...this.listeners]) listener();
  }

  /** The selected objects that are still there and described, or else the root. */
  private selectedNodes(): Node[] {
    const { model } = this;
    const nodes = this.selected.flatMap(({ object, path }) => {
      const item = model.view?.itemOf(object);
      const now = item ? pathOf(item) : findPath(model.root, path)[0]?.value === object ? path : undefined;
      try {
        return now === undefined ? [] : (model.resolve(now).node ?? []);
      } catch {
        // The descriptors in force hide it.
        return [];
      }
    });
    return nodes.length > 0 ? nodes : [model.node(model.root, "")];
  }
}
