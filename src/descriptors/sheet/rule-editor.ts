import type { RuleEditor } from "../../factory/index.js";
import type { FieldPlan, Item, PropertyOf, RuleView, Typed } from "../../factory/internal.js";
import { countOf, fieldBetween, holderOf, isOfType, unwrapped } from "../../factory/internal.js";
import { type FieldOfItem, membersOf } from "../model-index.js";
import { isSequence } from "./changes.js";
import { targetsOf } from "./choices.js";
import { complete } from "./complete.js";
import { freeKey } from "./keys.js";
import type { SheetModel } from "./model.js";
import { lastItemOf, ruleView } from "./rule-view.js";
import type { Transaction } from "./transaction.js";

/** Whether an object cannot do with what a field holds now. */
function lacks(field: FieldPlan, value: unknown): boolean {
  const counted = unwrapped(field);
  return countOf(counted, value) < counted.min;
}

/** Takes a value out of a property. Tells whether the object can do without it. */
export function release(transaction: Transaction, { item: { object }, field }: FieldOfItem, value: unknown): boolean {
  const held = object[field.property];
  if (isSequence(held)) {
    for (let at = membersOf(held).indexOf(value); at >= 0; at = membersOf(held).indexOf(value))
      transaction.splice(held, at, 1, []);
  } else if (held instanceof Map) {
    for (const [key, each] of [...held]) if (each === value) transaction.set(held, key, undefined);
  } else if (field.min > 0) return false;
  else transaction.set(object, field.property, undefined);
  return !lacks(field, field.get(object));
}

/** The model as rules see and change it. */
export class Editing implements RuleEditor {
  readonly root: object;
  readonly is: RuleView["is"];
  readonly parentOf: RuleView["parentOf"];
  private readonly model: SheetModel;

  constructor(private readonly transaction: Transaction) {
    this.model = transaction.model;
    ({ root: this.root, is: this.is, parentOf: this.parentOf } = ruleView(this.model));
  }

  all<T>(type: Typed<T>): T[] {
    const items = this.model.index?.select(type, (item) => isOfType(item, type)) ?? [];
    return Array.from(items, ({ object }) => object as T);
  }

  referencesTo(object: object): PropertyOf[] {
    const target = lastItemOf(this.model, object);
    const referrers = (target && this.model.index?.referrersOf(target)) ?? [];
    return referrers.map(({ item, field }) => ({ object: item.object, property: field.property }));
  }

  targetsOf(object: object, property: string): object[] {
    const { model } = this;
    const cell = model.mappedCells(model.nodeOf(object)).find(({ key }) => key === property);
    return cell ? targetsOf(model, cell).map(({ target }) => target) : [];
  }

  freeKey(stem: string): string {
    return freeKey(this.model, stem);
  }

  set(object: object, property: string, value: unknown): void {
    this.transaction.set(object, property, value);
  }

  insert<T>(list: T[], item: T, index = list.length): void {
    this.transaction.splice(list, index, 0, [item]);
  }

  drop(list: readonly unknown[], item: unknown): void {
    if (list.includes(item)) this.transaction.splice(list as unknown[], list.indexOf(item), 1, []);
  }

  remove(object: object): void {
    const item = this.model.index?.itemOf(object);
    if (!item) return;
    const holder = holderOf(item);
    if (!holder) throw new Error("The root cannot be without what this edit removes.");
    if (!release(this.transaction, { item: holder, field: fieldBetween(holder, item) }, object))
      this.remove(holder.object);
  }

  dropReferences(needs: (reference: PropertyOf) => boolean = () => false): object[] {
    const removed: object[] = [];
    for (let orphans = this.releaseGone(needs); orphans.size > 0; orphans = this.releaseGone(needs)) {
      for (const orphan of orphans) this.remove(orphan);
      removed.push(...orphans);
    }
    return removed;
  }

  complete(object: object): void {
    complete(this.transaction, object);
  }

  say(message: string): void {
    this.transaction.problems.push({ code: "entailed", severity: "warning", message });
  }

  /** Lets go of each reference to an object that is gone. Gives the objects that cannot be without theirs. */
  private releaseGone(needs: (reference: PropertyOf) => boolean): Set<object> {
    const orphans = new Set<object>();
    for (const { target, ...place } of referencesToGone(this.model)) {
      const { object } = place.item;
      const isHeld = membersOf(object[place.field.property]).includes(target.value);
      if (
        isHeld &&
        (needs({ object, property: place.field.property }) || !release(this.transaction, place, target.value))
      )
        orphans.add(object);
    }
    return orphans;
  }
}

/** The references that still point to what the current edit has removed. */
export function referencesToGone({ index }: SheetModel): (FieldOfItem & { target: Item })[] {
  const gone = [...(index?.gone.values() ?? [])].filter(({ plan, value }) => plan.key && !index?.itemOf(value));
  return gone.flatMap((target) => index?.referrersOf(target).map((place) => ({ ...place, target })) ?? []);
}
