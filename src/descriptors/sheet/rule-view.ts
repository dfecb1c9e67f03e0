import type { RuleView } from "../../factory/edit-rules.js";
import type { ObjectDefinition, Typed } from "../../factory/model.js";
import type { Item } from "../../factory/plan/item.js";

export function isOfType({ plan }: Item, type: Typed<unknown>): boolean {
  for (let each = plan.type as ObjectDefinition | undefined; each; each = each.base) if (each === type) return true;
  return false;
}

/** The nearest item around this one that is an object, and no wrapper. */
export function holderOf(item: Item): Item | undefined {
  let holder = item.parent;
  while (holder && holder.object !== holder.value) holder = holder.parent;
  return holder;
}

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
