import type { VariableMapping } from "../../message/variable-mapping.js";
import type { XmlElement } from "../../xmlio/tree.js";
import type { Tagged } from "../tagged.js";

/** What may hold a description. */
export interface Described {
  description?: string;
}

/** What events fire on, and where exceptions are caught. */
export interface GraphElement extends Described {
  events: Event[];
  exceptionHandlers: ExceptionHandler[];
}

export interface ProcessDefinition extends GraphElement {
  name?: string;
  swimlanes: Swimlane[];
  nodes: Node[];
  /** Named actions, for `refName`. */
  actions: AnyAction[];
  tasks: Task[];
}

export interface NodeBase extends GraphElement {
  name?: string;
}

/** A node that can be left. */
export interface LeavableNode extends NodeBase {
  /** "true", "exclusive" or "false". */
  async: string;
  timers: Timer[];
  /** The first is the default. */
  transitions: Transition[];
}

export interface StartState extends NodeBase {
  /** jPDL 3.0 only. */
  swimlane?: Swimlane | string;
  tasks: Task[];
  transitions: Transition[];
}

export interface EndState extends NodeBase {
  endCompleteProcess: boolean;
}

export interface State extends LeavableNode {}

/** `<node>`: what it does is up to its action. */
export interface ActionNode extends LeavableNode {
  action?: AnyAction;
}

export interface TaskNode extends LeavableNode {
  signal: "unsynchronized" | "never" | "first" | "first-wait" | "last" | "last-wait";
  createTasks: boolean;
  endTasks: boolean;
  tasks: Task[];
}

export interface Decision extends LeavableNode {
  expression?: string;
  handler?: Delegation;
}

export interface Fork extends LeavableNode {
  script?: Script;
}

export interface Join extends LeavableNode {
  /** jPDL 3.3: the lock mode on the parent token. */
  lock?: string;
}

export interface SuperState extends LeavableNode {
  nodes: Node[];
}

export interface SubProcess {
  name: string;
  version?: number;
  binding?: string;
}

export interface ProcessState extends LeavableNode {
  binding?: "late" | "early";
  subProcess?: SubProcess;
  variables: Variable[];
}

/** The subject and the text of a mail may each be an attribute or an element. */
export interface MailSettings {
  template?: string;
  actors?: string;
  to?: string;
  cc?: string;
  bcc?: string;
  ccActors?: string;
  bccActors?: string;
  subject?: string;
  text?: string;
  subjectElement?: string;
  textElement?: string;
}

export interface MailNode extends LeavableNode, MailSettings {}

export type Node = Tagged<{
  "start-state": StartState;
  "end-state": EndState;
  state: State;
  node: ActionNode;
  "task-node": TaskNode;
  decision: Decision;
  fork: Fork;
  join: Join;
  "super-state": SuperState;
  "process-state": ProcessState;
  "mail-node": MailNode;
}>;

export interface Transition extends Described {
  /** jBPM reads a condition from this attribute, which its schema lacks. */
  conditionAttribute?: string;
  name?: string;
  /** The target node, or the text of the attribute if no node has that name. */
  to: Node | string;
  condition?: Condition;
  actions: AnyAction[];
  exceptionHandlers: ExceptionHandler[];
}

/** Text, elements, or both, whose meaning is up to the class that gets them. */
export interface FreeForm {
  text?: string;
  config: XmlElement[];
}

export interface Condition extends FreeForm {
  expression?: string;
}

/** Work that is handed to a class. */
export interface Delegation extends FreeForm {
  class?: string;
  /** "field", "bean", "constructor" or "configuration-property". */
  configType: string;
}

/** What `EsbActionHandler` (request and reply) and `EsbNotifier` (one way) are configured with. */
export interface EsbSettings {
  esbCategoryName?: string;
  esbServiceName?: string;
  /** The default of each mapping's `processScope`. */
  globalProcessScope?: boolean;
  /** The transition to take if the service fails. */
  exceptionTransition?: string;
  bpmToEsbVars: VariableMapping[];
  esbToBpmVars: VariableMapping[];
}

export interface Action extends Delegation, EsbSettings {
  name?: string;
  refName?: Action | string;
  acceptPropagatedEvents: boolean;
  expression?: string;
  async?: string;
}

export interface Script extends FreeForm {
  name?: string;
  acceptPropagatedEvents: boolean;
  expression?: string;
  variables: Variable[];
}

export interface Timer {
  name?: string;
  duedate: string;
  repeat?: string;
  /** The name of the transition to take. */
  transition?: string;
  cancelEvent?: string;
  action?: AnyAction;
}

export interface CancelTimer {
  name: string;
}

export interface Mail extends MailSettings {
  name?: string;
  async: string;
}

export type AnyAction = Tagged<{
  action: Action;
  script: Script;
  "create-timer": Timer;
  "cancel-timer": CancelTimer;
  mail: Mail;
}>;

export interface Event {
  type: string;
  actions: AnyAction[];
}

export interface ExceptionHandler {
  exceptionClass?: string;
  actions: AnyAction[];
}

export interface Swimlane extends Described {
  name: string;
  assignment?: Assignment;
}

export interface Assignment extends Delegation {
  expression?: string;
  actorId?: string;
  pooledActors?: string;
}

export interface Controller extends Delegation {
  variables: Variable[];
}

export interface Variable {
  name: string;
  /** Any of "read", "write", "required" and "lock", with commas between. */
  access: string;
  mappedName?: string;
  config: XmlElement[];
}

export interface Reminder {
  duedate: string;
  repeat?: string;
}

export interface Task extends GraphElement {
  /** jBPM reads a condition from this attribute, which its schema lacks. */
  conditionAttribute?: string;
  name?: string;
  /** The attribute `description`. The element of that name is `description`. */
  descriptionAttribute?: string;
  blocking: boolean;
  signalling: boolean;
  duedate?: string;
  swimlane?: Swimlane | string;
  priority: "highest" | "high" | "normal" | "low" | "lowest" | number;
  notify: boolean;
  assignment?: Assignment;
  controller?: Controller;
  timers: Timer[];
  reminder?: Reminder;
}
