import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";
import { ROOT } from "../support/corpus.js";

const EXAMPLE = join(ROOT, "examples/order-process.xml");
const ORDER = readFileSync(EXAMPLE, "utf8");
const REVIEW = '..[name="Review Order"]';

test("set changes a node and the transition to it, through a link, with the file's mode", async () => {
  const path = scratch({ "p.xml": ORDER });
  chmodSync(path("p.xml"), 0o640);
  symlinkSync(path("p.xml"), path("link.xml"));
  expect(await propbind(["set", path("link.xml"), `${REVIEW}.name`, "Check Order"])).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
  expect(readFileSync(path("p.xml"), "utf8")).toBe(ORDER.replaceAll("Review Order", "Check Order"));
  expect([statSync(path("p.xml")).mode & 0o777, lstatSync(path("link.xml")).isSymbolicLink()]).toEqual([0o640, true]);
  expect(readdirSync(path())).toEqual(["link.xml", "p.xml"]);
});

test.each([
  [[`${REVIEW}.tasks[0].blocking`, "yes"], 'priority="high"', 'priority="high" blocking="true"'],
  [[`${REVIEW}.tasks[0].priority`, "--unset"], ' priority="high"', ""],
  [[`${REVIEW}.transitions[to="Rejected"].to`, "Shipped"], 'to="Rejected"', 'to="Shipped"'],
  [["nodes[1].action.esbServiceName", "A&B"], ">Pricing<", ">A&amp;B<"],
  [["nodes[-1].$element", "state"], '<end-state name="Rejected"/>', '<state name="Rejected"/>'],
])("set %j", async (args, before, after) => {
  expect((await propbind(["set", "-", ...args], ORDER)).stdout).toBe(ORDER.replace(before, after));
});

test("set -o leaves the input alone", async () => {
  const path = scratch({ "p.xml": ORDER });
  await propbind(["set", path("p.xml"), "name", "x", "-o", path("out.xml")]);
  expect(["p.xml", "out.xml"].map((name) => readFileSync(path(name), "utf8"))).toEqual([
    ORDER,
    ORDER.replace('"order"', '"x"'),
  ]);
});

test.each([
  [[`${REVIEW}.nmae`, "x"], /Did you mean "name"/],
  [[`${REVIEW}.signal`, "soon"], /one of "unsynchronized"/],
  [[`${REVIEW}.name`, "Shipped"], /Not saved: Another element/],
  [[`${REVIEW}.transitions[0].to`, "nowhere"], /Not saved: Nothing has the key/],
  [[`${REVIEW}.tasks`, "x"], /no simple value/],
  [["..to", "x"], /places/],
  [["__proto__.x", "x"], /has no "__proto__"/],
])("set refuses %j", async (args, message) => {
  const path = scratch({ "p.xml": ORDER });
  expect(await propbind(["set", path("p.xml"), ...args])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(readFileSync(path("p.xml"), "utf8")).toBe(ORDER);
});

test("get prints a simple value bare, a reference as its key, and anything else as JSON", async () => {
  const get = async (path) => (await propbind(["get", EXAMPLE, path])).stdout;
  expect([await get("name"), await get("nodes[0].transitions[0].to"), await get("nodes[3].createTasks")]).toEqual([
    "order\n",
    "Price Order\n",
    "true\n",
  ]);
  expect(JSON.parse(await get("nodes[0].transitions"))).toEqual([
    { to: "Price Order", actions: [], exceptionHandlers: [] },
  ]);
});

test("show prints a tree, or JSON", async () => {
  expect((await propbind(["show", EXAMPLE])).stdout).toContain(
    '  nodes[3]: task-node name="Review Order"\n    tasks[0]: task name="Review"',
  );
  expect(JSON.parse((await propbind(["show", EXAMPLE, "--json"])).stdout).nodes[3]).toMatchObject({
    $element: "task-node",
    tasks: [{ swimlane: "sales" }],
  });
});

test("check lists every problem with its place and a frame", async () => {
  const { status, stdout } = await propbind(
    ["check", "-"],
    '<process-definition>\n<state nam="a"><transition to="b"/></state>\n</process-definition>',
  );
  expect(status).toBe(1);
  expect(stdout.match(/^<stdin>:\d+:\d+: \w+/gm)).toEqual([
    "<stdin>:2:1: error",
    "<stdin>:2:8: warning",
    "<stdin>:2:28: error",
  ]);
  expect(stdout).toContain('2 | <state nam="a"><transition to="b"/></state>\n  |        ^');
  expect((await propbind(["check", EXAMPLE])).status).toBe(0);
});

test.each([
  ["", /empty/],
  ['{"name": "x"}', /JSON/],
  [ORDER.slice(0, 500), /ends/],
  ["<process-definition><state></process-definition></state>", /does not match/],
  [Buffer.from('<process-definition name="\xe9"/>', "latin1"), /not valid UTF-8/],
  [`<process-definition>${"<a>".repeat(2000)}`, /--max-depth/],
])("bad input gets exit 1, the cause and the place, and stays as it was (%#)", async (content, cause) => {
  const file = scratch({ "p.xml": content })("p.xml");
  for (const args of [
    ["show", file],
    ["get", file, "name"],
    ["set", file, "name", "x"],
    ["check", file],
  ]) {
    const { status, stderr } = await propbind(args);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/p\.xml:\d+:\d+: error: /)]);
    expect(stderr).toMatch(cause);
  }
  expect(readFileSync(file)).toEqual(Buffer.from(content));
});

test.each([[[]], [["frob"]], [["get", EXAMPLE]], [["get", EXAMPLE, "a["]], [["set", EXAMPLE, "name"]]])(
  "a wrong call exits 2: %j",
  async (args) => {
    expect((await propbind(args)).status).toBe(2);
  },
);

test("a missing file exits 1", async () => {
  expect(await propbind(["show", "absent.xml"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no such file"),
  });
});

test("each command's help has an example", async () => {
  const names = [...(await propbind(["--help"])).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(
    (match) => match[1],
  );
  expect(names).toContain("check");
  for (const name of names) expect((await propbind([name, "--help"])).stdout).toContain(`\n  propbind ${name} `);
});

test("--mapping takes a module", async () => {
  const module =
    'import { x } from "propbind"; export default x.mapper("r", x.object({ n: x.attribute(x.long), t: x.list(x.double, { wrapper: "all" }) }));';
  const mapping = ["--mapping", scratch({ "m.mjs": module }, join(ROOT, ".tmp"))("m.mjs")];
  const xml = '<r n="9007199254740993"><all><t>1.50</t><t>INF</t></all></r>';
  expect(JSON.parse((await propbind(["show", "-", "--json", ...mapping], xml)).stdout)).toEqual({
    n: "9007199254740993",
    t: [1.5, "INF"],
  });
  expect((await propbind(["set", "-", "t[1]", "-2", ...mapping], xml)).stdout).toBe(xml.replace("INF", "-2"));
});
