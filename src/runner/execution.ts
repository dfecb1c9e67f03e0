import { PropbindError } from "../errors/index.js";
import { alternatives } from "../errors/wording.js";
import { isTrue } from "../iterators/expression.js";
import { Message, type Scopes, variablesToMessage, writeMessage } from "../message/index.js";
import type { Variables } from "../message/move-variables.js";
import type { Jpdl3 } from "../process/index.js";
import type { GraphElement } from "../process/jpdl3/types.js";
import { type ActionContext, delegate } from "./delegate.js";
import { type Conditional, conditionOf, esbKindOf, type Program, transitionsOf } from "./program.js";
import type { State, Token } from "./state.js";
import { addDuration } from "./time.js";

/** One entry in the history of an instance. */
export interface Step {
  /** Milliseconds since 1970, by the runner's clock. */
  at: number;
  /** "started", "entered", "called", "replied", "task", "completed", "timer", "fault", "ignored", "retried", "cancelled" or "ended". */
  event: string;
  node?: string;
  detail?: string;
}

const LONGEST_HISTORY = 500;

/** With no name: the first that has no condition, or else the first. */
function transitionNamed(node: Jpdl3.Node, name: string | undefined): Jpdl3.Transition {
  const transitions = transitionsOf(node);
  const names = transitions.map((each) => each.name ?? "");
  const found =
    name === undefined
      ? (transitions.find((each) => conditionOf(each) === undefined) ?? transitions[0])
      : transitions[names.indexOf(name)];
  if (found) return found;
  const hint = name === undefined ? "." : ` "${name}".${alternatives(name, names)}`;
  throw new PropbindError("not-found", `The node "${node.name}" has no transition${hint}`);
}

/** One change of one instance. It works on a state that is stored afterwards, or dropped if anything throws. */
export class Execution {
  readonly steps: Step[] = [];

  constructor(
    readonly program: Program,
    readonly state: State,
    readonly now: number,
  ) {}

  token(id: number | undefined): Token {
    return this.state.tokens.find((token) => token.id === id) as Token;
  }

  nodeOf(token: Token): Jpdl3.Node {
    return this.program.part(token.node);
  }

  record(event: string, token?: Token, detail?: string): void {
    const node = token && this.nodeOf(token).name;
    const step = { at: this.now, event, ...(node !== undefined && { node }), ...(detail !== undefined && { detail }) };
    this.steps.push(step);
    if (this.state.history.push(step) > LONGEST_HISTORY) this.state.history.shift();
  }

  /** The nearest token that has a variable. */
  private holderOf(token: Token | undefined, name: string): Token | undefined {
    return !token || token.variables.has(name) ? token : this.holderOf(this.token(token.parent), name);
  }

  get(token: Token, name: string): unknown {
    return this.holderOf(token, name)?.variables.get(name);
  }

  set(token: Token, name: string, value: unknown): void {
    (this.holderOf(token, name) ?? this.state.tokens[0]).variables.set(name, value);
  }

  scopes(token: Token, globalProcessScope?: boolean): Scopes {
    const own: Variables = {
      has: (name) => this.holderOf(token, name) !== undefined,
      get: (name) => this.get(token, name),
      set: (name, value) => token.variables.set(name, value),
    };
    return { process: this.state.tokens[0].variables, token: own, globalProcessScope };
  }

  evaluate(token: Token, text: string): unknown {
    return this.program.expression(text)((name) =>
      this.holderOf(token, name) ? this.get(token, name) : this.state.swimlanes.get(name),
    );
  }

  /** Undefined if it has no condition. */
  holds(token: Token, part: Conditional): boolean | undefined {
    const condition = conditionOf(part);
    return condition === undefined ? undefined : isTrue(this.evaluate(token, condition));
  }

  /** Refuses to go on while a token has a task that blocks it. */
  checkUnblocked(token: Token): void {
    const { program, state } = this;
    if (state.tasks.some((open) => open.token === token.id && program.part<Jpdl3.Task>(open.task).blocking))
      throw new PropbindError("wrong-state", "A blocking task is still open.");
  }

  isLeaving(token: Token): boolean {
    return this.state.jobs.some((job) => job.token === token.id);
  }

  /**
   * Has a token leave its node in the next step.
   * Its calls and the node's timers are dropped, and its tasks stop signalling.
   */
  leave(token: Token, way?: string | Jpdl3.Transition, signalled = false): void {
    const node = this.nodeOf(token);
    const transition = transitionsOf(node).indexOf(typeof way === "object" ? way : transitionNamed(node, way));
    if (node.$element === "task-node") this.checkUnblocked(token);
    const { state } = this;
    state.jobs = [...state.jobs.filter((job) => job.token !== token.id), { token: token.id, transition, signalled }];
    state.calls = state.calls.filter((call) => call.token !== token.id);
    for (const timer of "timers" in node ? node.timers : []) this.cancelTimers(token, this.program.nameOfTimer(timer));
    for (const task of state.tasks) if (task.token === token.id) task.signals = false;
  }

  startTimer(token: Token, timer: Jpdl3.Timer, task?: number): void {
    if (this.state.ended) return;
    this.state.timers.push({
      token: token.id,
      timer: this.program.numberOf(timer),
      task,
      due: addDuration(this.now, timer.duedate),
      orphaned: false,
    });
  }

  /** Drops every timer of that name that the token has made itself. */
  private cancelTimers(token: Token, name: string | undefined): void {
    const { state, program } = this;
    state.timers = state.timers.filter(
      (open) => open.token !== token.id || open.orphaned || program.nameOfTimer(program.part(open.timer)) !== name,
    );
  }

  context(token: Token, event?: string, mayLeave = false): ActionContext {
    return {
      instanceId: this.state.id,
      node: this.nodeOf(token).name,
      event,
      get: <T>(name: string) => this.get(token, name) as T,
      set: (name, value) => this.set(token, name, value),
      leave: (transition) => {
        if (!mayLeave) throw new PropbindError("wrong-state", "Only the action of a node or of a timer can leave it.");
        this.leave(token, transition);
      },
    };
  }

  /** Runs the actions for an event on each element in turn, and then those of the process that take events from inside. */
  async fire(token: Token, event: string, ...elements: GraphElement[]): Promise<void> {
    for (const [index, element] of [...new Set([...elements, this.program.definition])].entries()) {
      for (const action of element.events.filter(({ type }) => type === event).flatMap(({ actions }) => actions)) {
        const isOwn = index === 0 && (elements.length > 0 || event.startsWith("process-"));
        if (isOwn || action.$element !== "action" || action.acceptPropagatedEvents)
          await this.run(token, action, event);
      }
    }
  }

  async run(token: Token, action: Jpdl3.AnyAction, event?: string, mayLeave = false): Promise<void> {
    const { state, program } = this;
    if (action.$element === "create-timer") this.startTimer(token, action);
    if (action.$element === "cancel-timer") this.cancelTimers(token, action.name);
    if (action.$element !== "action") return;
    const target = typeof action.refName === "object" ? action.refName : action;
    const kind = esbKindOf(target);
    if (!kind) {
      await delegate(target, program.types, "execute", this.context(token, event, mayLeave));
      return;
    }
    const service = `${target.esbCategoryName}/${target.esbServiceName}`;
    const id = `${state.id}/${++state.counter}`;
    const waits = kind === "request";
    const message = new Message({
      id,
      to: service,
      ...(waits && { replyTo: id }),
      ...(waits && target.exceptionTransition && { faultTo: id }),
    });
    variablesToMessage(target.bpmToEsbVars, this.scopes(token, target.globalProcessScope), message);
    state.calls.push({
      id,
      service,
      action: program.numberOf(target),
      token: waits ? token.id : undefined,
      due: 0,
      message: writeMessage(message, program.values),
    });
    this.record("called", token, service);
  }
}
