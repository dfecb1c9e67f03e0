import { holderOf, type Item, isOfType, type RuleView, type Typed } from "../../factory/internal.js";
import type { SheetModel } from "./model.js";

/** The item of an object that is in the model, or was until the current edit removed it. */
export function lastItemOf({ index }: SheetModel, value: unknown): Item | undefined {
  return index?.itemOf(value) ?? index?.gone.get(value);
}

export function ruleView(model: SheetModel): RuleView {
  return {
    root: model.root,
    is<T>(value: unknown, type: Typed<T>): value is T {
      const item = lastItemOf(model, value);
      return item !== undefined && isOfType(item, type);
    },
    parentOf(object) {
      const item = lastItemOf(model, object);
      return item && holderOf(item)?.object;
    },
  };
}
