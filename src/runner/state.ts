import { PropbindError } from "../errors/index.js";
import { type Infer, x } from "../factory/index.js";
import { ValueDecoder } from "../message/decode.js";
import { type MessageOptions, ValueEncoder } from "../message/encode.js";
import { models } from "../message/model-grammar.js";
import { anyString, namedValues } from "../message/value-grammar.js";
import type { InstanceRecord } from "../process/index.js";
import { laterFormat } from "../process/store/deployable.js";

/**
 * Each format only adds what may be absent, so an older state is one of the latest format too. Format 3 adds models, and
 * a state without any is written as format 2, which older runners on the same store can read.
 */
const FORMAT = 3;
const WITHOUT_MODELS = 2;
const text = x.attribute(anyString);
const number = x.attribute(x.integer());
const flag = x.attribute(x.boolean).default(false);

// Nodes, tasks, timers and actions of the definition are named by their number in it. An instance never changes its version.

/** A path of execution. The first is the process's own, and a fork makes one for each transition. */
const Token = x.object({
  id: number.required(),
  parent: number,
  node: number.required(),
  status: x.attribute(x.enum(["active", "forked", "joined", "ended"])).required(),
  values: namedValues("variables"),
});

/** A step that is due: the token leaves its node. */
const Job = x.object({ token: number.required(), transition: number.required(), signalled: flag, fault: text });

const Task = x.object({
  id: number.required(),
  token: number.required(),
  task: number.required(),
  actor: text,
  pool: x.list("pooled", anyString),
  signals: flag,
  due: number,
});

const Timer = x.object({
  token: number.required(),
  timer: number.required(),
  task: number,
  due: number.required(),
  /** Whether the token that made it has ended. It then stays with the parent, and cannot move it. */
  orphaned: flag,
  fault: text,
});

const Call = x.object({
  id: text.required(),
  service: text.required(),
  action: number.required(),
  /** The token that waits for the reply. A notification has none. */
  token: number,
  /** When to send it, or to send it again. None while the reply is to come from outside. */
  due: number,
  fault: text,
  message: x.element().required(),
});

const Step = x.object({ at: number.required(), event: text.required(), node: text, detail: text });

const StateType = x.object({
  format: number.required(),
  id: text.required(),
  name: text.required(),
  version: number.required(),
  key: text,
  actor: text,
  ended: flag,
  /** The last number given to a token, a task or a call. */
  counter: number.required(),
  tokens: x.list("token", Token),
  jobs: x.list("job", Job),
  tasks: x.list("task", Task),
  timers: x.list("timer", Timer),
  calls: x.list("call", Call),
  swimlanes: x.map("swimlane", x.object({ name: text.required(), actor: text.required() }), {
    key: "name",
    value: "actor",
  }),
  /** The pooled actors of each swimlane that has been assigned. */
  pools: x.list("pool", x.object({ swimlane: text.required(), actors: x.list("pooled", anyString) })),
  /** The signals whose after-signal fires once the steps that they set off are over. */
  signals: x.list("signal", x.object({ token: number.required(), node: number.required() })),
  history: x.list("step", Step, { wrapper: "history" }),
  models,
});

const states = x.mapper("instance", StateType);

export type Token = Omit<Infer<typeof Token>, "values"> & { variables: Map<string, unknown> };
export type Job = Infer<typeof Job>;
export type OpenTask = Infer<typeof Task>;
export type OpenTimer = Infer<typeof Timer>;
export type Call = Infer<typeof Call>;
export type State = Omit<Infer<typeof StateType>, "tokens"> & { tokens: Token[] };

export function newState(values: Pick<State, "id" | "name" | "version" | "key" | "actor">): State {
  return { ...StateType.create({ format: FORMAT, counter: 0, ...values }), tokens: [] };
}

export const TAGS = {
  calling: "calling",
  faulted: "faulted",
  actor: (actor: string) => `actor ${anyString.format(actor)}`,
  key: (key: string) => `key ${anyString.format(key)}`,
};

export function faultsOf({ jobs, timers, calls }: State): string[] {
  return [...jobs, ...timers, ...calls].flatMap(({ fault }) => fault ?? []);
}

function hasModels({ message }: Call): boolean {
  return !message.includes('<message version="1"');
}

export function toRecord(state: State, options: MessageOptions): InstanceRecord {
  const { id, name, version, ended, jobs, timers, calls, tasks, key } = state;
  const encoder = new ValueEncoder(options);
  const tokens = state.tokens.map(({ variables, ...token }) => ({
    ...token,
    values: encoder.named(variables, "variables"),
  }));
  const models = encoder.models();
  const format = models.length > 0 || state.calls.some(hasModels) ? FORMAT : WITHOUT_MODELS;
  const times = [...jobs.map(({ fault }) => ({ fault, due: 0 })), ...timers, ...calls].flatMap(({ fault, due }) =>
    fault === undefined ? (due ?? []) : [],
  );
  const tags = new Set(tasks.flatMap(({ actor, pool }) => (actor === undefined ? pool : [actor]).map(TAGS.actor)));
  if (key !== undefined) tags.add(TAGS.key(key));
  if (calls.length > 0) tags.add(TAGS.calling);
  if (faultsOf(state).length > 0) tags.add(TAGS.faulted);
  return {
    id,
    name,
    version,
    ended,
    wakeAt: times.length > 0 ? Math.min(...times) : undefined,
    tags: [...tags],
    state: states.write({ ...state, format, tokens, models }),
  };
}

export function fromRecord({ id, state: xml }: InstanceRecord, options: MessageOptions): State {
  const errors: string[] = [];
  const state = states.read(xml, {
    onProblem: ({ severity, message }) => severity === "error" && errors.push(message),
  });
  if (state.format > FORMAT) throw laterFormat(`The instance ${id}`, state.format);
  if (errors.length > 0)
    throw new PropbindError("invalid-value", `The state of the instance ${id} is damaged: ${errors[0]}`);
  const decoder = new ValueDecoder(state.models, options);
  const tokens = state.tokens.map(({ values, ...token }) => ({ ...token, variables: new Map(decoder.named(values)) }));
  decoder.finish();
  return { ...state, tokens };
}
