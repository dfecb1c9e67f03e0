import { pascalCase } from "../../errors/wording.js";
import { type Choice, type ObjectType, x } from "../../factory/index.js";
import type { FieldsOf, Mapping } from "../../factory/internal.js";
import { flag } from "../jbpm-flag.js";
import { jpdlRules } from "../jpdl-rules.js";
import type * as T from "./types.js";

const named = (name: string): { name: string } => ({ name: `jpdl4.${name.split("-").map(pascalCase).join("")}` });

const userCode = () => ({
  ...x.attributes("class expr lang factory method auto-wire"),
  cache: x.attribute(flag),
  config: x.list(x.any),
});
const UserCode = x.type<T.UserCode>(named("UserCode"), userCode);
const Recipients = x.type<T.Recipients>(named("Recipients"), () => x.attributes("addresses users groups"));
const Notice = x.type<T.Notice>(named("Notice"), () => x.attributes("template continue duedate repeat"));
const Parameter = x.type<T.Parameter>(named("Parameter"), () => x.attributes("var subvar expr lang"));
const assignable = () => ({
  ...x.attributes("assignee assignee-lang candidate-users candidate-users-lang candidate-groups candidate-groups-lang"),
  assignmentHandler: x.element("assignment-handler", UserCode),
});
const query = () => ({ ...x.attributes("var unique"), query: x.element(), parameters: x.element("parameters", x.any) });

type Fields<M> = { [K in keyof M]: () => FieldsOf<M[K]> };

const WORK: Fields<T.Work> = {
  java: () => ({ ...userCode(), ...x.attributes("var ejb-jndi-name") }),
  script: () => ({ ...x.attributes("expr lang var"), text: x.element() }),
  hql: query,
  sql: query,
  assign: () => ({ ...x.attributes("from-expr from-var to-expr to-var lang"), from: x.element("from", x.any) }),
  mail: () => ({
    ...x.attributes("template language"),
    from: x.element(Recipients),
    to: x.element(Recipients),
    cc: x.element(Recipients),
    bcc: x.element(Recipients),
    subject: x.element(),
    text: x.element(),
    html: x.element(),
    ...userCode(),
  }),
};

/** A choice with one subtype of `base` for each entry of a table. */
function kindsOf<V>(base: ObjectType, table: Record<string, () => object>, suffix: string): Choice<V> {
  const members = Object.entries(table).map(([element, fields]) => [
    element,
    x.type({ ...named(element + suffix), extends: base, leading: true }, fields),
  ]);
  return x.choice(Object.fromEntries(members)) as Choice<V>;
}

const ListenerBase = x.object({ propagation: x.attribute(flag), description: x.element() }, named("Listener"));
const Listener = kindsOf<T.Listener>(ListenerBase, { "event-listener": userCode, ...WORK }, "-handler");

const Timer = x.type<T.Timer>(named("Timer"), () => ({
  ...x.attributes("duedate duedatetime repeat"),
  description: x.element(),
  listeners: x.list(Listener),
}));
const On = x.type<T.On>(named("On"), () => ({
  ...x.attributes("event continue"),
  timer: x.element(Timer),
  listeners: x.list(Listener),
}));
const Variable = x.type<T.Variable>(named("Variable"), () => ({
  ...x.attributes("name type init-expr"),
  history: x.attribute(flag),
  config: x.list(x.any),
}));
const Swimlane = x.type<T.Swimlane>(named("Swimlane"), () => ({
  name: x.attribute().required().key(),
  description: x.element(),
  ...assignable(),
}));

const Transition: ObjectType<T.Transition> = x.type<T.Transition>(named("Transition"), () => ({
  name: x.attribute(),
  to: x.attribute(x.ref(Activity)),
  g: x.attribute(),
  description: x.element(),
  conditions: x.list(
    "condition",
    x.object({ ...x.attributes("expr lang"), handler: x.element(UserCode) }, named("Condition")),
  ),
  timer: x.element(Timer),
  outcomeValue: x.element("outcome-value", x.any),
  listeners: x.list(Listener),
}));

const Scope = x.type<T.Scope>(named("Scope"), () => ({
  description: x.element(),
  variables: x.list("variable", Variable),
  on: x.list("on", On),
  timers: x.list("timer", Timer),
}));

const ActivityBase = x.type<T.ActivityBase, T.Scope>({ ...named("Activity"), extends: Scope }, () => ({
  name: x.attribute().key({ space: "jpdl4.Activity" }),
  g: x.attribute(),
  continue: x.attribute(x.enum(["sync", "async", "exclusive"])).default("sync"),
  transitions: x.list("transition", Transition),
}));

const KINDS: Fields<T.Kinds> = {
  start: () => x.attributes("form"),
  state: () => ({}),
  task: () => ({
    ...assignable(),
    swimlane: x.attribute(x.ref(Swimlane)),
    ...x.attributes("form duedate priority on-transition completion"),
    notification: x.element(Notice),
    reminder: x.element(Notice),
  }),
  decision: () => ({ ...x.attributes("expr lang"), handler: x.element(UserCode) }),
  fork: () => ({}),
  foreach: () => x.attributes("var in"),
  join: () => x.attributes("multiplicity lockmode"),
  "sub-process": () => ({
    ...x.attributes("sub-process-id sub-process-key outcome"),
    parametersIn: x.list("parameter-in", Parameter),
    parametersOut: x.list("parameter-out", Parameter),
    swimlaneMappings: x.list(
      "swimlane-mapping",
      x.object(x.attributes("swimlane sub-swimlane"), named("SwimlaneMapping")),
    ),
  }),
  group: () => ({ activities: x.list(Activity) }),
  custom: userCode,
  ...WORK,
  jms: () => ({
    ...x.attributes("connection-factory destination acknowledge"),
    transacted: x.attribute(flag),
    text: x.element(),
    config: x.list(x.any),
  }),
  rules: () => ({ facts: x.list("fact", x.object(x.attributes("var expr"), named("Fact"))) }),
  "rules-decision": () => ({}),
  end: () => x.attributes("ends state"),
  "end-cancel": () => x.attributes("ends"),
  "end-error": () => x.attributes("ends"),
};

const Activity: Choice<T.Activity> = kindsOf<T.Activity>(ActivityBase, KINDS, "");

const Process = x.type<T.Process, T.Scope>({ ...named("Process"), extends: Scope }, () => ({
  ...x.attributes("name key package"),
  version: x.attribute(x.int),
  swimlanes: x.list("swimlane", Swimlane),
  activities: x.list(Activity),
  migrateInstances: x.element("migrate-instances", x.any),
}));

export function jpdl4Mapping(): Mapping {
  return x.mapper("process", Process, {
    namespace: ["http://jbpm.org/4.4/jpdl", /^http:\/\/jbpm\.org\/(4(\.\d+)?\/jpdl|jpdl\/4\.\d+)$/, ""],
    rules: [jpdlRules],
  }).mapping;
}
