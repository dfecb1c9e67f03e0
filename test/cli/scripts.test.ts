import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";

const POM = "<project>\n  <version>1</version>\n</project>\n";
const read = (file) => readFileSync(file, "utf8");

test("a pattern edits each file, but none in node_modules or .git", async () => {
  const names = ["pom.xml", "a/pom.xml", "node_modules/x/pom.xml", ".git/pom.xml"];
  const path = scratch(Object.fromEntries(names.map((name) => [name, POM])));
  expect((await propbind(["set", path("**/pom.xml"), "version", "2"])).status).toBe(0);
  expect(names.map((name) => read(path(name)).includes(">2<"))).toEqual([true, true, false, false]);
  expect(JSON.parse((await propbind(["get", path("**/pom.xml"), "version", "--json"])).stdout)).toEqual({
    [path("pom.xml")]: "2",
    [path("a/pom.xml")]: "2",
  });
  expect((await propbind(["set", path("*.none"), "version", "2"])).stderr).toContain("No file matches");
});

test("if one file cannot be edited, none is written", async () => {
  const path = scratch({ "a.xml": POM, "b.xml": "<project/>" });
  const { status, stderr } = await propbind(["set", path("*.xml"), "version", "2", "--no-create"]);
  expect([status, read(path("a.xml")), readdirSync(path())]).toEqual([1, POM, ["a.xml", "b.xml"]]);
  expect(stderr).toContain("b.xml: error: Nothing matches version.");
});

test.each([
  [["get", "-", "//i/@n", "--all"], "1\n2\n"],
  [["get", "-", "//i/@n", "--all", "--json"], '[\n  "1",\n  "2"\n]\n'],
  [["get", "-", "i[@n = $n]", "--xml", "--var", "n=2"], "<i n='2'/>\n"],
  [["remove", "-", "none", "--optional"], "<r><i n='1'/><i n='2'/></r>"],
  [["add", "-", ".", "<i/>", "--unless", "i"], "<r><i n='1'/><i n='2'/></r>"],
  [["rename", "-", "i/@n", "m", "--all"], "<r><i m='1'/><i m='2'/></r>"],
  [["set", "-", "i[1]/@n", "--", "-Verbose"], "<r><i n='-Verbose'/><i n='2'/></r>"],
])("%j", async (args, stdout) => {
  expect(await propbind(args, "<r><i n='1'/><i n='2'/></r>")).toEqual({ status: 0, stdout, stderr: "" });
});

test("set says what it has created, and the name that may have been meant", async () => {
  const { stderr } = await propbind(["set", "-", "verison", "2"], POM);
  expect(stderr).toBe('<stdin>: created <verison> in <project>. Did you mean "version"?\n');
});

test("each repair that is saved is reported, and is in the dry run", async () => {
  const { stdout, stderr } = await propbind(
    ["set", "-", "n", "2", "--recover", "--dry-run"],
    "<r>\n<t>R&D</t>\n<a/>\n<b/>\n<c/>\n<n>1</n>\n</r>\n",
  );
  expect(stdout.match(/^\+<.*/gm)).toEqual(["+<t>R&amp;D</t>", "+<n>2</n>"]);
  expect(stderr).toContain("<stdin>:2:5: warning:");
});

test("a dry run of very many edits is a patch that git applies", async () => {
  const text = (value) =>
    `<r>\n${Array.from({ length: 3000 }, (_, i) => (i % 5 > 1 ? "<k/>\n" : `<i id="${i}" n="${value}"/>\n`)).join("")}</r>`;
  const path = scratch({ "<stdin>": text("1") });
  const { stdout } = await propbind(["set", "-", "i/@n", "22", "--all", "--dry-run"], text("1"));
  execFileSync("git", ["apply", "-p0"], { cwd: path(), input: stdout });
  expect(read(path("<stdin>"))).toBe(text("22"));
});

test("check prints JSON, or commands for GitHub", async () => {
  const broken = "<r>\n<a></r>";
  const json = await propbind(["check", "-", "--format", "json"], broken);
  expect([json.status, JSON.parse(json.stdout)]).toMatchObject([1, [{ code: "malformed-xml", line: 2 }]]);
  expect((await propbind(["check", "-", "--format", "github"], broken)).stdout).toMatch(
    /^::error file=<stdin>,line=2,col=\d+,title=malformed-xml::.+\n$/,
  );
});

test("--entry edits one part of any zip, and the other entries keep their bytes", async () => {
  const bytes = (text) => new TextEncoder().encode(text);
  const zip = zipSync({
    mimetype: [bytes("application/vnd.oasis.opendocument.text"), { level: 0 }],
    "content.xml": bytes("<doc><p>Old</p></doc>"),
    "styles.xml": [bytes(`<styles>${"<s/>".repeat(99)}</styles>`), { level: 1 }],
  });
  const path = scratch({ "a.odt": zip });
  expect((await propbind(["set", path("a.odt"), "p", "New text", "--entry", "content.xml"])).status).toBe(0);
  const [before, saved] = [Buffer.from(zip), readFileSync(path("a.odt"))];
  expect(Buffer.from(unzipSync(saved)["content.xml"]).toString()).toBe("<doc><p>New text</p></doc>");
  const around = (all) => [
    all.subarray(0, all.indexOf("PK\x03\x04", 4)),
    all.subarray(all.lastIndexOf("PK\x03\x04"), all.indexOf("PK\x01\x02")),
  ];
  expect(around(saved)).toEqual(around(before));
  expect((await propbind(["get", path("a.odt"), "p", "--entry", "content.xml"])).stdout).toBe("New text\n");
  expect((await propbind(["get", path("a.odt"), "p", "--entry", "contnet.xml"])).stderr).toContain('"content.xml"');
});
