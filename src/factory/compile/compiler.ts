// All that the short ways of reading and writing need, behind one door, so that a small job does not load it.

import type { Bag, FieldPlan, Member, Slot } from "../plan/plan.js";
import { perMapping } from "./generation.js";
import { ReadTables } from "./read-tables.js";
import { Tags, type Writers } from "./write-tables.js";

export { ReadRuntime } from "./read-runtime.js";
export { WriteRuntime } from "./write-runtime.js";

/** The tags of one mapping's elements. */
class MappingWriters implements Writers {
  private readonly byMember = new Map<Slot, Map<Member, Tags>>();
  /** By `$type`, for the slots whose variants are all plain objects. */
  private readonly byType = new Map<Slot, Map<unknown, Tags>>();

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

export const readTablesOf = perMapping(() => new ReadTables());
export const writersOf = perMapping<Writers>(() => new MappingWriters());
