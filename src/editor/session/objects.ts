import { heldText } from "../../descriptors/sheet/held-text.js";
import { isCollection, type SheetModel } from "../../descriptors/sheet/model.js";
import { textOf } from "../../descriptors/sheet/values.js";
import { type Problem, PropbindError } from "../../errors/index.js";
import { outlineOf } from "./outline.js";
import { type Anchor, isWithin, type OutlineEntry } from "./protocol.js";

/** The objects of a model at one moment, each with an id that it keeps wherever it moves. */
export class Objects {
  readonly outline: OutlineEntry[];
  readonly problems: Problem[];

  constructor(
    private readonly model: SheetModel,
    idOf: (object: object) => number,
  ) {
    ({ outline: this.outline, problems: this.problems } = outlineOf(model, idOf));
  }

  pathOf(id: number): string | undefined {
    return this.outline.find((entry) => entry.id === id)?.path;
  }

  /** The objects that a path leads through, from the root. */
  around(path: string): OutlineEntry[] {
    return this.outline.filter((entry) => isWithin(path, entry.path));
  }

  childrenOf({ path, depth }: OutlineEntry): OutlineEntry[] {
    return this.outline.filter((entry) => entry.depth === depth + 1 && isWithin(entry.path, path));
  }

  /** Undefined unless the path leads to a simple value. */
  textAt(path: string): string | undefined {
    const { model } = this;
    try {
      const { cell, node } = model.resolve(path);
      if (!cell) return undefined;
      return heldText(model, cell)?.text ?? (node || isCollection(cell) ? undefined : textOf(model, cell));
    } catch (error) {
      if (error instanceof PropbindError) return undefined;
      throw error;
    }
  }

  /** Where what a page has shown is now. */
  follow({ id, rest, text }: Anchor): string {
    const path = this.pathOf(id);
    if (path === undefined || (text !== undefined && this.textAt(path + rest) !== text))
      throw new PropbindError("path-not-found", "This has been deleted or moved meanwhile, so it was not edited.");
    return path + rest;
  }
}
