import type { Item } from "../plan/item.js";
import type { Bag, FieldPlan, Member, Plan, Slot } from "../plan/plan.js";
import { Emitter } from "../write/emitter.js";
import { Heat, perMapping } from "./generation.js";
import { Tags, type WriteElement, WriteRuntime, type Writers } from "./write-runtime.js";
import { compileWriter } from "./write-type.js";

/** The generated writers of one mapping's types. */
class MappingWriters implements Writers {
  readonly heat = new Heat();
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

const writersOf = perMapping(() => new MappingWriters());

/** An emitter that lets generated code write each usual object. That code calls back for an unusual one inside it. */
export class CompiledEmitter extends Emitter {
  private readonly writers = writersOf(this.mapping);
  private runtime: WriteRuntime | undefined;

  protected override element(item: Item): void {
    const { sink, writers } = this;
    const isObject = item.plan.type.kind === "object" && item.object === item.value && item.owner === item.value;
    if (writers.heat.add(1) && isObject && item.depth > 0 && !sink.isInline && !this.pausesAt) {
      this.runtime ??= new WriteRuntime(
        this.mapping,
        writers,
        sink,
        this.elements,
        (each) => this.insert(each),
        this.maxDepth,
      );
      sink.beforeChildren();
      if (this.runtime.enter(item, writers.tagsOf(item.slot, item.variant ?? item.slot))) return;
    }
    super.element(item);
  }
}
