import { PropbindError } from "../errors/index.js";
import type { Jpdl3 } from "../process/index.js";
import { delegate } from "./delegate.js";
import type { Execution } from "./execution.js";
import { isTrue } from "./expression.js";
import { conditionOf, esbKindOf, transitionsOf } from "./program.js";
import type { Job, OpenTimer, Token } from "./state.js";
import { createTask, dropTasks } from "./tasks.js";
import { parseDuration } from "./time.js";

function holds(execution: Execution, token: Token, transition: Jpdl3.Transition): boolean | undefined {
  const condition = conditionOf(transition);
  return condition === undefined ? undefined : isTrue(execution.evaluate(token, condition));
}

/** Notifications that have not been sent yet outlast the instance. */
export function endInstance(execution: Execution, event: "ended" | "cancelled"): void {
  const { state } = execution;
  Object.assign(state, {
    ended: true,
    jobs: [],
    tasks: [],
    timers: [],
    calls: state.calls.filter(({ token }) => token === undefined),
  });
  for (const token of state.tokens) token.status = "ended";
  execution.record(event);
}

/** A token has reached an end or a join. Once all its siblings have too, their parent goes on, or ends. */
async function finish(execution: Execution, token: Token, status: "ended" | "joined"): Promise<void> {
  const { state } = execution;
  token.status = status;
  const parent = execution.token(token.parent) as Token | undefined;
  if (!parent) {
    await execution.fire(token, "process-end");
    endInstance(execution, "ended");
    return;
  }
  const children = state.tokens.filter((each) => each.parent === parent.id);
  if (children.some((child) => child.status === "active" || child.status === "forked")) return;
  // What the branches have learnt is not lost, but it does not replace what the parent has.
  for (const [name, value] of children.flatMap(({ variables }) => [...variables]))
    if (execution.get(parent, name) === undefined) parent.variables.set(name, value);
  const gone = new Set(children.map(({ id }) => id));
  for (const task of state.tasks) if (gone.has(task.token)) task.token = parent.id;
  state.timers = state.timers.filter((timer) => !gone.has(timer.token));
  state.tokens = state.tokens.filter(({ id }) => !gone.has(id));
  const joined = children.findLast((child) => child.status === "joined");
  Object.assign(parent, { status: "active", node: (joined ?? token).node });
  if (joined) execution.leave(parent);
  else await finish(execution, parent, "ended");
}

async function decide(execution: Execution, token: Token, node: Jpdl3.Decision): Promise<void> {
  const { handler, expression, transitions } = node;
  if (handler)
    execution.leave(
      token,
      String(await delegate(handler, execution.program.types, "decide", execution.context(token))),
    );
  else if (expression) execution.leave(token, String(execution.evaluate(token, expression)));
  else {
    execution.leave(token);
    // Transitions need no names, so the one that holds is set by its place.
    (execution.state.jobs.at(-1) as Job).transition = Math.max(
      0,
      transitions.findIndex((transition) => holds(execution, token, transition)),
    );
  }
}

function fork(execution: Execution, token: Token, node: Jpdl3.Fork): void {
  const { state } = execution;
  const taken = [...node.transitions.entries()].filter(
    ([, transition]) => holds(execution, token, transition) !== false,
  );
  if (taken.length === 0) throw new PropbindError("wrong-state", `The fork "${node.name}" has no transition to take.`);
  token.status = "forked";
  for (const [transition] of taken) {
    const id = ++state.counter;
    state.tokens.push({ id, parent: token.id, node: token.node, status: "active", variables: new Map() });
    state.jobs.push({ token: id, transition, signalled: false });
  }
}

async function enter(execution: Execution, token: Token, node: Jpdl3.Node): Promise<void> {
  token.node = execution.program.numberOf(node);
  execution.record("entered", token);
  await execution.fire(token, "node-enter", node);
  if (node.$element === "node" || node.$element === "state" || node.$element === "task-node")
    for (const timer of node.timers) execution.startTimer(token, timer);
  if (node.$element === "end-state")
    await finish(
      execution,
      node.endCompleteProcess ? Object.assign(execution.state.tokens[0], { node: token.node }) : token,
      "ended",
    );
  else if (node.$element === "decision") await decide(execution, token, node);
  else if (node.$element === "fork") fork(execution, token, node);
  else if (node.$element === "join" && token.parent !== undefined) await finish(execution, token, "joined");
  else if (node.$element === "join") execution.leave(token);
  else if (node.$element === "node") {
    const { action } = node;
    if (action) await execution.run(token, action, undefined, true);
    const target =
      action?.$element === "action" ? (typeof action.refName === "object" ? action.refName : action) : undefined;
    if (!target || esbKindOf(target) === "notify") execution.leave(token);
  } else if (node.$element === "task-node") {
    for (const task of node.createTasks ? node.tasks : []) await createTask(execution, token, task);
    const waits = execution.state.tasks.some((task) => task.token === token.id && task.signals);
    if (node.signal === "unsynchronized" || (!waits && (node.signal === "first" || node.signal === "last")))
      execution.leave(token);
  }
}

/** Sets up a new instance. With a start task, it waits for that. */
export async function begin(
  execution: Execution,
  variables: Map<string, unknown>,
  signal: boolean,
  transition?: string,
): Promise<void> {
  const { start } = execution.program;
  const token: Token = { id: 0, node: execution.program.numberOf(start), status: "active", variables };
  execution.state.tokens.push(token);
  execution.record("started", token);
  await execution.fire(token, "process-start");
  const tasks = start.$element === "start-state" ? start.tasks : [];
  for (const task of tasks) await createTask(execution, token, task);
  if (signal && tasks.length === 0) execution.leave(token, transition, true);
}

/** One step: a token leaves its node, takes a transition, and enters the next node. */
export async function runJob(execution: Execution, job: Job): Promise<void> {
  const token = execution.token(job.token);
  const node = execution.nodeOf(token);
  const transition = transitionsOf(node)[job.transition];
  execution.state.jobs = execution.state.jobs.filter((each) => each !== job);
  if (node.$element !== "decision" && holds(execution, token, transition) === false) {
    throw new PropbindError("wrong-state", `The condition of the transition out of "${node.name}" does not hold.`);
  }
  if (job.signalled) await execution.fire(token, "before-signal", node);
  if (node.$element === "task-node" && node.endTasks) dropTasks(execution, (task) => task.token === token.id);
  await execution.fire(token, "node-leave", node);
  for (const action of transition.actions) await execution.run(token, action, "transition");
  await execution.fire(token, "transition");
  await enter(execution, token, transition.to as Jpdl3.Node);
  if (job.signalled && !execution.state.ended) await execution.fire(token, "after-signal", node);
}

export async function fireTimer(execution: Execution, open: OpenTimer): Promise<void> {
  const token = execution.token(open.token);
  const { name, action, transition, repeat = "no", duedate } = execution.program.part<Jpdl3.Timer>(open.timer);
  if (/^(no|false)$/.test(repeat)) execution.state.timers = execution.state.timers.filter((each) => each !== open);
  else open.due = execution.now + Math.max(1, parseDuration(/^(yes|true)$/.test(repeat) ? duedate : repeat));
  execution.record("timer", token, name);
  await execution.fire(token, "timer", execution.nodeOf(token));
  const mayLeave = token.status === "active" && !execution.isLeaving(token);
  if (action) await execution.run(token, action, "timer", mayLeave);
  if (
    transition !== undefined &&
    mayLeave &&
    transitionsOf(execution.nodeOf(token)).some((each) => each.name === transition)
  )
    execution.leave(token, transition, true);
}
