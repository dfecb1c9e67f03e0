import type { Puller } from "../../xmlio/scan/puller.js";
import type { Plan, Slot } from "../plan/plan.js";
import type { Context } from "../read/context.js";
import { Reader } from "../read/reader.js";
import { Heat, perMapping } from "./generation.js";
import { type Paused, type ReadElement, type Readers, ReadRuntime } from "./read-runtime.js";
import { compileReader } from "./read-type.js";

/** The generated readers of one mapping's types. */
class MappingReaders implements Readers {
  readonly heat = new Heat();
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

const readersOf = perMapping(() => new MappingReaders());

/**
 * A reader that lets generated code take the children of the open element, for as long as they are usual. Where that
 * code stops, the elements that it has open become frames, and the plain reader goes on at the same token. So the two
 * can take turns at any depth, and nothing is read twice but one tag.
 */
export class CompiledReader extends Reader {
  private readonly readers: MappingReaders;
  private runtime: ReadRuntime | undefined;

  constructor(context: Context) {
    super(context);
    this.readers = readersOf(context.mapping);
  }

  pull(puller: Puller): boolean {
    const frame = this.top;
    if (!frame || this.capturing || this.wantsSpace || !this.mayPull() || !this.readers.heat.add(1)) return false;
    this.runtime ??= new ReadRuntime(puller, this.context, this.readers, this.streams);
    const { runtime } = this;
    const { openNames } = puller;
    const read = this.readers.readerOf(frame.plan);
    runtime.refresh();
    runtime.keyScope = frame.scope;
    read(runtime, openNames[openNames.length - 1], frame.slot, frame.slot, openNames.length, undefined, frame);
    for (let paused = runtime.paused.pop(); paused; paused = runtime.paused.pop()) this.adopt(paused, puller);
    return true;
  }

  /** Whether generated code may take children here. */
  protected mayPull(): boolean {
    return true;
  }

  private adopt(state: Paused, puller: Puller): void {
    const { name, start, slot, member, closed } = state;
    const uri = puller.scope.lookup(name.prefix) as string;
    const frame = this.enter(name, uri, puller.base + start, slot, member.plan);
    frame.bag = state.bag;
    frame.ordinal = state.ordinal;
    frame.seen = state.seen;
    frame.explicit = state.explicit;
    frame.form = state.form;
    frame.rank = state.rank;
    frame.text = state.text;
    if (!closed) puller.openNames.push(name);
    else {
      puller.token = puller.at;
      this.close(puller.base + puller.at, puller.base + puller.at);
    }
  }
}
