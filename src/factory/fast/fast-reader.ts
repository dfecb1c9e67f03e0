import type { Puller } from "../../xmlio/scan/puller.js";
import type { Frame } from "../read/frame.js";
import { Reader } from "../read/reader.js";
import { Heat, mayGenerate, perMapping } from "./generation.js";
import type { ReadLoop } from "./read-loop.js";
import type { Open } from "./read-tables.js";
import { startReading } from "./start.js";

const heatOf = perMapping(() => new Heat());

/**
 * A reader that lets the fast path take the children of the open element, for as long as it supports them. Where that
 * path stops, the elements that it has open become frames, and the general reader goes on at the same token. So the two
 * can take turns at any depth, and nothing is read twice but one tag.
 */
export class FastReader extends Reader {
  private readonly heat = heatOf(this.context.mapping);
  private loop: ReadLoop | undefined;

  wantsToPull(): boolean {
    const takesChildren = this.top !== undefined && !this.capturing && !this.wantsSpace && this.mayPull();
    return takesChildren && this.heat.add() && mayGenerate();
  }

  pull(puller: Puller): void {
    this.loop ??= startReading(puller, this.context, this.streams);
    const { loop } = this;
    loop.resume(this.top as Frame);
    for (let paused = loop.paused.pop(); paused; paused = loop.paused.pop()) this.adopt(paused, puller);
  }

  /** Whether the fast path may take children here. */
  protected mayPull(): boolean {
    return true;
  }

  private adopt(state: Open, puller: Puller): void {
    const { name, start, slot, member, closed } = state;
    const uri = puller.scope.lookup(name.prefix) as string;
    const frame = this.enter(name, uri, puller.base + start, slot, member.plan);
    frame.bag = state.bag;
    frame.ordinal = state.ordinal;
    frame.seen = state.seen;
    frame.explicit = state.explicit;
    frame.formatting = state.formatting;
    frame.rank = state.rank;
    frame.text = state.text;
    if (!closed) puller.openNames.push(name);
    else {
      puller.token = puller.at;
      this.close(puller.base + puller.at, puller.base + puller.at);
    }
  }
}
