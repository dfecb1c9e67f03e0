import { type Problem, PropbindError } from "../../errors/index.js";
import type { Document } from "../../factory/index.js";
import { provenanceOf } from "../../factory/internal.js";
import { findPath } from "../../iterators/path.js";
import { isElement } from "../../xmlio/tree.js";
import { canonicalLocale, fallbacksOf } from "../locales.js";
import { DescriptorManager } from "../manager.js";
import { isDuplicable, isRemovable, otherTypesOf } from "./abilities.js";
import { History, noticesOf } from "./changes.js";
import { checkModel } from "./check-model.js";
import { destinationsOf } from "./edits/move.js";
import { EditStep } from "./edits/step.js";
import { newKeySuffix } from "./keys.js";
import { labelsOf, titleOf } from "./labels.js";
import { type Cell, type Node, SheetModel, type SheetSettings } from "./model.js";
import type { SheetOptions } from "./options.js";
import type { Choice, Edit, EditResult, ModelChange, SheetSnapshot } from "./protocol.js";
import { addableOf, groupsOf, inLanguage, say } from "./rows.js";
import { objectProblems } from "./validate.js";
import { walkNodes } from "./walk-nodes.js";

function isDocument(target: object): target is Document<object> {
  return "root" in target && "mapper" in target && "toBytes" in target;
}

function languageOf({ locale, messages = {} }: SheetOptions): SheetSettings["language"] {
  const canonical = canonicalLocale(locale);
  const byLocale = new Map(Object.entries(messages).map(([each, texts]) => [canonicalLocale(each), texts]));
  const found = fallbacksOf(canonical)
    .filter((each) => byLocale.has(each))
    .map((each) => byLocale.get(each));
  return { locale: canonical, messages: found.length > 0 ? Object.assign({}, ...found) : undefined };
}

/** The edits of a selected object as a whole. */
function offersFor(model: SheetModel, node: Node): Pick<SheetSnapshot, "duplicable" | "types" | "beside"> {
  const choiceOf = ({ label, value }: Choice): Choice => ({ label, value });
  const types = otherTypesOf(model, node).map(choiceOf);
  const collection = isDuplicable(node.cell) ? node.cell?.collection : undefined;
  const addable = (collection ? addableOf(model, collection) : [])
    .filter(({ simple, named }) => !simple && !named)
    .map(choiceOf);
  return {
    ...(collection && { duplicable: true }),
    ...(types.length > 0 && { types }),
    ...(collection && addable.length > 0 && { beside: { path: collection.path, addable } }),
  };
}

/** The back end of a property browser: rows to show, checked edits, undo and redo. It has no UI. */
export class PropertySheet {
  private readonly settings: SheetSettings;
  private readonly history = new History();
  private readonly subscribers = new Set<(changes: readonly ModelChange[]) => void>();
  private readonly toggled = new Map<string, boolean>();
  private readonly lengths = new Map<string, number>();
  /** The objects, since their paths change as things move. */
  private selected: { object: object; path: string }[];
  private readonly ids = new WeakMap<object, number>();
  private lastId = 0;
  private cachedModel: SheetModel | undefined;
  private running: EditStep | undefined;
  private snapshot: SheetSnapshot | undefined;
  private shownWith: unknown;
  private unwatch: (() => void) | undefined;

  constructor(
    private readonly target: Document<object> | object,
    options: SheetOptions = {},
  ) {
    const document = isDocument(target) ? target : undefined;
    const mapper = document?.mapper ?? options.mapper;
    this.settings = {
      ...options,
      descriptors: options.descriptors ?? new DescriptorManager(),
      document,
      mapper,
      // The rules for the files beside a document come first, so that they see what the format's rules are about to remove.
      rules: [document?.rules, mapper?.mapping.options.rules, options.rules].flatMap((some) => some ?? []),
      keySuffix: newKeySuffix(),
      language: languageOf(options),
    };
    this.selected = [{ object: this.model.root, path: "" }];
  }

  /**
   * Calls `listener` whenever there is a new snapshot, with the changes to the model. There are none where only the view has
   * changed, as by `select`. With `getSnapshot`, it suits React's `useSyncExternalStore`.
   */
  readonly subscribe = (listener: (changes: readonly ModelChange[]) => void): (() => void) => {
    this.subscribers.add(listener);
    this.unwatch ??= this.settings.descriptors.watch(() => this.changed());
    return () => {
      this.subscribers.delete(listener);
      if (this.subscribers.size > 0) return;
      this.unwatch?.();
      this.unwatch = undefined;
    };
  };

  /** The rows of the selected objects. It is the same object until something changes. */
  readonly getSnapshot = (): SheetSnapshot => {
    const { model, history, toggled, lengths } = this;
    if (this.snapshot && this.shownWith === model.resolver) return this.snapshot;
    const nodes = this.selectedNodes();
    const only = nodes.length === 1 ? nodes[0] : undefined;
    const {
      depth = 1,
      maxItems = 1000,
      language: { messages },
    } = this.settings;
    this.shownWith = model.resolver;
    this.snapshot = {
      selection: nodes.map(({ path }) => path),
      title: only
        ? titleOf(model, only, only.cell?.collection && labelsOf(model, [only])[0])
        : say(model, `${nodes.length} objects`),
      help: only?.descriptor?.description ?? null,
      groups: groupsOf(model, nodes, { toggled, lengths, depth, maxItems }),
      removable: isRemovable(only?.cell),
      ...(only && offersFor(model, only)),
      ...(messages && { messages }),
      problems: inLanguage(
        model,
        nodes.flatMap((node) => objectProblems(model, node)),
      ),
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
      return { object: node.object, path: node.path };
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
    const group = Array.isArray(edits) ? edits : [edits];
    if (this.running) {
      this.running.join(group);
      return { ok: true, problems: [] };
    }
    const { model } = this;
    const step = new EditStep(model);
    this.running = step;
    let result: EditResult;
    try {
      result = step.run(group);
    } finally {
      this.running = undefined;
    }
    const { changes, isLocal } = step.transaction;
    if (!isLocal) this.cachedModel = undefined;
    if (result.ok && changes.length > 0) {
      this.history.record(changes);
      this.followReplaced(step.transaction.replaced);
      this.changed(noticesOf(changes));
    }
    return { ...result, problems: inLanguage(model, result.problems) };
  }

  /** The collections and absent properties that the object at a path could move into. Give a `value` as the edit's `into`. */
  destinationsOf(path: string): Choice[] {
    const { cell } = this.model.resolve(path);
    return cell ? destinationsOf(this.model, cell) : [];
  }

  /** A name for the row at a path that stays its own when objects move. A UI can keep its state by it. */
  keyOf(path: string): string {
    let place: ReturnType<SheetModel["resolve"]>;
    try {
      place = this.model.resolve(path);
    } catch (error) {
      if (error instanceof PropbindError) return path;
      throw error;
    }
    const { cell, node } = place;
    // The row of a property is known by its object, whatever it holds.
    const owner = node && (!cell || cell.collection) ? node : (cell as Cell).node;
    if (!this.ids.has(owner.object)) this.ids.set(owner.object, ++this.lastId);
    return `${this.ids.get(owner.object)} ${(cell?.path ?? "").slice(owner.path.length)}`;
  }

  /** What is wrong with the whole model: what its document's `check` finds, and what any descriptor has against any object. */
  check(): Problem[] {
    return this.checkBeside(this.settings.document?.check() ?? []);
  }

  /** Tells whether there was a step to undo. */
  undo(): boolean {
    return this.after(this.history.undo());
  }

  redo(): boolean {
    return this.after(this.history.redo());
  }

  /** The language of labels, help and messages. */
  get locale(): string | undefined {
    return this.settings.locale;
  }

  set locale(locale: string | undefined) {
    Object.assign(this.settings, { language: languageOf({ ...this.settings, locale }), locale });
    this.changed();
  }

  /** Whether the model differs from what it was at the start, or at the last `markSaved`. */
  get dirty(): boolean {
    return this.history.dirty;
  }

  markSaved(): void {
    this.history.markSaved();
    this.changed();
  }

  /** Call this after changing the model other than through the sheet. Subscribers hear that the root was set. */
  refresh(): void {
    this.after([{ op: "set", path: "" }]);
  }

  /** @internal The same as `check`, where the document's problems are `known` from elsewhere, as from its schema. */
  checkBeside(known: Problem[]): Problem[] {
    this.model.index?.forget();
    return inLanguage(this.model, checkModel(this.model, known));
  }

  /** @internal The steps that can be undone. Each stands for itself, and has nothing to read. */
  get steps(): readonly object[] {
    return this.history.done;
  }

  /** @internal */
  get model(): SheetModel {
    const root = isDocument(this.target) ? this.target.root : this.target;
    if (this.cachedModel?.root !== root) this.cachedModel = new SheetModel(root, this.settings);
    return this.cachedModel;
  }

  private after(changes: ModelChange[] | undefined): boolean {
    if (!changes) return false;
    this.cachedModel = undefined;
    this.changed(changes);
    return true;
  }

  private changed(changes: readonly ModelChange[] = []): void {
    this.snapshot = undefined;
    for (const subscriber of [...this.subscribers]) subscriber(changes);
  }

  /** An instance whose type was changed is another object, which stays selected. */
  private followReplaced(replaced: ReadonlyMap<object, object>): void {
    for (const each of this.selected) each.object = replaced.get(each.object) ?? each.object;
  }

  /** Where an object is now. Undefined if it has left the model. */
  private pathNow({ object, path }: { object: object; path: string }): string | undefined {
    const { model } = this;
    if (findPath(model.root, path)[0]?.value === object) return path;
    const item = model.index?.itemOf(object);
    if (item) return model.index?.pathOf(item);
    if (provenanceOf(object) && !isElement(object)) return undefined;
    for (const { node } of walkNodes(model)) if (node.object === object) return node.path;
    return undefined;
  }

  /** The selected objects that are still there and have rows, or else the root. */
  private selectedNodes(): Node[] {
    const nodes = this.selected.flatMap((selected) => {
      const path = this.pathNow(selected);
      if (path === undefined) return [];
      selected.path = path;
      try {
        return this.model.resolve(path).node ?? [];
      } catch {
        // The descriptors in force hide it.
        return [];
      }
    });
    return nodes.length > 0 ? nodes : [this.model.rootNode];
  }
}
