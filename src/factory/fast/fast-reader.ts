import type { ScannedName } from "../../xmlio/scan/names.js";
import type { Puller } from "../../xmlio/scan/puller.js";
import type { Frame } from "../read/frame.js";
import { Reader } from "../read/reader.js";
import { Heat, mayGenerate, perMapping } from "./generation.js";
import type { ReadLoop } from "./read-loop.js";
import { startReading } from "./start.js";

const heatOf = perMapping(() => new Heat());

/**
 * A reader that lets the fast path take the children of the open element, for as long as it supports them. Both paths
 * keep an open element in the same frame, so they can take turns at any depth, and nothing is read twice but one tag.
 */
export class FastReader extends Reader {
  private readonly heat = heatOf(this.context.mapping);
  private loop: ReadLoop | undefined;

  wantsToPull(): boolean {
    return this.top !== undefined && !this.capturing && !this.wantsSpace && this.heat.add() && mayGenerate();
  }

  pull(puller: Puller): void {
    this.loop ??= startReading(puller, this.context);
    let frame = this.top as Frame;
    const { stoppedIn = frame, isAtEnd } = this.loop.resume(frame);
    // The general reader needs to know a little more of the elements that the fast path has left open.
    while (frame !== stoppedIn) {
      const parent = frame;
      frame = parent.below();
      parent.rank = frame.field.rank;
      frame.uri = puller.scope.lookup(frame.name.prefix) as string;
      if (frame !== stoppedIn || !isAtEnd) puller.openNames.push(frame.name as ScannedName);
    }
    this.moveTo(frame);
    if (!isAtEnd) return;
    puller.token = puller.at;
    this.close(puller.base + puller.at, puller.base + puller.at);
  }
}
