import { PropbindError, reasonOf } from "../errors/propbind-error.js";
import type { InstanceRecord, Store } from "../process/index.js";
import { definitionIn, noInstance, notDeployed } from "../process/store/deployable.js";
import { Execution, type Step } from "./execution.js";
import { Program, type ValueOptions } from "./program.js";
import { fromRecord, type State, toRecord } from "./state.js";
import type { Clock } from "./time.js";

export interface Changed {
  state: State;
  wakeAt: number | undefined;
}

type Work = (execution: Execution) => unknown;
type Fallback = (execution: Execution, reason: string) => void;

/** An instance that has ended can outlive its definition. It can still be looked at, and send its last notifications. */
const UNDEPLOYED = { part: () => ({}) } as unknown as Program;

/** Loads and stores instances. Each change is whole or absent, and is announced only once it is stored. */
export class Instances {
  private readonly programs = new Map<string, Program>();

  constructor(
    readonly store: Store,
    readonly values: ValueOptions,
    readonly clock: Clock,
    private readonly onStep: ((step: Step, instanceId: string) => void) | undefined,
  ) {}

  /** Default: the latest version. */
  async program(name: string, wanted?: number): Promise<{ program: Program; version: number }> {
    const cached = this.programs.get(`${wanted} ${name}`);
    if (cached) return { program: cached, version: wanted as number };
    const deployment = await this.store.get(name, wanted);
    if (!deployment) throw notDeployed(name, wanted);
    const { version, bytes } = deployment;
    const program = this.programs.get(`${version} ${name}`) ?? new Program(definitionIn(bytes), this.values);
    this.programs.set(`${version} ${name}`, program);
    return { program, version };
  }

  async load(record: InstanceRecord): Promise<Execution> {
    const state = fromRecord(record, this.values);
    const program = await this.program(state.name, state.version).then(
      (found) => found.program,
      (error) => (state.ended && error.code === "not-found" ? UNDEPLOYED : Promise.reject(error)),
    );
    return new Execution(program, state, Math.floor(this.clock.now()));
  }

  async find(id: string): Promise<Execution> {
    const record = await this.store.getInstance(id);
    if (!record) throw noInstance(id);
    return this.load(record);
  }

  async create(execution: Execution, work: () => Promise<void>): Promise<void> {
    await this.store.createInstance(await this.apply(execution, work));
    this.announce(execution);
  }

  /**
   * Stores what `work` makes of an instance, unless it gives false. If it throws or its result cannot be stored,
   * `otherwise` gets the instance as it was. Without `otherwise`, nothing is stored and the error is thrown.
   */
  async change(id: string, work: Work, otherwise?: Fallback): Promise<Changed> {
    try {
      return await this.attempt(id, work, otherwise);
    } catch (error) {
      // The store would refuse the same result each time.
      if (!otherwise || !(error instanceof PropbindError) || error.code !== "limit-exceeded") throw error;
      return this.attempt(id, (execution) => void otherwise(execution, error.reason));
    }
  }

  private async attempt(id: string, work: Work, otherwise?: Fallback): Promise<Changed> {
    let last!: { execution: Execution; record: InstanceRecord };
    await this.store.updateInstance(id, async (old) => {
      let execution = await this.load(old);
      let record: InstanceRecord;
      try {
        record = await this.apply(execution, () => work(execution), old);
      } catch (error) {
        if (!otherwise) throw error;
        execution = await this.load(old);
        otherwise(execution, reasonOf(error));
        record = toRecord(execution.state, this.values);
      }
      last = { execution, record };
      return record === old ? undefined : record;
    });
    this.announce(last.execution);
    return { state: last.execution.state, wakeAt: last.record.wakeAt };
  }

  private async apply(execution: Execution, work: () => unknown, unchanged?: InstanceRecord): Promise<InstanceRecord> {
    try {
      return (await work()) === false && unchanged ? unchanged : toRecord(execution.state, this.values);
    } catch (cause) {
      throw cause instanceof PropbindError ? cause : new PropbindError("user-code-failed", reasonOf(cause), { cause });
    }
  }

  private announce({ steps, state }: Execution): void {
    for (const step of steps) this.onStep?.(step, state.id);
  }
}
