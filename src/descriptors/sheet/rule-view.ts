import { isOfType } from "../../factory/inspect/queries.js";
import type { RuleView } from "../../factory/mapping/edit-rules.js";
import type { Typed } from "../../factory/mapping/model.js";
import type { Item } from "../../factory/plan/item.js";
import { holderOf } from "../../factory/plan/walk.js";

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
