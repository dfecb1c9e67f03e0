import { reasonOf } from "../errors/propbind-error.js";
import { alternatives } from "../errors/wording.js";
import { type Message, readMessage } from "../message/index.js";
import { getOwn } from "../xmlio/own-property.js";
import { type Outcome, settleCall } from "./commands.js";
import type { Execution } from "./execution.js";
import type { Changed, Instances } from "./instances.js";
import { fireTimer, runJob } from "./nodes.js";
import { type Call, type State, TAGS } from "./state.js";

/** Gives the reply. For a request, giving nothing means that the reply will come later, through `runner.reply`. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function with no return statement must fit
export type Service = (message: Message) => Message | undefined | void | Promise<Message | undefined | void>;

export interface SchedulerOptions {
  services: Readonly<Record<string, Service>>;
  resendAfter: number;
  pollEvery: number;
  onError(error: unknown): void;
}

const CONCURRENCY = 8;

/** The step or the timer that is next in line, if one is due. */
function dueWork({ state, now }: Execution): State["jobs"][number] | State["timers"][number] | undefined {
  const timers = state.timers
    .filter(({ fault, due }) => fault === undefined && due <= now)
    .sort((a, b) => a.due - b.due);
  return state.jobs.find(({ fault }) => fault === undefined) ?? timers[0];
}

/** Keeps instances moving: it takes their steps, fires their timers, and calls services. */
export class Scheduler {
  /** The instances to look at, each with whether all its unanswered calls are to be sent again. */
  private readonly queue = new Map<string, boolean>();
  private readonly running = new Set<string>();
  /** Work on the store that is under way. */
  private readonly busy = new Set<Promise<unknown>>();
  /** By instance: the calls that this process has made, whose answers are still wanted. */
  private readonly inFlight = new Map<string, Set<string>>();
  private readonly alarms = new Map<string, () => void>();
  private readonly waiters = new Set<() => void>();
  private readonly errors: unknown[] = [];
  private poll: ReturnType<typeof setTimeout> | undefined;
  /** The poll that is under way. `idle` looks for itself, and does not wait for it. */
  private polling: Promise<void> | undefined;
  private closed = false;

  constructor(
    private readonly instances: Instances,
    private readonly options: SchedulerOptions,
  ) {
    this.track(this.recover());
  }

  wake(id: string, resend = false): void {
    this.queue.set(id, resend || this.queue.get(id) === true);
    this.drain();
  }

  /** Settles when no step is due and no service is at work for us. It throws what went wrong with the store meanwhile. */
  async idle(): Promise<void> {
    this.errors.length = 0;
    do {
      while (!this.closed && (this.busy.size > 0 || this.inFlight.size > 0))
        await new Promise<void>((resolve) => this.waiters.add(resolve));
      if (this.errors.length > 0) throw this.errors[0];
    } while (!this.closed && ((await this.sweep()) || this.busy.size > 0));
  }

  /** Waits for the steps under way, but not for services. Their calls are sent again by the next runner. */
  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.poll);
    for (const cancel of this.alarms.values()) cancel();
    await this.polling;
    while (this.busy.size > 0) await Promise.allSettled(this.busy);
    this.notify();
  }

  /** Hands a call's outcome to its instance. A reply that cannot be taken is the call's failure. */
  async settle(id: string, callId: string, outcome: Outcome): Promise<boolean> {
    let taken = false;
    await this.instances.change(
      id,
      (execution) => {
        taken = settleCall(execution, callId, outcome);
      },
      (execution, failure) => settleCall(execution, callId, { failure }),
    );
    this.wake(id);
    return taken;
  }

  /** A runner cannot tell whether the one that made a call is still alive, so it starts by making all open ones again. */
  private async recover(): Promise<void> {
    this.pollLater();
    for (const { id } of await this.instances.store.findInstances({ tag: TAGS.calling, ended: false }))
      this.wake(id, true);
    for (const { id, wakeAt, ended } of await this.instances.store.findInstances({ dueBy: Number.MAX_SAFE_INTEGER })) {
      // All that an instance has left to do after its end is to notify.
      if (ended) this.wake(id, true);
      else if ((wakeAt as number) <= this.instances.clock.now()) this.wake(id);
      else this.setAlarm(id, wakeAt);
    }
  }

  private pollLater(): void {
    if (this.closed) return;
    this.poll = setTimeout(() => {
      this.polling = this.sweep()
        .catch((error) => this.options.onError(error))
        .then(() => this.pollLater());
    }, this.options.pollEvery);
    // Polling alone does not keep a program running.
    (this.poll as { unref?(): void }).unref?.();
  }

  private async sweep(): Promise<boolean> {
    const due = await this.instances.store.findInstances({ dueBy: Math.floor(this.instances.clock.now()) });
    for (const { id } of due) this.wake(id);
    return due.length > 0;
  }

  private track(work: Promise<unknown>): void {
    const tracked = work
      .catch((error) => {
        if (this.waiters.size > 0) this.errors.push(error);
        else this.options.onError(error);
      })
      .finally(() => {
        this.busy.delete(tracked);
        this.notify();
      });
    this.busy.add(tracked);
  }

  private notify(): void {
    for (const resolve of this.waiters) resolve();
    this.waiters.clear();
  }

  private drain(): void {
    for (const [id, resend] of this.queue) {
      if (this.closed || this.running.size >= CONCURRENCY) return;
      if (this.running.has(id)) continue;
      this.queue.delete(id);
      this.running.add(id);
      const next = (): void => {
        this.running.delete(id);
        this.drain();
      };
      this.track(this.advance(id, resend).finally(next));
    }
  }

  private setAlarm(id: string, wakeAt: number | undefined): void {
    this.alarms.get(id)?.();
    this.alarms.delete(id);
    const cancel =
      wakeAt === undefined || this.closed ? undefined : this.instances.clock.schedule?.(wakeAt, () => this.wake(id));
    if (cancel) this.alarms.set(id, cancel);
  }

  /** Takes one step. The calls that are due are stored as sent, and only then made. */
  private async advance(id: string, resend: boolean): Promise<void> {
    let toSend: Call[] = [];
    const { state, wakeAt }: Changed = await this.instances.change(
      id,
      async (execution) => {
        const work = dueWork(execution);
        if (work) await ("transition" in work ? runJob(execution, work) : fireTimer(execution, work));
        toSend = execution.state.calls.filter(
          ({ fault, due }) => fault === undefined && (resend || (due !== undefined && due <= execution.now)),
        );
        for (const call of toSend) call.due = execution.now + this.options.resendAfter;
        return work !== undefined || toSend.length > 0;
      },
      (execution, reason) => {
        toSend = [];
        const work = dueWork(execution);
        if (work) work.fault = reason;
        execution.record("fault", execution.token(work?.token), reason);
      },
    );
    const flying = new Set(state.calls.map((call) => call.id).filter((callId) => this.inFlight.get(id)?.has(callId)));
    const fresh = this.closed ? [] : toSend.filter((call) => !flying.has(call.id));
    for (const call of fresh) flying.add(call.id);
    if (flying.size > 0) this.inFlight.set(id, flying);
    else this.inFlight.delete(id);
    for (const call of fresh) this.send(id, call);
    const isDue = wakeAt !== undefined && wakeAt <= this.instances.clock.now();
    this.setAlarm(id, isDue ? undefined : wakeAt);
    if (isDue && !this.queue.has(id)) this.queue.set(id, false);
  }

  private async send(id: string, call: Call): Promise<void> {
    let outcome: Outcome;
    try {
      const { services } = this.options;
      const service = getOwn(services, call.service);
      if (!service) throw new Error(`There is no such service.${alternatives(call.service, Object.keys(services))}`);
      const reply = await service(readMessage(call.message, this.instances.values));
      if (reply && call.token !== undefined && typeof reply.body?.get !== "function")
        throw new Error("A service must give a Message, or nothing.");
      outcome = reply && call.token !== undefined ? { reply } : { accepted: true };
    } catch (error) {
      outcome = { failure: reasonOf(error) };
    }
    if (this.closed) return;
    const land = (): void => {
      if (this.inFlight.get(id)?.delete(call.id) && this.inFlight.get(id)?.size === 0) this.inFlight.delete(id);
    };
    this.track(this.settle(id, call.id, outcome).finally(land));
  }
}
