import { type Choice, type ObjectType, x } from "../../factory/index.js";
import { VariableMapping } from "../../message/variable-mapping.js";
import { flag } from "../jbpm-flag.js";
import type * as T from "./types.js";

/** Real files pad names with white space. */
const padded = x.codec({ ...x.string, parse: (text) => text.trim() });
const named = (name: string): { name: string } => ({ name: `jpdl3.${name}` });

const freeForm = () => ({ text: x.text(), config: x.list(x.any) });
const propagated = () => x.attribute("accept-propagated-events", flag).default(true);
const mailSettings = () => ({
  template: x.attribute(),
  actors: x.attribute(),
  to: x.attribute(),
  cc: x.attribute(),
  bcc: x.attribute(),
  ccActors: x.attribute("cc-actors"),
  bccActors: x.attribute("bcc-actors"),
  subject: x.attribute(),
  text: x.attribute(),
  subjectElement: x.element("subject"),
  textElement: x.element("text"),
});

export type Variable = T.Variable;
export const Variable: ObjectType<T.Variable> = x.type<T.Variable>(named("Variable"), () => ({
  name: x.attribute().required(),
  access: x.attribute().default("read,write"),
  mappedName: x.attribute("mapped-name"),
  config: x.list(x.any),
}));

export type Delegation = T.Delegation;
export const Delegation: ObjectType<T.Delegation> = x.type<T.Delegation>(named("Delegation"), () => ({
  class: x.attribute(),
  configType: x.attribute("config-type").default("field"),
  ...freeForm(),
}));

export type Assignment = T.Assignment;
export const Assignment: ObjectType<T.Assignment> = x.type<T.Assignment, T.Delegation>(
  { ...named("Assignment"), extends: Delegation },
  () => ({
    expression: x.attribute(),
    actorId: x.attribute("actor-id"),
    pooledActors: x.attribute("pooled-actors"),
  }),
);

export type Controller = T.Controller;
export const Controller: ObjectType<T.Controller> = x.type<T.Controller, T.Delegation>(
  { ...named("Controller"), extends: Delegation },
  () => ({
    variables: x.list("variable", Variable),
  }),
);

export type Action = T.Action;
export const Action: ObjectType<T.Action> = x.type<T.Action, T.Delegation>(
  { ...named("Action"), extends: Delegation },
  () => ({
    name: x.attribute().key({ unique: false }),
    refName: x.attribute("ref-name", x.ref(Action)),
    acceptPropagatedEvents: propagated(),
    expression: x.attribute(),
    async: x.attribute(),
    esbCategoryName: x.element(padded),
    esbServiceName: x.element(padded),
    globalProcessScope: x.element(flag),
    exceptionTransition: x.element(padded),
    bpmToEsbVars: x.list("mapping", VariableMapping, { wrapper: "bpmToEsbVars" }),
    esbToBpmVars: x.list("mapping", VariableMapping, { wrapper: "esbToBpmVars" }),
  }),
);

export type Script = T.Script;
export const Script: ObjectType<T.Script> = x.type<T.Script>(named("Script"), () => ({
  name: x.attribute(),
  acceptPropagatedEvents: propagated(),
  expression: x.element(),
  variables: x.list("variable", Variable),
  ...freeForm(),
}));

export type Timer = T.Timer;
export const Timer: ObjectType<T.Timer> = x.type<T.Timer>(named("Timer"), () => ({
  name: x.attribute(),
  duedate: x.attribute().required(),
  repeat: x.attribute(),
  transition: x.attribute(),
  cancelEvent: x.attribute("cancel-event"),
  action: x.element(AnyAction),
}));

export type CancelTimer = T.CancelTimer;
export const CancelTimer: ObjectType<T.CancelTimer> = x.type<T.CancelTimer>(named("CancelTimer"), () => ({
  name: x.attribute().required(),
}));

export type Mail = T.Mail;
export const Mail: ObjectType<T.Mail> = x.type<T.Mail>(named("Mail"), () => ({
  name: x.attribute(),
  async: x.attribute().default("false"),
  ...mailSettings(),
}));

export type AnyAction = T.AnyAction;
export const AnyAction: Choice<T.AnyAction> = x.choice({
  action: Action,
  script: Script,
  "create-timer": Timer,
  "cancel-timer": CancelTimer,
  mail: Mail,
});

export type Event = T.Event;
export const Event: ObjectType<T.Event> = x.type<T.Event>(named("Event"), () => ({
  type: x.attribute().required(),
  actions: x.list(AnyAction),
}));

export type ExceptionHandler = T.ExceptionHandler;
export const ExceptionHandler: ObjectType<T.ExceptionHandler> = x.type<T.ExceptionHandler>(
  named("ExceptionHandler"),
  () => ({
    exceptionClass: x.attribute("exception-class"),
    actions: x.list(AnyAction),
  }),
);

const Described = x.type<T.Described>(named("Described"), () => ({ description: x.element() }));

const GraphElement = x.type<T.GraphElement, T.Described>({ ...named("GraphElement"), extends: Described }, () => ({
  events: x.list("event", Event),
  exceptionHandlers: x.list("exception-handler", ExceptionHandler),
}));

export type Swimlane = T.Swimlane;
export const Swimlane: ObjectType<T.Swimlane> = x.type<T.Swimlane, T.Described>(
  { ...named("Swimlane"), extends: Described },
  () => ({
    name: x.attribute().required().key(),
    assignment: x.element(Assignment),
  }),
);

export type Reminder = T.Reminder;
export const Reminder: ObjectType<T.Reminder> = x.type<T.Reminder>(named("Reminder"), () => ({
  duedate: x.attribute().required(),
  repeat: x.attribute(),
}));

export type Task = T.Task;
export const Task: ObjectType<T.Task> = x.type<T.Task, T.GraphElement>(
  { ...named("Task"), extends: GraphElement },
  () => ({
    name: x.attribute(),
    descriptionAttribute: x.attribute("description"),
    conditionAttribute: x.attribute("condition"),
    blocking: x.attribute(flag).default(false),
    signalling: x.attribute(flag).default(true),
    duedate: x.attribute(),
    swimlane: x.attribute(x.ref(Swimlane)),
    priority: x.attribute(x.union(x.enum(["highest", "high", "normal", "low", "lowest"]), x.int)).default("normal"),
    notify: x.attribute(flag).default(false),
    assignment: x.element(Assignment),
    controller: x.element(Controller),
    timers: x.list("timer", Timer),
    reminder: x.element(Reminder),
  }),
);

export type Condition = T.Condition;
export const Condition: ObjectType<T.Condition> = x.type<T.Condition>(named("Condition"), () => ({
  expression: x.attribute(),
  ...freeForm(),
}));

export type Transition = T.Transition;
export const Transition: ObjectType<T.Transition> = x.type<T.Transition, T.Described>(
  { ...named("Transition"), extends: Described },
  () => ({
    name: x.attribute(),
    to: x.attribute(x.ref(Node, { paths: true })).required(),
    conditionAttribute: x.attribute("condition"),
    condition: x.element(Condition),
    actions: x.list(AnyAction),
    exceptionHandlers: x.list("exception-handler", ExceptionHandler),
  }),
);

const nodeName = () => x.attribute().key({ space: "jpdl3.Node" });
const NodeBase = x.type<T.NodeBase, T.GraphElement>({ ...named("NodeBase"), extends: GraphElement }, () => ({
  name: nodeName().required(),
}));

const LeavableNode = x.type<T.LeavableNode, T.NodeBase>({ ...named("LeavableNode"), extends: NodeBase }, () => ({
  async: x.attribute().default("false"),
  timers: x.list("timer", Timer),
  transitions: x.list("transition", Transition),
}));

/** A node that can be left. What is its own is written before its transitions, as the schema wants of an action. */
function leavable<N extends T.LeavableNode>(
  name: string,
  fields: Parameters<typeof x.type<N, T.LeavableNode>>[1],
  scope = false,
): ObjectType<N> {
  return x.type<N, T.LeavableNode>({ ...named(name), extends: LeavableNode, scope, leading: true }, fields);
}

export type StartState = T.StartState;
export const StartState: ObjectType<T.StartState> = x.type<T.StartState, T.NodeBase>(
  { ...named("StartState"), extends: NodeBase },
  () => ({
    name: nodeName(),
    swimlane: x.attribute(x.ref(Swimlane)),
    tasks: x.list("task", Task),
    transitions: x.list("transition", Transition),
  }),
);

export type EndState = T.EndState;
export const EndState: ObjectType<T.EndState> = x.type<T.EndState, T.NodeBase>(
  { ...named("EndState"), extends: NodeBase },
  () => ({
    endCompleteProcess: x.attribute("end-complete-process", flag).default(false),
  }),
);

export type State = T.State;
export const State: ObjectType<T.State> = leavable("State", () => ({}));

export type ActionNode = T.ActionNode;
export const ActionNode: ObjectType<T.ActionNode> = leavable<T.ActionNode>("ActionNode", () => ({
  action: x.element(AnyAction),
}));

export type TaskNode = T.TaskNode;
export const TaskNode: ObjectType<T.TaskNode> = leavable<T.TaskNode>("TaskNode", () => ({
  signal: x.attribute(x.enum(["unsynchronized", "never", "first", "first-wait", "last", "last-wait"])).default("last"),
  createTasks: x.attribute("create-tasks", flag).default(true),
  endTasks: x.attribute("end-tasks", flag).default(false),
  tasks: x.list("task", Task),
}));

export type Decision = T.Decision;
export const Decision: ObjectType<T.Decision> = leavable<T.Decision>("Decision", () => ({
  expression: x.attribute(),
  handler: x.element(Delegation),
}));

export type Fork = T.Fork;
export const Fork: ObjectType<T.Fork> = leavable<T.Fork>("Fork", () => ({ script: x.element(Script) }));

export type Join = T.Join;
export const Join: ObjectType<T.Join> = leavable<T.Join>("Join", () => ({ lock: x.attribute() }));

export type SuperState = T.SuperState;
export const SuperState: ObjectType<T.SuperState> = leavable<T.SuperState>(
  "SuperState",
  () => ({ nodes: x.list(Node) }),
  true,
);

export type SubProcess = T.SubProcess;
export const SubProcess: ObjectType<T.SubProcess> = x.type<T.SubProcess>(named("SubProcess"), () => ({
  name: x.attribute().required(),
  version: x.attribute(x.integer()),
  binding: x.attribute(),
}));

export type ProcessState = T.ProcessState;
export const ProcessState: ObjectType<T.ProcessState> = leavable<T.ProcessState>("ProcessState", () => ({
  binding: x.attribute(x.enum(["late", "early"])),
  subProcess: x.element("sub-process", SubProcess),
  variables: x.list("variable", Variable),
}));

export type MailNode = T.MailNode;
export const MailNode: ObjectType<T.MailNode> = leavable<T.MailNode>("MailNode", mailSettings);

export type Node = T.Node;
export const Node: Choice<T.Node> = x.choice({
  "start-state": StartState,
  state: State,
  node: ActionNode,
  "task-node": TaskNode,
  decision: Decision,
  fork: Fork,
  join: Join,
  "super-state": SuperState,
  "process-state": ProcessState,
  "mail-node": MailNode,
  "end-state": EndState,
});

export type ProcessDefinition = T.ProcessDefinition;
export const ProcessDefinition: ObjectType<T.ProcessDefinition> = x.type<T.ProcessDefinition, T.GraphElement>(
  { ...named("ProcessDefinition"), extends: GraphElement },
  () => ({
    name: x.attribute(),
    swimlanes: x.list("swimlane", Swimlane),
    nodes: x.list(Node),
    actions: x.list(AnyAction),
    tasks: x.list("task", Task),
  }),
);
