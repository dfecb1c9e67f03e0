// What can be asked of an instance from outside. Each works on an execution.

import { PropbindError } from "../errors/index.js";
import { listOf } from "../errors/wording.js";
import { type Message, messageToVariables } from "../message/index.js";
import type { Jpdl3 } from "../process/index.js";
import type { Execution, Step } from "./execution.js";
import { transitionsOf } from "./program.js";
import { faultsOf, type Token } from "./state.js";
import { type Task, viewTask } from "./tasks.js";

/** One run of a process, as it was when it was asked for. */
export interface Instance {
  id: string;
  name: string;
  version: number;
  key: string | undefined;
  ended: boolean;
  variables: Record<string, unknown>;
  /** Where its paths of execution are, or for one that has ended, where it did. */
  nodes: { name: string | undefined; transitions: string[] }[];
  tasks: Task[];
  /** When its timers are due, and the ids of the messages whose replies it waits for. */
  timers: Date[];
  calls: string[];
  /** What has failed with nothing to handle it. `retry` tries again. */
  faults: string[];
  /** The last 500 steps. */
  history: Step[];
}

export function viewInstance(execution: Execution): Instance {
  const { id, name, version, key, ended, tokens, tasks, timers, calls, history } = execution.state;
  const nodes = (ended ? [tokens[0]] : tokens.filter(({ status }) => status === "active")).map((token) =>
    execution.nodeOf(token),
  );
  return {
    id,
    name,
    version,
    key,
    ended,
    variables: Object.fromEntries(tokens[0].variables),
    nodes: nodes.map((node) => ({ name: node.name, transitions: transitionsOf(node).map((each) => each.name ?? "") })),
    tasks: tasks.map((task) => viewTask(execution, task)),
    timers: timers.map(({ due }) => new Date(due)),
    calls: calls.map((call) => call.id),
    faults: faultsOf(execution.state),
    history,
  };
}

export function checkRunning({ state }: Execution): void {
  if (state.ended) throw new PropbindError("wrong-state", `The instance ${state.id} has ended.`);
}

/** The one token that a signal is for. One whose step has failed can be sent another way. */
export function waitingToken(execution: Execution, node: string | undefined): Token {
  const { state } = execution;
  checkRunning(execution);
  const waiting = state.tokens.filter(
    (token) =>
      token.status === "active" && !state.jobs.some((job) => job.token === token.id && job.fault === undefined),
  );
  const chosen = waiting.filter((token) => node === undefined || execution.nodeOf(token).name === node);
  if (chosen.length !== 1)
    throw new PropbindError(
      "wrong-state",
      `Name one node to signal. The instance waits in: ${listOf(waiting.map((token) => execution.nodeOf(token).name ?? ""))}.`,
    );
  execution.checkUnblocked(chosen[0]);
  return chosen[0];
}

/** What a service has made of a call: a reply, a failure, or so far neither. */
export type Outcome = { reply: Message } | { failure: string } | { accepted: true };

/** Tells whether the call was still waiting. A late or repeated reply changes nothing but the history. */
export function settleCall(execution: Execution, id: string, outcome: Outcome): boolean {
  const { state, program } = execution;
  const call = state.calls.find((each) => each.id === id);
  if (!call) {
    if (!("accepted" in outcome)) execution.record("ignored", undefined, `A late or repeated reply to ${id}`);
    return false;
  }
  const token = execution.token(call.token) as Token | undefined;
  const action = program.part<Jpdl3.Action>(call.action);
  if ("failure" in outcome) {
    const fault = `${call.service}: ${outcome.failure}`;
    execution.record("fault", token, fault);
    if (token && action.exceptionTransition) execution.leave(token, action.exceptionTransition, true);
    else call.fault = fault;
  } else if (!token) state.calls = state.calls.filter((each) => each !== call);
  else if ("accepted" in outcome) call.due = undefined;
  else {
    messageToVariables(action.esbToBpmVars, outcome.reply, execution.scopes(token, action.globalProcessScope));
    execution.record("replied", token, call.service);
    execution.leave(token, undefined, true);
  }
  return true;
}

export function clearFaults(execution: Execution): void {
  const { jobs, timers, calls } = execution.state;
  if (faultsOf(execution.state).length === 0)
    throw new PropbindError("wrong-state", "The instance has no fault to retry.");
  for (const call of calls) if (call.fault !== undefined) call.due = 0;
  for (const work of [...jobs, ...timers, ...calls]) work.fault = undefined;
  execution.record("retried");
}
