import { join } from "node:path";
import { inMemory, TypeRegistry } from "propbind";
import { Message } from "propbind/message";
import { directoryStore, storeWireParser } from "propbind/node";
import { esbConfig } from "propbind/process";
import { Runner } from "propbind/runner";
import { WireContext } from "propbind/wire";
import { expect, onTestFinished, test } from "vitest";
import { compileExpression } from "../../src/runner/expression.js";
import { propbind, scratch } from "../support/cli.js";
import { corpusFile, describeCorpus, ROOT } from "../support/corpus.js";
import { errorOf, rejectionOf } from "../support/errors.js";
import { describePostgres, describeStores, newPostgresStore, spawnWithStore } from "../support/stores.js";

const flow = (body, first = "a") =>
  `<process-definition name="p"><start-state name="start"><transition to="${first}"/></start-state>\n${body}<end-state name="end"/><end-state name="failed"/></process-definition>`;
const esb = (service, more = "", handler = "EsbActionHandler") =>
  `<action class="x.${handler}"><esbCategoryName> C </esbCategoryName><esbServiceName>${service}</esbServiceName>${more}</action>`;
const calling = (more = "", extra = "") =>
  flow(
    `<node name="a">${esb("S", more)}${extra}<transition name="ok" to="end"/><transition name="bad" to="failed"/></node>`,
  );
const entered = ({ history }) => history.filter(({ event }) => event === "entered").map(({ node }) => node);
const OUT = '<esbToBpmVars><mapping esb="out"/></esbToBpmVars>';

function runnerWith(options = {}) {
  const runner = new Runner({ store: options.store ?? directoryStore(scratch()()), ...options });
  onTestFinished(() => runner.close());
  return runner;
}

async function started(definition, options, variables) {
  const runner = runnerWith(options);
  const { id } = await runner.start((await runner.deploy(definition)).name, { variables });
  const settled = () => runner.idle().then(() => runner.instance(id));
  return { runner, id, settled };
}

test.each([
  ["#{ errorCode!=void }", false],
  ["#{ text != void and not empty text }", true],
  ["#{ text gt 9 && big > 1 ? order.lines[0] : 'no' }", "first"],
  ["#{ 1 + 2 * 3 == '7' or missing.deep }", true],
  ["#{ text == 'and' }", false],
  ["for #{order['lines'][0]}!", "for first!"],
  ["#{ order.constructor == null and order.__proto__ == null }", true],
])("the expression %s", (text, value) => {
  expect(compileExpression(text)((name) => ({ text: "10", big: 2n, order: { lines: ["first"] } })[name])).toBe(value);
});

test.each(["#{ order.clear() }", "#{ a = 1 }", "#{ a", "#{ this }"])("the expression %s is refused", (text) => {
  expect(errorOf(() => compileExpression(text)).code).toBe("unsupported");
});

test.each([
  ['<super-state name="a"/>', /<super-state>/],
  ['<node name="a"><script>x</script></node>', /<script>/],
  ['<state name="a"><odd/></state>', /<odd>/],
  ['<state name="a"><timer duedate="2 business days"/></state>', /Business time/],
  ['<state name="a"><event type="mine"/></state>', /<event type="mine">/],
  ['<node name="a"><action class="No"/></node>', /"No" is not in the type registry/],
])("what is not run is refused at the start, with its line: %s", async (body, reason) => {
  expect(await rejectionOf(started(flow(body)))).toMatchObject({ line: 2, reason: expect.stringMatching(reason) });
});

test("events fire in order, with the actions' configuration injected", async () => {
  const log = [];
  class Log {
    times = 1;
    execute({ event, node, leave }) {
      log.push(`${event} ${node} ${this.times + 1}${this.list ?? ""}`);
      if (!event) leave("ok");
    }
  }
  const action = (config = "") => `<action class="Log">${config}</action>`;
  const on = (type) => `<event type="${type}">${action()}</event>`;
  const node = `<node name="a">${action("<times>4</times><list><element>x</element></list>")}${on("node-enter")}${on("node-leave")}<transition to="failed"/><transition name="ok" to="end">${action()}</transition></node>`;
  const { settled } = await started(flow(node + on("process-start") + on("process-end")), {
    types: new TypeRegistry().register("Log", Log),
  });
  expect(entered(await settled())).toEqual(["a", "end"]);
  expect(log).toEqual([
    "process-start start 2",
    "node-enter a 2",
    "undefined a 5x",
    "node-leave a 2",
    "transition a 2",
    "process-end end 2",
  ]);
});

test("scenario 1: a timer, and a late reply that is ignored and recorded", async () => {
  const clock = { time: 0, now: () => clock.time };
  const requests = [];
  const { runner, settled } = await started(calling(OUT, "<timer duedate='10 seconds' transition='bad'/>"), {
    clock,
    services: { "C/S": (message) => void requests.push(message) },
  });
  await settled();
  clock.time = 9999;
  expect((await settled()).ended).toBe(false);
  clock.time = 10_000;
  expect(entered(await settled())).toEqual(["a", "failed"]);
  requests[0].body.add("out", 1);
  expect(await runner.reply(requests[0])).toBe(false);
  expect(await settled()).toMatchObject({
    variables: {},
    history: expect.arrayContaining([expect.objectContaining({ event: "ignored" })]),
  });
});

test("a timer on the real clock ends the wait for a service that hangs", async () => {
  const { settled } = await started(calling("", "<timer duedate='50 milliseconds' transition='bad'/>"), {
    services: { "C/S": () => new Promise(() => {}) },
  });
  expect(entered(await settled())).toEqual(["a", "failed"]);
});

test("scenario 2: exceptionTransition", async () => {
  const { settled } = await started(calling("<exceptionTransition>bad</exceptionTransition>"), {
    services: { "C/S": () => Promise.reject(new Error("down")) },
  });
  expect(entered(await settled())).toEqual(["a", "failed"]);
});

test.each([
  [undefined, "end"],
  [7, "failed"],
])("scenario 3: a decision on errorCode %s", async (code, end) => {
  const decision =
    '<decision name="d"><transition name="ok" to="end"/><transition to="failed"><condition>#{ errorCode!=void }</condition></transition></decision>';
  const node = `<node name="a">${esb("S", '<esbToBpmVars><mapping esb="SomeExceptionCode" bpm="errorCode"/></esbToBpmVars>')}<transition to="d"/></node>`;
  const { settled } = await started(flow(node + decision), {
    services: { "C/S": (message) => (code ? message.body.add("SomeExceptionCode", code) : message) && message },
  });
  expect(entered(await settled())).toEqual(["a", "d", end]);
});

test("a fault that nothing handles stays visible, and can be retried", async () => {
  const failures = ["service down", "action broken"];
  const failOnce = (what) => {
    if (failures[0] === what) throw new Error(failures.shift());
  };
  const types = new TypeRegistry().register(
    "A",
    class {
      execute = ({ set }) => failOnce("action broken", set("tries", failures.length));
    },
  );
  const services = { "C/S": (message) => failOnce("service down") ?? message };
  const { runner, id, settled } = await started(calling("", '<event type="node-leave"><action class="A"/></event>'), {
    types,
    services,
  });
  expect([(await settled()).faults, (await runner.instances({ faulted: true })).length]).toEqual([
    ["C/S: service down"],
    1,
  ]);
  await runner.retry(id);
  expect(await settled()).toMatchObject({ faults: ["action broken"], variables: {}, nodes: [{ name: "a" }] });
  await runner.retry(id);
  expect(await settled()).toMatchObject({ faults: [], ended: true, variables: { tries: 0 } });
});

test("tasks by actor, with their variables enforced", async () => {
  const variables =
    '<variable name="r" access="read"/><variable name="w" access="write,required" mapped-name="answer"/>';
  const tasks = `<task name="t"><assignment actor-id="#{who}"/><controller>${variables}</controller></task><task name="u"><assignment pooled-actors="x, y"/></task>`;
  const { runner, settled } = await started(
    flow(`<task-node name="a">${tasks}<transition to="end"/><transition name="no" to="failed"/></task-node>`),
    {},
    { who: "ann", r: 1, w: "hidden" },
  );
  await settled();
  const [[task], [pooled]] = [await runner.tasks("ann"), await runner.tasks("y")];
  expect([task.name, task.variables, pooled.name, await runner.tasks("bob")]).toEqual(["t", { r: 1 }, "u", []]);
  const refusals = [[{}], [{ answer: 1, r: 2 }], [{ answer: () => 1 }], [{ answer: 1 }, { actor: "bob" }]];
  for (const [index, args] of refusals.entries())
    expect((await rejectionOf(runner.complete(task.id, ...args))).code).toBe(
      ["missing-value", "read-only", "unwritable", "wrong-state"][index],
    );
  await runner.complete(task.id, { answer: 42n });
  expect([(await settled()).ended, (await rejectionOf(runner.complete(task.id, { answer: 1 }))).code]).toEqual([
    false,
    "not-found",
  ]);
  await runner.complete(pooled.id, {}, { transition: "no" });
  expect(await settled()).toMatchObject({ ended: true, variables: { w: 42n }, nodes: [{ name: "failed" }] });
});

test("BpmProcessor's commands", async () => {
  const runner = runnerWith();
  await runner.deploy(flow('<state name="a"><transition to="end"/><transition name="no" to="failed"/></state>'));
  const send = async (command, key, more = "") => {
    const properties = `<property name="command" value="${command}Command"/><property name="process-definition-name" value="p"/><property name="key" value="body.k"/>${more}`;
    const vars = '<property name="esbToBpmVars"><mapping esb="none" bpm="counter" default="45"/></property>';
    const config = esbConfig.read(
      `<jbossesb><services><service category="c" name="n"><actions><action name="a" class="BpmProcessor">${properties}${vars}</action></actions></service></services></jbossesb>`,
    );
    const message = new Message();
    message.body.add("k", key);
    const id = (await runner.process(config.services[0].pipeline.actions[0], message)).body.get("jbpmProcessInstId");
    await runner.idle();
    const { nodes, ended, variables } = await runner.instance(id);
    return `${nodes[0].name} ${ended} ${variables.counter}`;
  };
  expect([await send("NewProcessInstance", 1), await send("StartProcessInstance", 2)]).toEqual([
    "start false 45",
    "a false 45",
  ]);
  expect([
    await send("Signal", 2, '<property name="transition-name" value="no"/>'),
    await send("CancelProcessInstance", 1),
  ]).toEqual(["failed true 45", "start true 45"]);
});

describeStores((create) => {
  test("an instance ends on its own version, which stays deployed meanwhile", async () => {
    const { store } = await create();
    const { runner, id, settled } = await started(flow('<state name="a"><transition to="end"/></state>'), { store });
    await settled();
    await runner.deploy(flow('<node name="a"><transition to="failed"/></node>'));
    expect([(await runner.start("p")).version, (await rejectionOf(store.undeploy("p", 1))).code]).toEqual([
      2,
      "wrong-state",
    ]);
    await runner.signal(id);
    expect(await settled()).toMatchObject({ version: 1, nodes: [{ name: "end" }] });
    await store.undeploy("p", 1);
    expect(await runnerWith({ store }).instance(id)).toMatchObject({ ended: true, version: 1 });
  });

  test("after a crash, due timers fire and unanswered calls are sent again with the same id", async () => {
    const { location, store } = await create();
    const branches = `<fork name="f"><transition to="a"/><transition to="w"/></fork><node name="a">${esb("S", OUT)}<transition to="j"/></node>
      <state name="w"><timer duedate="1 hour" transition="t"/><transition name="t" to="j"/></state><join name="j"><transition to="end"/></join>`;
    await store.deploy(
      flow(
        branches.replace('<transition to="a"/><transition to="w"/>', '<transition to="w"/><transition to="a"/>'),
        "f",
      ),
    );
    const crash = '(message) => { console.log(message.header.id); process.kill(process.pid, "SIGKILL"); }';
    const first = await spawnWithStore(
      location,
      `await new (await import("propbind/runner")).Runner({ store, services: { "C/S": ${crash} } }).start("p"); setTimeout(() => {}, 60000);`,
    ).ended;
    const ids = [];
    const services = { "C/S": (message) => ids.push(message.header.id) && message.body.add("out", "done") && message };
    const runner = runnerWith({ store, services, clock: { now: () => Date.now() + 3_600_000 } });
    await runner.idle();
    expect([ids, await runner.instances()]).toMatchObject([
      [first.trim()],
      [{ ended: true, variables: { out: "done" } }],
    ]);
  });

  test("wire XML gives a store and a unit of work, and deploys a process while its context is open", async () => {
    const { location, store } = await create();
    const xml = `<contexts><environment-factory><hibernate-persistence location="${location.replaceAll("&", "&amp;")}"/><process resource="p.xml" undeploy="true"/></environment-factory>
      <environment><persistence-session name="session"/></environment></contexts>`;
    const context = new WireContext(
      storeWireParser().parse(xml, { resources: inMemory({ "p.xml": flow("", "end") }) }),
    );
    const versions = async () => (await store.list()).map(({ version }) => version);
    await context.ready;
    const deploy = (environment) => environment.get("session").deploy(flow("", "end"));
    await expect(
      context.inEnvironment((environment) => deploy(environment).then(() => Promise.reject(new Error("no")))),
    ).rejects.toThrow("no");
    await context.inEnvironment(deploy);
    expect(await versions()).toEqual([1, 3]);
    await context.close();
    expect(await versions()).toEqual([3]);
  });
});

describePostgres("two runners on one database", () => {
  test("finish 1,000 instances while one is killed again and again, and none takes a step twice", {
    timeout: 600_000,
  }, async () => {
    const { location, store } = await newPostgresStore();
    const vars = '<bpmToEsbVars><mapping bpm="out"/></bpmToEsbVars>';
    await store.deploy(
      flow(
        `<node name="a">${esb("S", vars + OUT)}<transition to="b"/></node><node name="b">${esb("S", vars + OUT)}<transition to="end"/></node>`,
      ),
    );
    const starter = new Runner({
      store,
      services: { "C/S": () => new Promise(() => {}) },
      resendAfter: 1000,
      pollEvery: 1e9,
      clock: { now: Date.now },
    });
    for (let batch = 0; batch < 20; batch++)
      await Promise.all(Array.from({ length: 50 }, () => starter.start("p", { variables: { out: 0 } })));
    await starter.close();
    const work = `const services = { "C/S": async (message) => { console.log(); message.body.add("out", message.body.get("out") + 1); return message; } };
      new (await import("propbind/runner")).Runner({ store, services, resendAfter: 1000, pollEvery: 200 }); setInterval(() => {}, 1000);`;
    spawnWithStore(location, work);
    let kills = 0;
    for (; (await store.findInstances({ ended: false })).length > 0; kills++) {
      const { child, spoke, ended } = spawnWithStore(location, work);
      await Promise.race([spoke, new Promise((resolve) => setTimeout(resolve, 1500))]);
      await new Promise((resolve) => setTimeout(resolve, (kills * 37) % 100));
      child.kill("SIGKILL");
      await ended;
    }
    const instances = await runnerWith({ store }).instances();
    expect([instances.length, kills > 1]).toEqual([1000, true]);
    expect(new Set(instances.map((instance) => `${entered(instance)} ${instance.variables.out}`))).toEqual(
      new Set(["a,b,end 2"]),
    );
  });
});

test("propbind run takes an order from XML to shipping", async () => {
  const example = (name) => join(ROOT, "examples", name);
  const args = [
    "run",
    example("order-process.xml"),
    "--services",
    example("order-services.js"),
    "--var-file",
    `orderXml=${example("order.xml")}`,
  ];
  const { status, stdout, stderr } = await propbind(args, "\nfragile\napprove\n");
  expect([status, stdout.match(/(?<=entered +)\S.*/g)]).toEqual([
    0,
    ["Price Order", "Needs Review?", "Review Order", "Ship Order", "Shipped"],
  ]);
  expect(stderr).toContain("total: '142.80'\n  note (required):   It needs a value.");
  expect(await propbind(args.slice(0, 2))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no such service"),
  });
});

describeCorpus("the guide's order processes", () => {
  test.each([1, 2, 3, 4])("orchestration %i runs to its end, unchanged", async (number) => {
    const text = corpusFile(`orders/orchestration${number}/processdefinition.xml`).toString();
    const names = [
      ...text.matchAll(/<esbCategoryName>\s*(.*?)\s*<\/esbCategoryName>\s*<esbServiceName>\s*(.*?)\s*</gs),
    ].map(([, category, name]) => `${category}/${name}`);
    const called = [];
    const serve = (name) => (message) => {
      called.push(name);
      message.body.add(`${message.body.get()}+`).add("customer_firstName", "A").add("customer_lastName", "B");
      return message;
    };
    const types = new TypeRegistry();
    for (const [, name] of text.matchAll(/class="([^"]*MyBPM[^"]*)"/g))
      types.register(
        name,
        class {
          execute() {}
        },
      );
    const { runner, settled } = await started(
      text,
      { types, services: Object.fromEntries(names.map((name) => [name, serve(name)])) },
      { theBody: "" },
    );
    for (const actor of number === 4 ? ["user", "manager"] : [])
      await settled().then(async () => runner.complete((await runner.tasks(actor))[0].id));
    expect([(await settled()).ended, called.toSorted()]).toEqual([true, names.toSorted()]);
  });
});
