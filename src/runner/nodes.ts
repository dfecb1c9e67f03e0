import { PropbindError } from "../errors/index.js";
import type { Jpdl3 } from "../process/index.js";
import { delegate } from "./delegate.js";
import type { Execution } from "./execution.js";
import { conditionOf, esbKindOf, transitionsOf } from "./program.js";
import type { Job, OpenTimer, Token } from "./state.js";
import { createTask, endTasksOf } from "./tasks.js";
import { nextBeat } from "./time.js";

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
  for (const timer of state.timers)
    if (gone.has(timer.token)) Object.assign(timer, { token: parent.id, orphaned: true });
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
    const chosen =
      transitions.find((each) => execution.holds(token, each)) ?? transitions.find((each) => !conditionOf(each));
    if (!chosen)
      throw new PropbindError(
        "wrong-state",
        `No condition of the decision "${node.name}" holds, and each transition has one.`,
      );
    execution.leave(token, chosen);
  }
}

function fork(execution: Execution, token: Token, node: Jpdl3.Fork): void {
  const { state } = execution;
  const taken = [...node.transitions.entries()].filter(
    ([, transition]) => execution.holds(token, transition) !== false,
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
    for (const task of node.createTasks ? node.tasks : [])
      if (execution.holds(token, task) !== false) await createTask(execution, token, task);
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
  if (node.$element !== "decision" && execution.holds(token, transition) === false) {
    throw new PropbindError("wrong-state", `The condition of the transition out of "${node.name}" does not hold.`);
  }
  if (job.signalled) {
    await execution.fire(token, "before-signal", node);
    execution.state.signals.push({ token: token.id, node: token.node });
  }
  if (node.$element === "task-node" && node.endTasks) await endTasksOf(execution, token, node);
  await execution.fire(token, "node-leave", node);
  for (const action of transition.actions) await execution.run(token, action, "transition");
  await execution.fire(token, "transition");
  await enter(execution, token, transition.to as Jpdl3.Node);
  if (execution.state.jobs.some(({ fault }) => fault === undefined)) return;
  // All that the signals set off has come to rest. A later one lies within an earlier one, and so ends first.
  for (const signal of execution.state.signals.splice(0).reverse()) {
    const signalled = execution.token(signal.token) ?? execution.state.tokens[0];
    await execution.fire(signalled, "after-signal", execution.program.part(signal.node));
  }
}

export async function fireTimer(execution: Execution, open: OpenTimer): Promise<void> {
  const { program, state } = execution;
  const token = execution.token(open.token);
  const timer = program.part<Jpdl3.Timer>(open.timer);
  const { action, transition, repeat = "no", duedate } = timer;
  if (transition !== undefined || /^(no|false)$/.test(repeat))
    state.timers = state.timers.filter((each) => each !== open);
  else open.due = nextBeat(open.due, /^(yes|true)$/.test(repeat) ? duedate : repeat, execution.now);
  execution.record("timer", token, program.nameOfTimer(timer));
  const task = open.task === undefined ? undefined : program.ownerOf<Jpdl3.Task>(timer);
  const hearers = task ? [task, program.ownerOf<Jpdl3.Node>(task)] : [execution.nodeOf(token)];
  await execution.fire(token, "timer", ...hearers);
  const mayLeave = token.status === "active" && !open.orphaned && !execution.isLeaving(token);
  if (action) await execution.run(token, action, "timer", mayLeave);
  const way = transitionsOf(execution.nodeOf(token)).find(({ name }) => name === transition);
  if (transition !== undefined && mayLeave && way) execution.leave(token, way, true);
}
