import type { Item } from "../plan/item.js";
import type { Child } from "../write/content.js";
import { type Batch, Emitter } from "../write/emitter.js";
import { startWriting } from "./compiler.js";
import { DEEPEST, Heat, perMapping } from "./generation.js";
import type { WriteRuntime } from "./write-runtime.js";

const heatOf = perMapping(() => new Heat());

/** An emitter that lets the short path write each usual object. That path calls back for an unusual one inside it. */
export class CompiledEmitter extends Emitter {
  private readonly heat = heatOf(this.mapping);
  private runtime: WriteRuntime | undefined;

  protected override element(item: Item): void {
    const mayCompile = this.heat.add() && item.depth > 0 && this.suits(item);
    if (!mayCompile || !this.compiled().element(item)) super.element(item);
  }

  /** Where only the start tag is unusual, as the root's is, the children still go the short way. */
  protected override contentOf(item: Item, text: string | undefined): Child<Item | Batch>[] {
    const { plan, form, nil } = item;
    const hasOnlyChildren = !plan.text && !plan.mixed && !form?.layout && !nil;
    if (!hasOnlyChildren || !this.heat.isHot || !this.suits(item)) return super.contentOf(item, text);
    const writeChildren = (): void => {
      // The start tag may have had xml:space.
      if (!this.sink.isInline && this.compiled().children(item)) return;
      for (const child of super.contentOf(item, text)) this.insert(child as Item);
    };
    return [writeChildren];
  }

  private suits({ plan, object, owner, value, depth }: Item): boolean {
    const isObject = plan.type.kind === "object" && object === value && owner === value;
    return isObject && depth < DEEPEST && !this.sink.isInline && this.sink.selfClosing && !this.pausesAt;
  }

  private compiled(): WriteRuntime {
    const { mapping, sink, elements, maxDepth } = this;
    this.runtime ??= startWriting(mapping, sink, elements, (item) => this.insert(item), maxDepth);
    return this.runtime;
  }
}
