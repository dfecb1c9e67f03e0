import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PropertySheet } from "propbind";
import { bpmn } from "propbind/process";
import { expect, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";
import { ROOT } from "../support/corpus.js";

async function merged(base, ours, theirs, ...flags) {
  const path = scratch({ base, ours, theirs, "r.xsd": SCHEMA });
  const args = flags.map((flag) => (flag === "r.xsd" ? path(flag) : flag));
  return {
    ...(await propbind(["merge", path("base"), path("ours"), path("theirs"), ...args])),
    bytes: readFileSync(path("ours")),
  };
}

const SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><choice minOccurs="0">
  <element name="a"/><element name="b"/></choice></complexType></element></schema>`;

test.each([
  ["utf16le", (body) => `\uFEFF${body}`, "€"],
  ["latin1", (body) => `<?xml version="1.0" encoding="ISO-8859-1"?>\r\n${body}`, "&#8364;"],
])("the result has our encoding, %s, and our line ends", async (encoding, wrap, euro) => {
  const ours = Buffer.from(wrap('<r a="ä">\r\n</r>'), encoding);
  const wanted = Buffer.from(wrap(`<r a="ä" b="${euro}">\r\n</r>`), encoding);
  expect(await merged("<r>\n</r>", ours, '<r b="€">\n</r>')).toMatchObject({ status: 0, bytes: wanted });
  expect(await merged(ours, ours, '<r a="ä" b="€">\n</r>')).toMatchObject({ status: 0, bytes: wanted });
});

test("malformed input is said to be, and is merged by lines", async () => {
  const text = (first, last) => Buffer.from(`<r>\n${first}\n\xff&\n${last}\n</r>\n`, "latin1");
  const result = await merged(text(1, 1), text(2, 1), text(1, 2));
  expect(result).toMatchObject({ status: 0, bytes: text(2, 2), stderr: expect.stringContaining("merged by lines") });
  const conflict = await merged(text(1, 1), text(2, 1), text(3, 1), "--marker-size", "3");
  expect(conflict).toMatchObject({ status: 1, bytes: text("<<< ours\n2\n===\n3\n>>> theirs", 1) });
});

test("with a schema, a result that only the two sides together make invalid is a conflict", async () => {
  const versions = ["<r/>", "<r><a/></r>", "<r><b/></r>"];
  expect((await merged(...versions)).status).toBe(0);
  expect(await merged(...versions, "--schema", "r.xsd")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Together"),
  });
});

test("diff prints JSON, and names the file that is malformed", async () => {
  const path = scratch({ a: '<r n="1"/>', b: '<r n="2"/>', c: "<r>" });
  const { status, stdout } = await propbind(["diff", path("a"), path("b"), "--json"]);
  expect([status, JSON.parse(stdout)]).toEqual([1, [{ kind: "attribute", path: "/r/@n", before: "1", after: "2" }]]);
  expect((await propbind(["diff", path("a"), path("c")])).stderr).toContain(`${path("c")}:1:4: error`);
});

const PROCESS = `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" targetNamespace="urn:shop">
  <process id="order">
    <task id="pack" name="Pack"/>
    <task id="ship" name="Ship"/>
  </process>
</definitions>
`;

/** A repository that is set up by the manual's own lines, with one commit of a process. */
function repository() {
  const manual = readFileSync(join(ROOT, "docs/merging.md"), "utf8");
  const blockNamed = (title) => manual.split(`title="${title}"\n`)[1].split("```")[0];
  const path = scratch({ "work/.gitattributes": blockNamed(".gitattributes"), "work/order.bpmn": PROCESS });
  writeFileSync(path("propbind"), `#!/bin/sh\nexec node "${join(ROOT, "dist/bin.js")}" "$@"\n`, { mode: 0o755 });
  const env = { PATH: `${path()}:${process.env.PATH}`, HOME: path(), GIT_CONFIG_NOSYSTEM: "1" };
  const sh = (script) => spawnSync("sh", ["-ec", script], { cwd: path("work"), env, encoding: "utf8" });
  const setUp = `git init -qb main; git config user.name test; git config user.email test@example.org\n${blockNamed("set-up.sh")}`;
  expect(sh(`${setUp}\ngit add .; git commit -qm base; git tag base`).status).toBe(0);
  const branch = (name, edits, text = PROCESS) => {
    sh(`git checkout -qB ${name} base`);
    const document = bpmn.open(text);
    expect(new PropertySheet(document).apply(edits).ok).toBe(true);
    writeFileSync(path("work/order.bpmn"), document.toBytes());
    sh(`git commit -qam ${name}`);
  };
  return { sh, branch, read: () => readFileSync(path("work/order.bpmn"), "utf8") };
}

const NODES = "rootElements[0].flowElements";
const named = (index, text) => ({ op: "set", path: `${NODES}[${index}].name`, text });

test.each(["merge", "rebase"])(
  "git can %s two branches in each of which a task was added",
  { tags: "slow" },
  (command) => {
    const { sh, branch, read } = repository();
    branch("one", [named(0, "Wrap"), { op: "add", path: NODES, type: "task" }, named(2, "Bill")]);
    branch("two", [named(1, "Send"), { op: "add", path: NODES, type: "task" }, named(2, "Thank")]);
    expect(sh(`git ${command} one`).status).toBe(0);
    const document = bpmn.open(read());
    expect(document.problems).toEqual([]);
    expect(document.root.rootElements[0].flowElements.map(({ name }) => name).sort()).toEqual([
      "Bill",
      "Send",
      "Thank",
      "Wrap",
    ]);
    expect(sh("git diff base").stdout).toContain(
      '~ /definitions/process[@id="order"]/task[@id="pack"]/@name: "Pack" → "Wrap"',
    );
  },
);

test("git stops where one side has deleted a task, and the other has drawn a flow to it", { tags: "slow" }, () => {
  const { sh, branch } = repository();
  branch("one", [{ op: "remove", path: `${NODES}[1]` }]);
  branch(
    "two",
    [],
    PROCESS.replace("</process>", '<sequenceFlow id="f" sourceRef="pack" targetRef="ship"/></process>'),
  );
  const { status, stdout, stderr } = sh("git merge one");
  expect([status, stdout]).toEqual([1, expect.stringContaining("CONFLICT")]);
  expect(stderr).toMatch(/^order.bpmn: conflict: .*Nothing has the key "ship"/m);
});
