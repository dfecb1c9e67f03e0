import { PropbindError, reasonOf } from "../errors/propbind-error.js";
import { quote } from "../errors/wording.js";
import { type Mapper, TypeRegistry } from "../factory/index.js";
import { Message } from "../message/index.js";
import type { Deployable, Deployment, EsbAction, Store } from "../process/index.js";
import { getOwn } from "../xmlio/own-property.js";
import { faultMessage, type ProcessVersion, runBpmProcessor } from "./bpm-processor.js";
import { checkRunning, clearFaults, type Instance, viewInstance, waitingToken } from "./commands.js";
import { Execution, type Step } from "./execution.js";
import { Instances } from "./instances.js";
import { begin, endInstance } from "./nodes.js";
import { Scheduler, type Service } from "./scheduler.js";
import { newState, TAGS } from "./state.js";
import { type CompleteOptions, completeTask, type Task } from "./tasks.js";
import { type Clock, systemClock } from "./time.js";

/** The options of a `Runner`. */
export interface RunnerOptions {
  /** Closing the runner closes it. */
  store: Store;
  /** By "Category/Name". */
  services?: Readonly<Record<string, Service>>;
  /** The classes of actions and handlers, and those of variables. */
  types?: TypeRegistry;
  /** The mappers of the models and documents in variables. The default is that of `readMessage`. */
  mappers?: readonly Mapper[];
  /** What each `process-definition-id` of a `BpmProcessor` stands for, where that is not `name:version`. */
  definitionIds?: Readonly<Record<string, ProcessVersion>>;
  clock?: Clock;
  /** Milliseconds after which a call that another runner made and never settled is made again. Default: 60,000. */
  resendAfter?: number;
  /** Milliseconds between looks at the store for what other runners have left. Default: 1,000. */
  pollEvery?: number;
  /** Hears each step once it is stored. */
  onStep?(step: Step, instanceId: string): void;
  /** Hears of failures in the background, such as a lost connection. The work is tried again. Default: `console.error`. */
  onError?(error: unknown): void;
}

/** The options of a runner's `start`. */
export interface StartOptions {
  variables?: Readonly<Record<string, unknown>>;
  /** A business key to find the instance by. */
  key?: string;
  /** Who starts it. The start task is theirs. */
  actor?: string;
  transition?: string;
  /** False leaves it in its start state until it is signalled. */
  signal?: boolean;
  /** Default: the latest. */
  version?: number;
}

/** The options of a runner's `signal`. */
export interface SignalOptions extends Pick<StartOptions, "variables" | "transition"> {
  /** Needed if the instance waits in several. */
  node?: string;
}

/** The ids of tasks and of messages start with that of their instance. */
const instanceOf = (id: string): string => String(id).replace(/\/\d+$/, "");

/** Runs jPDL 3 processes. From the moment it is made, it takes up whatever its store has left unfinished. */
export class Runner {
  private readonly all: Instances;
  private readonly scheduler: Scheduler;
  private readonly services: Readonly<Record<string, Service>>;
  private readonly definitionIds: Readonly<Record<string, ProcessVersion>>;
  private readonly onError: (error: unknown) => void;

  constructor({
    store,
    services = {},
    types = new TypeRegistry(),
    mappers,
    clock = systemClock,
    onStep,
    ...options
  }: RunnerOptions) {
    const {
      resendAfter = 60_000,
      pollEvery = 1000,
      onError = (error) => console.error(`propbind: ${reasonOf(error)}`),
    } = options;
    this.services = services;
    this.definitionIds = options.definitionIds ?? {};
    this.onError = onError;
    this.all = new Instances(store, { types, mappers }, clock, onStep);
    this.scheduler = new Scheduler(this.all, {
      services,
      resendAfter: Math.max(1, Math.ceil(resendAfter)),
      pollEvery,
      onError,
    });
  }

  deploy(input: Deployable): Promise<Deployment> {
    return this.all.store.deploy(input);
  }

  /** Settles once the instance is stored. A definition that uses what we do not run is refused here. */
  async start(
    name: string,
    { variables = {}, key, actor, transition, signal = true, version: wanted }: StartOptions = {},
  ): Promise<Instance> {
    const { program, version } = await this.all.program(name, wanted);
    if (program.objection) throw program.objection;
    const now = Math.floor(this.all.clock.now());
    // Ids sort by the time of the start.
    const id = `${Date.now().toString(36).padStart(9, "0")}-${crypto.randomUUID().replaceAll("-", "").slice(-16)}`;
    const execution = new Execution(program, newState({ id, name, version, key, actor }), now);
    await this.all.create(execution, () => begin(execution, new Map(Object.entries(variables)), signal, transition));
    this.scheduler.wake(id);
    return viewInstance(execution);
  }

  /** Settles when every instance has ended, has failed, or waits for a person, a timer or a message from outside. */
  idle(): Promise<void> {
    return this.scheduler.idle();
  }

  async instance(id: string): Promise<Instance> {
    return viewInstance(await this.all.find(id));
  }

  /** The oldest first. Of `key`, `actor` and `faulted`, give one at most. */
  async instances({
    name,
    ended,
    key,
    actor,
    faulted,
  }: {
    name?: string;
    ended?: boolean;
    key?: string;
    actor?: string;
    faulted?: boolean;
  } = {}): Promise<Instance[]> {
    const tag =
      key !== undefined ? TAGS.key(key) : actor !== undefined ? TAGS.actor(actor) : faulted ? TAGS.faulted : undefined;
    const found: Instance[] = [];
    for (const record of await this.all.store.findInstances({ name, ended, tag }))
      found.push(viewInstance(await this.all.load(record)));
    return found;
  }

  /** The open tasks of an actor, with those in a pool of theirs, or with no actor all. */
  async tasks(actor?: string): Promise<Task[]> {
    const isTheirs = (task: Task): boolean =>
      actor === undefined || (task.actor === undefined ? task.pooledActors : [task.actor]).includes(actor);
    return (await this.instances({ ended: false, actor })).flatMap(({ tasks }) => tasks.filter(isTheirs));
  }

  /** Refuses a value that the task may not write, and a required one that is missing. */
  complete(
    taskId: string,
    values: Readonly<Record<string, unknown>> = {},
    options: CompleteOptions = {},
  ): Promise<void> {
    return this.change(instanceOf(taskId), (execution) => {
      const task = execution.state.tasks.find(({ id }) => `${execution.state.id}/${id}` === taskId);
      if (!task) throw new PropbindError("not-found", `There is no open task ${taskId}.`);
      return completeTask(execution, task, values, options);
    });
  }

  /** Moves an instance on from where it waits. */
  signal(id: string, { transition, node, variables = {} }: SignalOptions = {}): Promise<void> {
    return this.change(id, (execution) => {
      const token = waitingToken(execution, node);
      for (const [name, value] of Object.entries(variables)) execution.set(token, name, value);
      execution.leave(token, transition, true);
    });
  }

  cancel(id: string): Promise<void> {
    return this.change(id, (execution) => {
      checkRunning(execution);
      endInstance(execution, "cancelled");
    });
  }

  /** Tries again what has failed. */
  retry(id: string): Promise<void> {
    return this.change(id, clearFaults);
  }

  /**
   * Takes a reply from outside, or with `error` a failure. It answers the request whose id is its `relatesTo`, or if it is
   * that request itself, its `id`. It tells whether the request was still waiting.
   */
  async reply(message: Message, { error }: { error?: unknown } = {}): Promise<boolean> {
    const id = message.header.relatesTo ?? message.header.id;
    if (id === undefined)
      throw new PropbindError("missing-value", "A reply needs the id of its request, in header.relatesTo.");
    return this.scheduler.settle(
      instanceOf(id),
      id,
      error === undefined ? { reply: message } : { failure: reasonOf(error) },
    );
  }

  /**
   * Does for a message what a `BpmProcessor` action of `jboss-esb.xml` says. The message gets the instance's id.
   * A failure is thrown, and also goes as a message to the `faultTo` of this one.
   */
  async process(action: EsbAction, message: Message): Promise<Message> {
    try {
      await runBpmProcessor(this, action, message, this.definitionIds);
      return message;
    } catch (error) {
      await this.sendFault(message, error).catch(this.onError);
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.scheduler.close();
    await this.all.store.close();
  }

  /** `faultTo` names a service, or a call that an instance of this runner waits for. */
  private async sendFault(message: Message, error: unknown): Promise<void> {
    const { faultTo } = message.header;
    if (faultTo === undefined) return;
    const service = getOwn(this.services, faultTo);
    if (service) await service(faultMessage(message, error));
    else if (await this.all.store.getInstance(instanceOf(faultTo)))
      await this.reply(new Message({ id: faultTo }), { error });
    else throw new PropbindError("not-found", `The faultTo ${quote(faultTo)} is neither a service nor a call.`);
  }

  private async change(id: string, work: (execution: Execution) => unknown): Promise<void> {
    await this.all.change(id, work);
    this.scheduler.wake(id);
  }
}
