import type { XmlName } from "../../xmlio/write/xml-name.js";
import type { Item } from "../plan/item.js";
import type { Child } from "../write/content.js";
import { type Batch, Emitter } from "../write/emitter.js";
import { DEEPEST, Heat, perMapping } from "./generation.js";
import { startWriting } from "./start.js";
import type { WriteLoop } from "./write-loop.js";

const heatOf = perMapping(() => new Heat());

/** An emitter that lets the fast path write each object that it supports. That path calls back for any other inside it. */
export class FastEmitter extends Emitter {
  private readonly heat = heatOf(this.mapping);
  private loop: WriteLoop | undefined;

  protected override element(item: Item): void {
    const mayGoFast = this.heat.add() && item.depth > 0 && this.suits(item);
    if (!mayGoFast || !this.fastLoop().element(item)) super.element(item);
  }

  /** Where only the start tag needs the general path, as the root's does, the children still take the fast path. */
  protected override contentOf(item: Item, text: string | XmlName | undefined): Child<Item | Batch>[] {
    const { plan, formatting, nil } = item;
    const hasOnlyChildren = !plan.text && !plan.mixed && !formatting?.layout && !nil;
    if (!hasOnlyChildren || !this.heat.isHot || !this.suits(item)) return super.contentOf(item, text);
    const writeChildren = (): void => {
      // The start tag may have had xml:space.
      if (!this.sink.isInline && this.fastLoop().children(item)) return;
      for (const child of super.contentOf(item, text)) this.insert(child as Item);
    };
    return [writeChildren];
  }

  private suits({ plan, object, owner, value, depth }: Item): boolean {
    const isObject = plan.type.kind === "object" && object === value && owner === value;
    return isObject && depth < DEEPEST && !this.sink.isInline && this.sink.selfClosing && !this.pausesAt;
  }

  private fastLoop(): WriteLoop {
    const { mapping, sink, elements, maxDepth } = this;
    this.loop ??= startWriting(mapping, sink, elements, (item) => this.insert(item), maxDepth);
    return this.loop;
  }
}
