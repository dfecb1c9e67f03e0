import type { Item } from "../plan/item.js";
import { Emitter } from "../write/emitter.js";
import { startWriting } from "./compiler.js";
import { Heat, perMapping } from "./generation.js";
import type { WriteRuntime } from "./write-runtime.js";

const heatOf = perMapping(() => new Heat());

/** An emitter that lets the short path write each usual object. That path calls back for an unusual one inside it. */
export class CompiledEmitter extends Emitter {
  private readonly heat = heatOf(this.mapping);
  private runtime: WriteRuntime | undefined;

  protected override element(item: Item): void {
    const isObject = item.plan.type.kind === "object" && item.object === item.value && item.owner === item.value;
    const mayCompile =
      this.heat.add() && isObject && item.depth > 0 && !this.sink.isInline && this.sink.selfClosing && !this.pausesAt;
    if (!mayCompile || !this.compiled().enter(item)) super.element(item);
  }

  private compiled(): WriteRuntime {
    const { mapping, sink, elements, maxDepth } = this;
    this.runtime ??= startWriting(mapping, sink, elements, (item) => this.insert(item), maxDepth);
    return this.runtime;
  }
}
