import { invalid } from "../codecs/codec.js";
import { joinTokens } from "../codecs/text.js";
import type { Bag, FieldPlan } from "../plan/field-plan.js";
import type { Item } from "../plan/item.js";
import type { ReferencePlan } from "../plan/reference-plan.js";
import { entersScope, relativeKeyPath, resolveKeyPath } from "../plan/scopes.js";
import { walk } from "../plan/walk.js";

function keyOf(reference: ReferencePlan, target: unknown): string {
  if (typeof target === "string") return target;
  if (typeof target === "object" && target !== null) {
    for (const field of reference.keys) {
      const key = field.textOf(target as Bag);
      if (key !== undefined) return key;
    }
  }
  return invalid(
    target,
    `a key, or an object that has its ${reference.keys.map((field) => field.property).join(" or ")}`,
  );
}

/** The keys of the scopes around an item, from the top down. */
function scopeKeys(item: Item): string[] {
  const keys: string[] = [];
  for (let child = item, { parent } = item; parent; child = parent, { parent } = parent) {
    if (parent.plan.scope && entersScope(child.plan)) keys.unshift(parent.plan.key?.textOf(parent.object) ?? "");
  }
  return keys;
}

/** Spells the references of one model from the keys that their targets have now. */
export class References {
  /** Only paths need to know where their targets are, so the model is walked when the first is met. */
  private nested: Map<unknown, Item> | undefined;

  constructor(private readonly root: Item) {}

  text(reference: ReferencePlan, value: unknown, holder: Item, field: FieldPlan): string {
    if (reference.many) return joinTokens(value, (target) => keyOf(reference, target));
    const key = keyOf(reference, value);
    if (typeof value === "string") return key;
    const spelled = holder.extras?.spellings?.get(field.property);
    if (!reference.paths)
      return spelled === undefined || key.includes(":")
        ? key
        : spelled.trimStart().slice(0, spelled.trimStart().indexOf(":") + 1) + key;
    const from = scopeKeys(holder);
    const target = this.itemOf(value);
    const to = [...(target ? scopeKeys(target) : []), key];
    const stillLeadsThere = spelled !== undefined && resolveKeyPath(from, spelled)?.join("/") === to.join("/");
    return stillLeadsThere ? spelled : relativeKeyPath(from, to);
  }

  private itemOf(target: unknown): Item | undefined {
    if (!this.nested) {
      this.nested = new Map();
      for (const item of walk(this.root)) if (item.plan.key && item.depth > 1) this.nested.set(item.value, item);
    }
    return this.nested.get(target);
  }
}
