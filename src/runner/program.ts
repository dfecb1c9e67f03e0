import { locateError, PropbindError, toError } from "../errors/propbind-error.js";
import type { Document, Mapper, TypeRegistry } from "../factory/index.js";
import { rootItem, walk } from "../factory/internal.js";
import type { Expression } from "../iterators/expression.js";
import { type Jpdl3, jpdl3 } from "../process/index.js";
import type { Delegation } from "../process/jpdl3/types.js";
import { registeredClass } from "../wire/members.js";
import { compileExpression } from "./expression.js";
import { addDuration, isDuration } from "./time.js";

/** What the values of variables and messages can be made of. */
export interface ValueOptions {
  types: TypeRegistry;
  mappers: readonly Mapper[] | undefined;
}

const NODES = ["start-state", "end-state", "state", "node", "task-node", "decision", "fork", "join"];
const ELEMENTS = [
  ...NODES,
  ..."process-definition description transition condition event action timer create-timer cancel-timer swimlane task assignment controller variable handler".split(
    " ",
  ),
];
const EVENTS =
  "process-start process-end node-enter node-leave transition before-signal after-signal timer task-create task-assign task-start task-end".split(
    " ",
  );

/** In jBPM these stand for objects of the engine, whatever variables there are. */
const ENGINE_NAMES = "taskInstance processInstance processDefinition token node taskMgmtInstance contextInstance".split(
  " ",
);

export function esbKindOf(action: Delegation): "request" | "notify" | undefined {
  const name = action.class?.trim().replace(/.*\./, "");
  return name === "EsbActionHandler" ? "request" : name === "EsbNotifier" ? "notify" : undefined;
}

export function transitionsOf(node: Jpdl3.Node): Jpdl3.Transition[] {
  return "transitions" in node ? node.transitions : [];
}

export type Conditional = Pick<Jpdl3.Transition, "condition" | "conditionAttribute">;

/** A condition may leave out the `#{}` around it. */
export function conditionOf({ condition, conditionAttribute }: Conditional): string | undefined {
  const text = (conditionAttribute ?? condition?.expression ?? condition?.text)?.trim();
  return !text ? undefined : /[#$]\{/.test(text) ? text : `#{${text}}`;
}

function refuse(reason: string): never {
  throw new PropbindError("unsupported", reason);
}

/** A definition that has been found runnable. A state names its parts by their numbers here. */
export class Program {
  readonly definition: Jpdl3.ProcessDefinition;
  readonly start: Jpdl3.Node;
  /** Why no new instance may start. Those in flight go on, since an earlier release has let them start. */
  objection: unknown;
  private parts: unknown[] = [];
  private readonly owners = new Map<unknown, unknown>();
  /** The names that the expressions read. */
  private readonly names = new Set<string>();
  private readonly numbers = new Map<unknown, number>();
  private readonly expressions = new Map<string, Expression>();
  readonly types: TypeRegistry;

  /** Throws at the first thing that we do not run, with its element and line. */
  constructor(
    document: Document,
    readonly values: ValueOptions,
  ) {
    this.types = values.types;
    if (document.mapper !== jpdl3) refuse("The runner runs jPDL 3 only.");
    this.definition = document.root as Jpdl3.ProcessDefinition;
    const problem = document.problems.find(({ severity, code }) => severity === "error" || code === "unknown-element");
    if (problem) throw toError({ ...problem, code: problem.severity === "error" ? problem.code : "unsupported" });
    for (const { plan, slot, value, parent } of walk(rootItem(jpdl3.mapping, this.definition))) {
      if (plan.type.kind !== "object" || slot.label === "mapping") continue;
      try {
        if (!ELEMENTS.includes(slot.label)) refuse(`The runner does not run <${slot.label}>.`);
        this.check(slot.label, value, parent?.value);
        this.owners.set(value, parent?.value);
        const reason = this.objection ? undefined : this.objectionTo(slot.label, value, parent?.value);
        if (reason) this.objection = new PropbindError("unsupported", reason, document.locate(value as object));
      } catch (error) {
        throw locateError(error, document.locate(value as object));
      }
    }
    // Stored states hold these numbers, so they follow the text, which never changes, and not the mapping, which may.
    const place = (part: unknown): number[] =>
      Object.values(document.locate(part as object)).filter((each) => typeof each === "number");
    const ordered = this.parts
      .map((part) => ({ part, at: place(part) }))
      .sort((a, b) => a.at[0] - b.at[0] || a.at[1] - b.at[1]);
    this.parts = ordered.map(({ part }) => part);
    for (const [number, part] of this.parts.entries()) this.numbers.set(part, number);
    const starts = this.definition.nodes.filter(({ $element }) => $element === "start-state");
    if (starts.length !== 1)
      throw new PropbindError(
        "unsupported",
        "A process needs exactly one <start-state> to be run.",
        document.locate(starts[1] ?? this.definition),
      );
    [this.start] = starts;
  }

  numberOf(part: object): number {
    return this.numbers.get(part) as number;
  }

  part<T>(number: number): T {
    return this.parts[number] as T;
  }

  /** What holds a part: the node of a task, or the node, task, event or transition of a timer. */
  ownerOf<T>(part: object): T {
    return this.owners.get(part) as T;
  }

  /** A timer of a node or a task that has no name goes by theirs. */
  nameOfTimer(timer: Jpdl3.Timer): string | undefined {
    const owner = this.ownerOf<{ name?: string; timers?: unknown[] }>(timer);
    return (
      timer.name ?? (owner.timers?.includes(timer) ? (owner.name ?? this.ownerOf<Jpdl3.Node>(owner).name) : undefined)
    );
  }

  expression(text: string): Expression {
    if (!this.expressions.has(text)) this.expressions.set(text, compileExpression(text, this.names));
    return this.expressions.get(text) as Expression;
  }

  private check(element: string, value: unknown, parent: unknown): void {
    if ([...NODES, "task", "timer", "create-timer", "action"].includes(element)) this.parts.push(value);
    const { type, expression, actorId, pooledActors, duedate, repeat, transition, notify, cancelEvent } =
      value as Partial<Jpdl3.Event & Jpdl3.Assignment & Jpdl3.Timer & Jpdl3.Task>;
    const owner = parent as Jpdl3.Node;
    const checkTransition = (name: string | undefined): void => {
      const isKnown =
        name === undefined ||
        !NODES.includes(owner.$element) ||
        transitionsOf(owner).some((each) => each.name === name);
      if (!isKnown)
        throw new PropbindError(
          "dangling-reference",
          `<${element}> names the transition "${name}", which its node lacks.`,
        );
    };
    if (element === "event" && !EVENTS.includes(type as string))
      refuse(`The runner does not fire <event type="${type}">.`);
    if (element === "transition" || element === "task") this.expression(conditionOf(value as Conditional) ?? "");
    if (element === "decision") this.expression(expression ?? "");
    if (element === "task" && notify) refuse("The runner sends no mail, which <task notify> asks for.");
    if (element === "controller" && (value as Delegation).class)
      refuse("The runner does not run a <controller> with a class.");
    if (element === "handler") this.checkClass(value as Delegation);
    if (element === "assignment") {
      if (expression !== undefined && !/^\s*user\(.*\)\s*$/.test(expression))
        refuse("Of the expressions of <assignment>, the runner knows only user(name).");
      for (const text of [actorId, pooledActors]) this.expression(text ?? "");
      if ((value as Delegation).class) this.checkClass(value as Delegation);
    }
    if (element.endsWith("timer") && element !== "cancel-timer") {
      if (cancelEvent) refuse(`The runner does not run <${element} cancel-event>.`);
      for (const text of [duedate, /^(yes|true|no|false)$/.test(repeat ?? "no") ? undefined : repeat])
        if (text !== undefined) addDuration(0, text);
      checkTransition(transition);
    }
    const action = value as Jpdl3.Action;
    if (element !== "action" || action.refName) return;
    const kind = esbKindOf(action);
    if (expression !== undefined) refuse("The runner does not run <action expression>.");
    if (!kind) this.checkClass(action);
    else if (!action.esbCategoryName || !action.esbServiceName)
      throw new PropbindError("missing-value", "<action> needs <esbCategoryName> and <esbServiceName>.");
    if (kind === "request" && owner.$element !== "node")
      refuse("An <action> that waits for a reply must stand directly in a <node>.");
    if (kind) checkTransition(action.exceptionTransition || undefined);
  }

  /** What a stored instance may have in its definition, and a new one may not. */
  private objectionTo(element: string, value: unknown, parent: unknown): string | undefined {
    const { async = "false", duedate } = value as Partial<Jpdl3.Action & Jpdl3.Task>;
    const owner = parent as Jpdl3.Node | undefined;
    const name = ENGINE_NAMES.find((each) => this.names.has(each));
    if (name) return `In an expression, "${name}" is an object of jBPM's engine, which the runner does not have.`;
    if (element === "action" && !/^(false|no|off)$/i.test(async)) return "The runner does not run <action async>.";
    if (element === "timer" && ["decision", "fork", "join"].includes(owner?.$element as string))
      return `The runner does not run a <timer> in a <${owner?.$element}>.`;
    if (element === "task" && owner?.$element === "start-state" && owner.tasks[0] !== value)
      return "A <start-state> has one <task> at most.";
    if (element === "task" && duedate !== undefined && !isDuration(duedate))
      return `The runner does not know when "${duedate}" is. Business time and expressions are not run.`;
    return undefined;
  }

  private checkClass({ class: name }: Delegation): void {
    registeredClass(this.types, name);
  }
}
