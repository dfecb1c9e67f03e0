import type { XmlElement } from "../../xmlio/tree.js";
import type { Tagged } from "../tagged.js";

/** An object that the engine makes or finds. Its fields, arguments and the like are wire XML, in `config`. */
export interface UserCode {
  class?: string;
  expr?: string;
  lang?: string;
  factory?: string;
  method?: string;
  autoWire?: string;
  cache?: boolean;
  config: XmlElement[];
}

export interface Recipients {
  addresses?: string;
  users?: string;
  groups?: string;
}

// What can be done both as an activity and as an event listener.

export interface JavaWork extends UserCode {
  var?: string;
  ejbJndiName?: string;
}

export interface ScriptWork {
  expr?: string;
  lang?: string;
  var?: string;
  text?: string;
}

export interface QueryWork {
  var?: string;
  unique?: string;
  query?: string;
  parameters?: XmlElement;
}

export interface AssignWork {
  fromExpr?: string;
  fromVar?: string;
  toExpr?: string;
  toVar?: string;
  lang?: string;
  from?: XmlElement;
}

export interface MailWork extends UserCode {
  template?: string;
  language?: string;
  from?: Recipients;
  to?: Recipients;
  cc?: Recipients;
  bcc?: Recipients;
  subject?: string;
  text?: string;
  html?: string;
}

export interface Work {
  java: JavaWork;
  script: ScriptWork;
  hql: QueryWork;
  sql: QueryWork;
  assign: AssignWork;
  mail: MailWork;
}

export type Listener = Tagged<Work & { "event-listener": UserCode }> & { propagation?: boolean; description?: string };

export interface Timer {
  duedate?: string;
  duedatetime?: string;
  repeat?: string;
  description?: string;
  listeners: Listener[];
}

export interface On {
  event?: string;
  continue?: string;
  timer?: Timer;
  listeners: Listener[];
}

export interface Transition {
  name?: string;
  to?: Activity | string;
  /** Bend points, a colon, and the offset of the label. */
  g?: string;
  description?: string;
  conditions: { expr?: string; lang?: string; handler?: UserCode }[];
  timer?: Timer;
  outcomeValue?: XmlElement;
  listeners: Listener[];
}

export interface Variable {
  name?: string;
  type?: string;
  initExpr?: string;
  history?: boolean;
  config: XmlElement[];
}

/** What processes and activities have in common. */
export interface Scope {
  description?: string;
  variables: Variable[];
  on: On[];
  timers: Timer[];
}

export interface ActivityBase extends Scope {
  name?: string;
  /** "x,y,width,height" */
  g?: string;
  continue: "sync" | "async" | "exclusive";
  transitions: Transition[];
}

export interface Assignable {
  assignee?: string;
  assigneeLang?: string;
  candidateUsers?: string;
  candidateUsersLang?: string;
  candidateGroups?: string;
  candidateGroupsLang?: string;
  assignmentHandler?: UserCode;
}

export interface Swimlane extends Assignable {
  name: string;
  description?: string;
}

export interface Notice {
  template?: string;
  continue?: string;
  duedate?: string;
  repeat?: string;
}

export interface Parameter {
  var?: string;
  subvar?: string;
  expr?: string;
  lang?: string;
}

/** What each kind of activity has beyond `ActivityBase`. */
export interface Kinds extends Work {
  start: { form?: string };
  end: { ends?: string; state?: string };
  "end-cancel": { ends?: string };
  "end-error": { ends?: string };
  state: unknown;
  fork: unknown;
  foreach: { var?: string; in?: string };
  join: { multiplicity?: string; lockmode?: string };
  decision: { expr?: string; lang?: string; handler?: UserCode };
  custom: UserCode;
  task: Assignable & {
    swimlane?: Swimlane | string;
    form?: string;
    duedate?: string;
    priority?: string;
    onTransition?: string;
    completion?: string;
    notification?: Notice;
    reminder?: Notice;
  };
  "sub-process": {
    subProcessId?: string;
    subProcessKey?: string;
    outcome?: string;
    parametersIn: Parameter[];
    parametersOut: Parameter[];
    swimlaneMappings: { swimlane?: string; subSwimlane?: string }[];
  };
  jms: {
    connectionFactory?: string;
    destination?: string;
    transacted?: boolean;
    acknowledge?: string;
    text?: string;
    config: XmlElement[];
  };
  rules: { facts: { var?: string; expr?: string }[] };
  "rules-decision": unknown;
  group: { activities: Activity[] };
}

export type Activity = Tagged<Kinds> & ActivityBase;

export interface Process extends Scope {
  name?: string;
  key?: string;
  version?: number;
  package?: string;
  swimlanes: Swimlane[];
  activities: Activity[];
  migrateInstances?: XmlElement;
}
