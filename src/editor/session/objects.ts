import type { Edit } from "../../descriptors/index.js";
import { heldText } from "../../descriptors/sheet/held-text.js";
import { isCollection, type SheetModel } from "../../descriptors/sheet/model.js";
import { textOf } from "../../descriptors/sheet/values.js";
import { PropbindError } from "../../errors/index.js";
import { outlineOf } from "./outline.js";
import { type Anchor, isWithin, type OutlineEntry } from "./protocol.js";

/** Undefined unless the path leads to a simple value. */
export function textAt(model: SheetModel, path: string): string | undefined {
  try {
    const { cell, node } = model.resolve(path);
    if (!cell) return undefined;
    return heldText(model, cell)?.text ?? (node || isCollection(cell) ? undefined : textOf(model, cell));
  } catch (error) {
    if (error instanceof PropbindError) return undefined;
    throw error;
  }
}

/** The objects of a model at one moment, each with an id that it keeps wherever it moves. */
export class Objects {
  readonly outline: OutlineEntry[];
  private readonly places: Map<number, number>;

  constructor(
    private readonly model: SheetModel,
    idOf: (object: object) => number,
  ) {
    this.outline = outlineOf(model, idOf);
    this.places = new Map(this.outline.map(({ id }, index) => [id, index]));
  }

  pathOf(id: number): string | undefined {
    return this.outline[this.places.get(id) ?? -1]?.path;
  }

  /** The objects that a path leads through, from the root. */
  around(path: string): OutlineEntry[] {
    return this.outline.filter((entry) => isWithin(path, entry.path));
  }

  /** An object and all that it holds. */
  within({ id, depth }: OutlineEntry): OutlineEntry[] {
    const start = this.places.get(id) as number;
    let end = start + 1;
    while (this.outline[end]?.depth > depth) end++;
    return this.outline.slice(start, end);
  }

  childrenOf(parent: OutlineEntry): OutlineEntry[] {
    return this.within(parent).filter(({ depth }) => depth === parent.depth + 1);
  }

  /** Where what a page has shown is now. */
  follow({ id, rest, text }: Anchor): string {
    const path = this.pathOf(id);
    if (path === undefined || (text !== undefined && textAt(this.model, path + rest) !== text))
      throw new PropbindError("path-not-found", "This has been deleted or moved meanwhile, so it was not edited.");
    return path + rest;
  }

  /** An edit in words. Call it before the edit is made. */
  describe(edit: Edit): string {
    const [path = ""] = [edit.path].flat();
    const [, ...chain] = this.around(path);
    const owner = chain.at(-1);
    const rest = path.slice(owner?.path.length ?? 0).replace(/^\./, "");
    const what = [owner && `${owner.kind} ${owner.name}`.trim(), rest].filter(Boolean).join(": ");
    return {
      set: `Set ${what} to "${edit.op === "set" ? (edit.text ?? edit.value ?? "") : ""}"`,
      add: `Add to ${what}`,
      remove: `Delete ${what}`,
      move: `Move ${what}`,
      duplicate: `Duplicate ${what}`,
      changeType: `Change the type of ${what}`,
    }[edit.op];
  }
}
