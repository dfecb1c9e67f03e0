import type { RuleEditor } from "../../factory/index.js";
import type { FieldPlan, Item, PropertyOf, RuleView, Typed } from "../../factory/internal.js";
import { countOf, fieldBetween, holderOf, isOfType, unwrapped } from "../../factory/internal.js";
import { leafOf } from "../model-view.js";
import { type Change, type Outcome, setChange, spliceChange } from "./changes.js";
import { complete } from "./complete.js";
import { freeKey } from "./create.js";
import { SheetModel } from "./model.js";
import { ruleView } from "./rule-view.js";
import { targetsOf } from "./values.js";

/** Whether an object cannot do with what a field holds now. */
function lacks(field: FieldPlan, value: unknown): boolean {
  const counted = unwrapped(field);
  return countOf(counted, value) < counted.min;
}

/** The model as rules see and change it, for the length of one edit. */
export class Editing implements RuleEditor {
  readonly root: object;
  readonly is: RuleView["is"];
  readonly parentOf: RuleView["parentOf"];
  private cachedNow: SheetModel | undefined;

  /** `before` has seen the model before the edit, and so still knows what was removed. */
  constructor(
    private readonly before: SheetModel,
    private readonly outcome: Outcome,
  ) {
    ({ root: this.root, is: this.is, parentOf: this.parentOf } = ruleView(before.root, (value) => this.itemOf(value)));
  }

  all<T>(type: Typed<T>): T[] {
    return this.items.filter((item) => isOfType(item, type)).map(({ object }) => object as T);
  }

  targetsOf(object: object, property: string): object[] {
    const { now } = this;
    const cell = now.cells(now.node(object, "")).find(({ key }) => key === property);
    return cell ? targetsOf(now, cell).map(({ target }) => target) : [];
  }

  freeKey(stem: string): string {
    return freeKey(this.now, stem);
  }

  set(object: object, property: string, value: unknown): void {
    this.record(setChange(object, property, value));
  }

  insert<T>(list: T[], item: T, index = list.length): void {
    this.record(spliceChange(list, index, 0, item));
  }

  drop(list: readonly unknown[], item: unknown): void {
    if (list.includes(item)) this.record(spliceChange(list as unknown[], list.indexOf(item), 1));
  }

  remove(object: object): void {
    const item = this.itemOf(object) as Item;
    const holder = holderOf(item);
    if (!holder) throw new Error("The root cannot be without what this edit removes.");
    if (!this.release(holder, fieldBetween(holder, item), object)) this.remove(holder.object);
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
    complete(this.now, object, this.outcome.changes);
    this.cachedNow = undefined;
  }

  say(message: string): void {
    this.outcome.problems.push({ code: "entailed", severity: "warning", message });
  }

  private get now(): SheetModel {
    this.cachedNow ??= new SheetModel(this.root, this.before.settings);
    return this.cachedNow;
  }

  private get items(): Item[] {
    return this.now.view?.items.filter(({ object, value }) => object === value) ?? [];
  }

  private itemOf(value: unknown): Item | undefined {
    if (typeof value !== "object") return undefined;
    return this.before.view?.itemOf(value) ?? this.now.view?.itemOf(value);
  }

  private record(change: Change): void {
    this.outcome.changes.push(change);
    this.cachedNow = undefined;
  }

  /** Takes a value out of a field. Tells whether the object can do without it. */
  private release({ object }: Item, field: FieldPlan, value: unknown): boolean {
    const held = field.get(object);
    if (Array.isArray(held)) this.drop(held, value);
    else if (held instanceof Map) for (const [key, each] of held) each === value && this.set(held, key, undefined);
    else if (field.min > 0) return false;
    else this.set(object, field.property, undefined);
    return !lacks(field, field.get(object));
  }

  /** Lets go of each reference to an object that is gone. Gives the objects that cannot be without theirs. */
  private releaseGone(needs: (reference: PropertyOf) => boolean): Set<object> {
    const { view } = this.now;
    const isGone = (target: unknown): boolean =>
      this.before.view?.itemOf(target) !== undefined && !view?.itemOf(target);
    const orphans = new Set<object>();
    for (const item of this.items) {
      const { object } = item;
      for (const field of item.plan.fields.values()) {
        if (!leafOf(field)?.reference) continue;
        for (const target of [field.get(object)].flat().filter(isGone))
          if (needs({ object, property: field.property }) || !this.release(item, field, target)) orphans.add(object);
      }
    }
    return orphans;
  }
}
