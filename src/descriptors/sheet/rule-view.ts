import type { Item, RuleView, Typed } from "../../factory/internal.js";
import { holderOf, isOfType } from "../../factory/internal.js";

export function ruleView(root: object, itemOf: (value: unknown) => Item | undefined): RuleView {
  return {
    root,
    is<T>(value: unknown, type: Typed<T>): value is T {
      const item = itemOf(value);
      return item !== undefined && isOfType(item, type);
    },
    parentOf(object) {
      const item = itemOf(object);
      return item && holderOf(item)?.object;
    },
  };
}
