import { PropbindError } from "../errors/index.js";
import { alternatives } from "../errors/wording.js";
import type { Jpdl3 } from "../process/index.js";
import { delegate } from "./delegate.js";
import type { Execution } from "./execution.js";
import { transitionsOf } from "./program.js";
import type { OpenTask, Token } from "./state.js";
import { addDuration, isDuration } from "./time.js";

/** A variable of a task, and what the person who completes the task may do with it. */
export interface TaskField {
  name: string;
  read: boolean;
  write: boolean;
  required: boolean;
}

/** Work that waits for a person. */
export interface Task {
  id: string;
  name: string | undefined;
  description?: string;
  /** Left out where it is "normal". */
  priority?: Jpdl3.Task["priority"];
  /** When its `duedate` passes. Nothing happens then. */
  due?: Date;
  instanceId: string;
  actor: string | undefined;
  /** Who may take it while it has no actor. */
  pooledActors: string[];
  /** Undefined if the task lists none. It then sees and may set all variables. */
  fields: TaskField[] | undefined;
  /** The values that it may read. */
  variables: Record<string, unknown>;
  transitions: string[];
}

/** The options of a runner's `complete`. */
export interface CompleteOptions {
  /** Default: the first that has no condition. */
  transition?: string;
  /** Who does it. It must be the task's actor, or in its pool. */
  actor?: string;
}

function fieldsOf({ controller }: Jpdl3.Task): (TaskField & { variable: string })[] | undefined {
  return controller?.variables.map(({ name, mappedName, access }) => {
    const has = (word: string): boolean =>
      access
        .toLowerCase()
        .split(/[\s,]+/)
        .includes(word);
    return {
      variable: name,
      name: mappedName ?? name,
      read: has("read"),
      write: has("write"),
      required: has("required"),
    };
  });
}

type Assignees = Pick<OpenTask, "actor" | "pool">;

async function assign(
  execution: Execution,
  token: Token,
  assignment: Jpdl3.Assignment | undefined,
): Promise<Assignees> {
  const evaluate = (expression: string | undefined): unknown => {
    const value = execution.evaluate(token, expression ?? "");
    if (value === null) throw new PropbindError("missing-value", `The assignment ${expression} names no one.`);
    return value;
  };
  const handled = assignment?.class
    ? await delegate(assignment, execution.program.types, "assign", execution.context(token))
    : undefined;
  const actor =
    typeof handled === "string"
      ? handled
      : String(evaluate(assignment?.actorId)) || /user\((.*)\)/.exec(assignment?.expression ?? "")?.[1].trim();
  const pooled = Array.isArray(handled) ? handled : evaluate(assignment?.pooledActors);
  if (Array.isArray(pooled) || pooled instanceof Set) return { actor, pool: [...pooled].map(String) };
  return {
    actor,
    pool: String(pooled)
      .split(",")
      .map((each) => each.trim())
      .filter(Boolean),
  };
}

/** A swimlane is assigned for its first task, or is the starter's. Its later tasks go to the same people. */
async function assigneesOf(execution: Execution, token: Token, task: Jpdl3.Task): Promise<Assignees> {
  const { state, program } = execution;
  const lane = typeof task.swimlane === "object" ? task.swimlane : undefined;
  const known = lane && state.pools.find(({ swimlane }) => swimlane === lane.name);
  if (lane && (known || state.swimlanes.has(lane.name)))
    return { actor: state.swimlanes.get(lane.name), pool: [...(known?.actors ?? [])] };
  const isStarters = execution.nodeOf(token) === program.start && state.actor !== undefined;
  const { actor, pool } = isStarters
    ? { actor: state.actor, pool: [] }
    : await assign(execution, token, lane?.assignment ?? task.assignment);
  if (lane && actor !== undefined) state.swimlanes.set(lane.name, actor);
  if (lane) state.pools.push({ swimlane: lane.name, actors: [...pool] });
  return { actor, pool };
}

export async function createTask(execution: Execution, token: Token, task: Jpdl3.Task): Promise<void> {
  const { state, program } = execution;
  const node = execution.nodeOf(token);
  const id = ++state.counter;
  await execution.fire(token, "task-create", task, node);
  const assignees = await assigneesOf(execution, token, task);
  const due = isDuration(task.duedate ?? "") ? addDuration(execution.now, task.duedate as string) : undefined;
  state.tasks.push({ id, due, token: token.id, task: program.numberOf(task), signals: task.signalling, ...assignees });
  for (const timer of task.timers) execution.startTimer(token, timer, id);
  if (assignees.actor !== undefined) await execution.fire(token, "task-assign", task, node);
  execution.record("task", token, task.name ?? node.name);
}

function dropTasks({ state }: Execution, isGone: (task: OpenTask) => boolean): void {
  const gone = new Set<unknown>(state.tasks.filter(isGone).map(({ id }) => id));
  state.tasks = state.tasks.filter(({ id }) => !gone.has(id));
  state.timers = state.timers.filter(({ task }) => !gone.has(task));
}

/** What `end-tasks` does: the open tasks of this node end, each with its event. */
export async function endTasksOf(execution: Execution, token: Token, node: Jpdl3.TaskNode): Promise<void> {
  for (const open of execution.state.tasks.filter((each) => each.token === token.id)) {
    const task = execution.program.part<Jpdl3.Task>(open.task);
    if (!node.tasks.includes(task)) continue;
    await execution.fire(token, "task-end", task, node);
    dropTasks(execution, (each) => each === open);
  }
}

export function viewTask(execution: Execution, open: OpenTask): Task {
  const { state, program } = execution;
  const task = program.part<Jpdl3.Task>(open.task);
  const token = execution.token(open.token);
  const node = program.ownerOf<Jpdl3.Node>(task);
  const fields = fieldsOf(task);
  const description = task.description ?? task.descriptionAttribute;
  const readable =
    fields?.filter(({ read }) => read) ??
    [state.tokens[0], token].flatMap(({ variables }) =>
      [...variables.keys()].map((name) => ({ name, variable: name })),
    );
  return {
    id: `${state.id}/${open.id}`,
    name: task.name ?? node.name,
    ...(description !== undefined && { description }),
    ...(task.priority !== "normal" && { priority: task.priority }),
    ...(open.due !== undefined && { due: new Date(open.due) }),
    instanceId: state.id,
    actor: open.actor,
    pooledActors: open.pool,
    fields: fields?.map(({ variable, ...field }) => field),
    variables: Object.fromEntries(
      readable
        .map(({ name, variable }) => [name, execution.get(token, variable)])
        .filter(([, value]) => value !== undefined),
    ),
    transitions: transitionsOf(node).map(({ name }) => name ?? ""),
  };
}

export async function completeTask(
  execution: Execution,
  open: OpenTask,
  values: Record<string, unknown>,
  { transition, actor }: CompleteOptions,
): Promise<void> {
  const { state, program } = execution;
  const task = program.part<Jpdl3.Task>(open.task);
  const token = execution.token(open.token);
  const node = program.ownerOf<Jpdl3.Node>(task);
  const { name: title, variables: current } = viewTask(execution, open);
  const allowed = open.actor === undefined ? open.pool : [open.actor];
  if (actor !== undefined && allowed.length > 0 && !allowed.includes(actor))
    throw new PropbindError("wrong-state", `The task "${title}" is not for "${actor}".`);
  const fields = fieldsOf(task);
  const writable = new Map(fields?.filter(({ write }) => write).map(({ name, variable }) => [name, variable]));
  for (const name of fields ? Object.keys(values) : []) {
    if (!writable.has(name))
      throw new PropbindError(
        "read-only",
        `The task "${title}" may not set "${name}".${alternatives(name, writable.keys())}`,
        { path: name },
      );
  }
  const after = new Map(Object.entries({ ...current, ...values }));
  for (const { name, required } of fields ?? []) {
    if (required && (after.get(name) ?? "") === "")
      throw new PropbindError("missing-value", `The task "${title}" needs a value for "${name}".`, { path: name });
  }

  await execution.fire(token, "task-start", task, node);
  for (const [name, value] of Object.entries(values))
    if (!fields || (value !== null && value !== undefined)) execution.set(token, writable.get(name) ?? name, value);
  if (typeof task.swimlane === "object" && actor !== undefined) state.swimlanes.set(task.swimlane.name, actor);
  await execution.fire(token, "task-end", task, node);
  dropTasks(execution, (each) => each === open);
  execution.record("completed", token, title);
  const signal = node.$element === "task-node" ? node.signal : "last";
  const isLast = !state.tasks.some((each) => each.token === token.id && each.signals);
  if (open.signals && (signal.startsWith("first") || (signal.startsWith("last") && isLast)))
    execution.leave(token, transition, true);
}
