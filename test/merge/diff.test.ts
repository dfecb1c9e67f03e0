import { diffXml } from "propbind/merge";
import { openXml } from "propbind/plain";
import { expect, test } from "vitest";

const PLAN = `<plan xmlns="urn:plan">
  <!-- first -->
  <task id="pack" owner="a"><note>Soon</note></task>
  <task id="ship"/>
  <stage name="late"/>
</plan>`;

test("formatting is no change", () => {
  const other = `<?xml version="1.0"?>\r\n<p:plan xmlns:p='urn:plan'><!-- first --><p:task owner='a' id='pack'>\r\n<p:note><![CDATA[So]]>&#111;n</p:note></p:task><p:task id="ship"></p:task><p:stage name="late" /></p:plan>`;
  expect(diffXml(PLAN, Buffer.from(`\uFEFF${other}`, "utf16le"))).toEqual([]);
});

const SHIP = '<task id="ship"/>';
test.each([
  ['owner="a"', 'owner="b"', { kind: "attribute", path: '/plan/task[@id="pack"]/@owner', before: "a", after: "b" }],
  [' owner="a"', "", { kind: "attribute", path: '/plan/task[@id="pack"]/@owner', before: "a" }],
  ["Soon", "A &amp; B", { kind: "text", path: '/plan/task[@id="pack"]/note', before: "Soon", after: "A & B" }],
  ["first", "second", { kind: "text", path: "/plan/comment()", before: " first ", after: " second " }],
  [SHIP, `${SHIP}<task id="pay"/>`, { kind: "insert", path: '/plan/task[@id="pay"]', after: '<task id="pay"/>' }],
  [SHIP, "", { kind: "remove", path: '/plan/task[@id="ship"]', before: SHIP }],
  [SHIP, '<job id="ship"/>', { kind: "rename", path: '/plan/job[@id="ship"]', before: "task", after: "job" }],
  [
    `${SHIP}\n  <stage name="late"/>`,
    `<stage name="late">${SHIP}</stage>`,
    { kind: "move", path: '/plan/stage/task[@id="ship"]', before: '/plan/task[@id="ship"]' },
  ],
])("%j to %j is one change, at a path that leads there", (from, to, change) => {
  const after = PLAN.replace(from, to);
  expect(diffXml(PLAN, after)).toEqual([change]);
  expect(openXml("after" in change || change.kind === "move" ? after : PLAN).getAll(change.path)).toHaveLength(1);
});

test("a new version of a namespace is one change", () => {
  expect(diffXml(PLAN, PLAN.replace("urn:plan", "urn:plan:2"))).toEqual([
    { kind: "attribute", path: "/plan/@xmlns", before: "urn:plan", after: "urn:plan:2" },
  ]);
});

test("elements are named by the children that are their keys, and the values of a plist by theirs", () => {
  const pom = (version) => `<r><d><groupId>g</groupId><artifactId>a</artifactId><v>${version}</v></d><d/></r>`;
  expect(diffXml(pom(1), pom(2))[0].path).toBe('/r/d[groupId="g"][artifactId="a"]/v');
  const plist = (size) => `<dict><key>Name</key><s>1</s><key>Size</key><s>${size}</s></dict>`;
  expect(diffXml(plist(1), plist(2))[0].path).toBe('/dict/key[.="Size"]/following-sibling::*[1]');
});

test("white space that is text is a change", () => {
  expect(diffXml("<p><b>un</b> <b>do</b></p>", "<p><b>un</b><b>do</b></p>")).toMatchObject([
    { kind: "text", path: "/p" },
  ]);
  expect(diffXml('<p xml:space="preserve">\n<b/></p>', '<p xml:space="preserve"><b/></p>')).toHaveLength(1);
  expect(diffXml("<p> </p>", "<p/>")).toHaveLength(1);
});
