// The expected results are those of jBPM 3.2's own source. Each test names the class that decides.

import { TypeRegistry } from "propbind";
import { directoryStore } from "propbind/node";
import { Runner } from "propbind/runner";
import { parseXml } from "propbind/xmlio";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../support/cli.js";
import { corpusFile, describeCorpus } from "../support/corpus.js";
import { rejectionOf } from "../support/errors.js";

const HOUR = 3_600_000;
const note = (text) => `<action class="Note"><text>${text}</text></action>`;
const on = (type, text) => `<event type="${type}">${note(text)}</event>`;
const START = '<start-state name="start"><transition to="a"/></start-state>';

/** Deploys a process whose first node is "a", on a clock that the test moves. */
async function deployed(body, register = (types) => types) {
  const notes = [];
  const clock = { time: Date.UTC(2028, 0, 31), now: () => clock.time };
  class Note {
    execute() {
      notes.push(this.text);
    }
  }
  const types = register(new TypeRegistry().register("Note", Note));
  const runner = new Runner({ store: directoryStore(scratch()()), types, clock });
  onTestFinished(() => runner.close());
  const start = body.includes("<start-state") ? "" : START;
  await runner.deploy(
    `<process-definition name="p">${start}\n${body}<state name="x"/><state name="y"/></process-definition>`,
  );
  return { runner, notes, clock };
}

async function run(body, variables, register) {
  const { runner, notes, clock } = await deployed(body, register);
  const { id } = await runner.start("p", { variables });
  const view = async () => {
    await runner.idle();
    const instance = await runner.instance(id);
    return { ...instance, at: instance.nodes.map(({ name }) => name).join() };
  };
  const complete = async (name, ...rest) =>
    runner.complete((await view()).tasks.find((task) => task.name === name).id, ...rest);
  const pass = (hours) => {
    clock.time += hours * HOUR;
    return view();
  };
  await view();
  return { runner, id, notes, clock, view, complete, pass };
}

test.each([
  ['<transition to="x" condition="#{n lt 5}"/><transition to="y"/>', { n: 9 }, "y", 0],
  ['<transition to="x"/><transition to="y"><condition>#{n gt 5}</condition></transition>', { n: "9" }, "y", 0],
  ['<transition to="x" condition="#{n lt 5}"/>', { n: 9 }, "start", 1],
  ['<transition to="x" condition="#{n lt 5}"/><transition to="y"/>', { n: "nine" }, "start", 1],
  [`<transition to="x" condition="#{n ne 'none' and n lt 5}"/><transition to="y"/>`, { n: "none" }, "y", 0],
])("Decision: %s with %j", async (transitions, variables, at, faults) => {
  const instance = await (await run(`<decision name="a">${transitions}</decision>`, variables)).view();
  expect([instance.at, instance.faults.length]).toEqual([at, faults]);
});

test("Token: after-signal fires when the token has come to rest", async () => {
  const start = `<start-state name="start">${on("after-signal", "after")}<transition to="a"/></start-state>`;
  const { notes } = await run(`${start}<node name="a"><transition to="x">${note("on the way")}</transition></node>`);
  expect(notes).toEqual(["on the way", "after"]);
});

test("TaskNode: a blocking task holds its node, and a task with a false condition is not made", async () => {
  const tasks = '<task name="quick"/><task name="must" blocking="true"/><task name="never" condition="#{false}"/>';
  const { complete, view } = await run(`<task-node name="a" signal="first">${tasks}<transition to="x"/></task-node>`);
  expect((await rejectionOf(complete("quick"))).code).toBe("wrong-state");
  expect((await view()).tasks.map(({ name }) => name)).toEqual(["quick", "must"]);
  await complete("must");
  expect((await view()).at).toBe("x");
});

test("TaskNode: end-tasks ends its own tasks with their event, and a task's events go to its own node", async () => {
  const { complete, view, notes } = await run(`
    <task-node name="a" signal="unsynchronized">${on("task-end", "a")}<task name="aside"/><transition to="b"/></task-node>
    <task-node name="b" signal="first" end-tasks="true">${on("task-end", "b")}<task name="one"/><task name="two"/><transition to="x"/></task-node>`);
  await complete("one");
  expect((await view()).tasks.map(({ name }) => name)).toEqual(["aside"]);
  await complete("aside");
  expect(notes).toEqual(["b", "b", "a"]);
});

test("TaskMgmtInstance: a swimlane is assigned once, from a list as it is, and its name gives its actor", async () => {
  const { complete, view } = await run(
    `<swimlane name="desk"><assignment pooled-actors="#{team}"/></swimlane>
    <task-node name="a"><task swimlane="desk"/><transition to="b"/></task-node>
    <task-node name="b"><task swimlane="desk"/><transition to="c"/></task-node>
    <task-node name="c"><task priority="high" duedate="2 hours" description="Last"><assignment actor-id="#{desk}"/></task></task-node>`,
    { team: ["cn=desk,ou=1"] },
  );
  await complete("a", { team: ["other"] });
  expect((await view()).tasks[0].pooledActors).toEqual(["cn=desk,ou=1"]);
  await complete("b", {}, { actor: "cn=desk,ou=1" });
  const due = new Date(Date.UTC(2028, 0, 31, 2));
  expect((await view()).tasks[0]).toMatchObject({ actor: "cn=desk,ou=1", priority: "high", description: "Last", due });
});

test("TaskController: null is not written over a variable", async () => {
  const task = '<task><controller><variable name="v"/></controller></task>';
  const { complete, view } = await run(`<task-node name="a">${task}<transition to="x"/></task-node>`, { v: 1 });
  await complete("a", { v: null });
  expect((await view()).variables.v).toBe(1);
});

test.each([
  ["1 month", Date.UTC(2028, 1, 29)],
  ["1 year", Date.UTC(2029, 0, 31)],
  ["+.25days", Date.UTC(2028, 0, 31, 6)],
  ["3,600 seconds", Date.UTC(2028, 0, 31, 1)],
])("Duration: %s", async (duedate, due) => {
  expect((await (await run(`<state name="a"><timer duedate="${duedate}"/></state>`)).view()).timers).toEqual([
    new Date(due),
  ]);
});

test("Timer: a repeat keeps its beat, and a timer with a transition does not repeat", async () => {
  const timers = '<timer duedate="2 hours" repeat="yes"/><timer duedate="1 hour" repeat="yes" transition="on"/>';
  const { pass } = await run(`<task-node name="a"><task>${timers}</task><transition name="on" to="x"/></task-node>`);
  expect(await pass(5)).toMatchObject({ at: "x", timers: [new Date(Date.UTC(2028, 0, 31, 6))] });
});

test("CancelTimerAction: it takes only its own token's timers, by their default names too; the rest outlive a join", async () => {
  const create = (text) => `<create-timer name="t" duedate="1 hour">${note(text)}</create-timer>`;
  const { pass, notes } = await run(`
    <fork name="a"><transition to="j">${create("kept")}</transition><transition to="j">${create("lost")}<cancel-timer name="t"/></transition></fork>
    <join name="j"><transition to="b"/></join>
    <task-node name="b" signal="unsynchronized"><task name="t2"><timer duedate="1 hour">${note("lost too")}</timer></task>
      <transition to="x"><cancel-timer name="t2"/></transition></task-node>`);
  await pass(2);
  expect(notes).toEqual(["kept"]);
});

test("JpdlXmlReader: leaving a node cancels by name, so a namesake of its timer goes too", async () => {
  const { runner, id, view } = await run(`<state name="a">
    <event type="node-enter"><create-timer name="a" duedate="1 hour"/><create-timer name="b" duedate="2 hours"/></event>
    <timer duedate="3 hours"/><transition to="x"/></state>`);
  await runner.signal(id);
  expect((await view()).timers).toEqual([new Date(Date.UTC(2028, 0, 31, 2))]);
});

test("FieldInstantiator and ConstructorInstantiator: collections by their types, and content in its order", async () => {
  const seen = [];
  class Keep {
    sizes = new Set();
    none = new Map();
    constructor(content) {
      this.content = content;
    }
    execute() {
      seen.push({ ...this });
    }
  }
  await run(
    `<node name="a"><transition to="x">
      <action class="Keep"><sizes element-type="java.lang.Integer"><size>4</size></sizes><none/></action>
      <action class="Keep" config-type="constructor">1 &lt; <b/> 2</action></transition></node>`,
    {},
    (types) => types.register("Keep", Keep),
  );
  expect(seen).toMatchObject([{ sizes: new Set([4]), none: new Map() }, { content: "1 &lt; <b/> 2" }]);
});

const inEvent = (action) => `<state name="a"><event type="node-enter">${action}</event></state>`;
const inTaskNode = (task) => `<task-node name="a">${task}</task-node>`;

/** By the element, or by `element@attribute`. An element that is refused takes its attributes and children with it. */
const REFUSED = {
  "process-state": '<process-state name="a"><sub-process name="q"/></process-state>',
  "super-state": '<super-state name="a"/>',
  "mail-node": '<mail-node name="a"/>',
  script: inEvent("<script/>"),
  mail: inEvent("<mail/>"),
  "exception-handler": '<state name="a"><exception-handler/></state>',
  reminder: inTaskNode('<task><reminder duedate="1 hour"/></task>'),
  "action@expression": inEvent('<action expression="#{a}"/>'),
  "action@async": inEvent('<action class="Note" async="true"/>'),
  "task@notify": inTaskNode('<task notify="true"/>'),
  "controller@class": inTaskNode('<task><controller class="Note"/></task>'),
  "a name of the engine": '<decision name="a" expression="#{token.name}"/>',
  "a timer where no token waits": '<fork name="a"><timer duedate="1 hour"/><transition to="x"/></fork>',
  "business time": inTaskNode('<task duedate="1 business day"/>'),
};

test.each(Object.entries(REFUSED))("%s is refused at the start, with its line", async (_, body) => {
  const { runner } = await deployed(body);
  expect(await rejectionOf(runner.start("p"))).toMatchObject({ code: "unsupported", line: 2 });
});

/** What the runner does as jBPM does, and the tests in this folder show. */
const OBEYED = {
  "process-definition": "name",
  swimlane: "name",
  "start-state": "name",
  "end-state": "name end-complete-process",
  decision: "name expression async",
  handler: "",
  fork: "name async",
  join: "name async",
  node: "name async",
  state: "name async",
  "task-node": "name create-tasks end-tasks signal async",
  transition: "name to",
  condition: "expression",
  action: "class config-type name ref-name accept-propagated-events",
  "cancel-timer": "name",
  "create-timer": "duedate name repeat transition",
  timer: "duedate name repeat transition",
  event: "type",
  task: "name blocking signalling description duedate swimlane priority",
  controller: "",
  assignment: "expression actor-id pooled-actors",
  variable: "name access mapped-name",
  description: "",
};
const ONLY_IN_MAIL = ["to", "recipients", "subject", "text", "template"];

describeCorpus("jPDL's schema", () => {
  test("has no element or attribute that is neither obeyed nor refused", () => {
    const declaredIn = ({ name, attributes, children = [] }, owner) => {
      const kind = name?.replace(/.*:/, "");
      if (kind === "attribute")
        return owner && !OBEYED[owner].split(" ").includes(attributes.name) ? [`${owner}@${attributes.name}`] : [];
      const element = kind === "element" ? attributes.name : undefined;
      if (element && !Object.hasOwn(OBEYED, element)) return [element];
      return children.flatMap((child) => declaredIn(child, element ?? owner));
    };
    const notObeyed = declaredIn(parseXml(corpusFile("schemas/jpdl-3.2.xsd")).root);
    expect(notObeyed).toContain("script");
    expect(notObeyed.filter((each) => !Object.hasOwn(REFUSED, each) && !ONLY_IN_MAIL.includes(each))).toEqual([]);
  });
});
