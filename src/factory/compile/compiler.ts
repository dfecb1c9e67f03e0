// All that generated code needs, behind one door, so that a small job does not load it.

import type { Bag, FieldPlan, Member, Plan, Slot } from "../plan/plan.js";
import { perMapping } from "./generation.js";
import type { ReadElement, Readers } from "./read-runtime.js";
import { compileReader } from "./read-type.js";
import { Tags, type WriteElement, type Writers } from "./write-runtime.js";
import { compileWriter } from "./write-type.js";

export { ReadRuntime } from "./read-runtime.js";
export { WriteRuntime } from "./write-runtime.js";

/** The generated readers of one mapping's types. */
class MappingReaders implements Readers {
  version = 0;
  private readonly byPlan = new Map<Plan, ReadElement>();
  private readonly ids = new Map<string, number>();

  readerOf(plan: Plan): ReadElement {
    let reader = this.byPlan.get(plan);
    if (!reader) {
      reader = compileReader(plan, (slot) => this.number(slot));
      this.byPlan.set(plan, reader);
    }
    return reader;
  }

  idOf(uri: string, local: string): number {
    return this.ids.get(`${local} ${uri}`) ?? 0;
  }

  private number({ name, uri }: Slot): number {
    const key = `${name?.local} ${uri}`;
    if (!this.ids.has(key)) this.ids.set(key, ++this.version);
    return this.ids.get(key) as number;
  }
}

/** The generated writers of one mapping's types. */
class MappingWriters implements Writers {
  private readonly byPlan = new Map<Plan, WriteElement>();
  private readonly byMember = new Map<Slot, Map<Member, Tags>>();
  /** By `$type`, for the slots whose variants are all plain objects. */
  private readonly byType = new Map<Slot, Map<unknown, Tags>>();

  writerOf(plan: Plan): WriteElement {
    const writer = this.byPlan.get(plan) ?? compileWriter(plan);
    this.byPlan.set(plan, writer);
    return writer;
  }

  tagsOf(slot: Slot, member: Member): Tags {
    const all = this.byMember.get(slot) ?? new Map<Member, Tags>();
    if (!all.has(member)) this.byMember.set(slot, all.set(member, new Tags(slot, member)));
    return all.get(member) as Tags;
  }

  tagsFor({ slots, slotByLabel }: FieldPlan, value: Bag): Tags | undefined {
    const slot = slots.length === 1 ? slots[0] : slotByLabel.get(value.$element as string);
    if (!slot) return undefined;
    const types = this.byType.get(slot) ?? this.typesOf(slot);
    return types.get(slot.type.kind === "variants" ? value.$type : undefined);
  }

  private typesOf(slot: Slot): Map<unknown, Tags> {
    const types = new Map<unknown, Tags>();
    const { variants, type } = slot.plan;
    if (type.kind === "object") types.set(undefined, this.tagsOf(slot, slot));
    const isPlain = (member: Member): boolean => member.type.kind === "object" && !member.type.class;
    for (const member of variants?.members ?? [])
      if (isPlain(member)) types.set(member.label, this.tagsOf(slot, member));
    if (variants?.fallback && isPlain(variants.fallback) && variants.members.every(isPlain))
      types.set(undefined, this.tagsOf(slot, variants.fallback));
    this.byType.set(slot, types);
    return types;
  }
}

export const readersOf = perMapping<Readers>(() => new MappingReaders());
export const writersOf = perMapping<Writers>(() => new MappingWriters());
