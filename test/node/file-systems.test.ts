import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { linkSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { rename } from "node:fs/promises";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { runCommand } from "propbind/cli";
import { saveFile, unpackArchive } from "propbind/node";
import { openXml } from "propbind/plain";
import { expect, onTestFinished, test, vi } from "vitest";
import { whileLocked } from "../../src/node/lock.js";
import { propbind, scratch } from "../support/cli.js";
import { ROOT } from "../support/corpus.js";

vi.mock("node:fs/promises", async (original) => {
  const real = await original();
  return { ...real, rename: vi.fn(real.rename) };
});

const BIN = join(ROOT, "dist/bin.js");
const LARGE = `<a>\n${"  <b>text</b>\n".repeat(20_000)}</a>\n`;
const shell = (script, path) =>
  spawnSync("sh", ["-c", `propbind() { node "${BIN}" "$@"; }\n${script}`], { cwd: path(), encoding: "utf8" });
const failOnce = (code) => vi.mocked(rename).mockRejectedValueOnce(Object.assign(new Error(code), { code }));

test("several commands that edit one file at once all keep their edits, and leave nothing beside it", async () => {
  const path = scratch({ "a.xml": LARGE });
  const names = ["c", "d", "e", "f", "g"];
  const statuses = await Promise.all(
    names.map(async (name) => (await once(spawn("node", [BIN, "add", path("a.xml"), ".", `<${name}/>`]), "exit"))[0]),
  );
  const text = readFileSync(path("a.xml"), "utf8");
  expect([statuses, names.filter((name) => text.includes(`<${name}/>`)), readdirSync(path())]).toEqual([
    names.map(() => 0),
    names,
    ["a.xml"],
  ]);
});

test("a lock keeps others out while its process runs, and not after that is killed", async () => {
  const path = scratch({ "a.xml": "<a/>" });
  const own = await whileLocked([path()], async () => readdirSync(path()).find((name) => name.endsWith(".lock")));
  const holder = spawn("sleep", ["60"]);
  onTestFinished(() => holder.kill());
  linkSync(path("a.xml"), path(own.replace(`-${process.pid}-`, `-${holder.pid}-`)));
  const editing = propbind(["set", path("a.xml"), "@b", "1"]);
  await expect.poll(() => readdirSync(path()).some((name) => name.endsWith(".tmp"))).toBe(true);
  expect(readFileSync(path("a.xml"), "utf8")).toBe("<a/>");
  holder.kill("SIGKILL");
  expect([(await editing).status, readFileSync(path("a.xml"), "utf8"), readdirSync(path())]).toEqual([
    0,
    '<a b="1"/>',
    ["a.xml"],
  ]);
});

test.each([
  ["propbind get a.xml b --all > /dev/full", 1, /^<stdout>.*The disk is full/],
  ["ulimit -f 8; propbind set a.xml b[1] x -o - > out.xml", 1, /^<stdout>.*too large/],
  ["{ propbind get a.xml b --all; echo $? >&2; } | head -c 1 > /dev/null", 0, /^0\n$/],
  ["{ propbind get a.xml nothing 2>&1; echo $? >&2; } | true", 0, /^1\n$/],
])("output that is cut short fails, and a closed pipe is quiet: %s", (script, status, stderr) => {
  expect(shell(script, scratch({ "a.xml": LARGE }))).toMatchObject({ status, stderr: expect.stringMatching(stderr) });
});

test.each(["/dev/stdout", "/dev/fd/1", "/dev/fd/3", "link"])("-o %s writes on where the stream is", (output) => {
  const path = scratch({ "a.xml": "<a>1</a>\n" });
  const script = `ln -s /dev/stdout link; { echo before; propbind set a.xml /a 2 -o ${output} 3>&1; echo after; } > log; cat log`;
  expect(shell(script, path).stdout).toBe("before\n<a>2</a>\nafter\n");
});

test("a file that cannot be renamed over names the way out, which also keeps its hard links", async () => {
  const path = scratch({ "a.xml": "<a>long</a>" });
  linkSync(path("a.xml"), path("twin.xml"));
  failOnce("EBUSY");
  expect(await propbind(["set", path("a.xml"), "/a", "x"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--in-place"),
  });
  await propbind(["set", path("a.xml"), "/a", "x", "--in-place"]);
  expect(readFileSync(path("twin.xml"), "utf8")).toBe("<a>x</a>");
  await saveFile(path("a.xml"), openXml("<a>longer</a>"), { inPlace: true });
  expect([readFileSync(path("twin.xml"), "utf8"), readdirSync(path())]).toEqual([
    "<a>longer</a>",
    ["a.xml", "twin.xml"],
  ]);
});

test("a full disk leaves a file that is written in place as it was", () => {
  const path = scratch({ "a.xml": "<a>1</a>" });
  expect(shell(`ulimit -f 1; propbind set a.xml /a ${"x".repeat(5000)} --in-place`, path).status).toBe(1);
  expect(readFileSync(path("a.xml"), "utf8")).toBe("<a>1</a>");
});

test("on Windows, a rename is tried again while another program holds the file", async () => {
  const path = scratch({ "a.xml": "<a/>" });
  const platform = vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  onTestFinished(() => platform.mockRestore());
  for (const code of ["EPERM", "EBUSY", "EACCES"]) failOnce(code);
  await saveFile(path("a.xml"), openXml("<b/>"));
  expect(readFileSync(path("a.xml"), "utf8")).toBe("<b/>");
});

test("saveFile stores text in the encoding that it declares, and bytes as they are, and refuses a bare model", async () => {
  const file = scratch()("a.xml");
  const declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>';
  await saveFile(file, "<a>é</a>");
  expect(readFileSync(file, "utf8")).toBe("<a>é</a>");
  await saveFile(file, `${declaration}<a>é</a>`);
  expect(readFileSync(file, "latin1")).toBe(`${declaration}<a>é</a>`);
  await saveFile(file, Uint8Array.of(60, 98, 47, 62));
  await expect(saveFile(file, { name: "a" })).rejects.toMatchObject({ code: "invalid-argument" });
  expect(readFileSync(file, "utf8")).toBe("<b/>");
});

test("unpacking fills an empty folder, and leaves it empty where that fails", async () => {
  const path = scratch();
  mkdirSync(path("out"));
  const { ino } = statSync(path("out"));
  const zip = zipSync({ "a.txt": strToU8("a"), "b/c.txt": strToU8("c") });
  failOnce("ENOSPC");
  await expect(unpackArchive(zip, path("out"))).rejects.toMatchObject({ code: "file-error" });
  await unpackArchive(zip, path("out"));
  expect([statSync(path("out")).ino, readdirSync(path("out"))]).toEqual([ino, ["a.txt", "b"]]);
});

test("a dry run shows control characters to no terminal, and is exact for a pipe", async () => {
  const path = scratch({ "a.xml": "<a>\r\n<b>\u009b</b><c/>\r\n</a>" });
  const diffs = [];
  for (const isTTY of [true, false])
    await runCommand(["set", path("a.xml"), "c", "1", "--dry-run"], {
      stdout: { isTTY, write: (text) => diffs.push(text) },
      stderr: { write() {} },
    });
  expect(diffs.map((diff) => [diff.includes("\u009b"), diff.includes("\r"), diff.split("\uFFFD").length - 1])).toEqual([
    [false, false, 2],
    [true, true, 0],
  ]);
});

test("a CommonJS module can be the mapping, with propbind installed nowhere near it", () => {
  const path = scratch({
    "c.xml": '<c n="7"/>',
    "m.cjs": 'const { x } = require("propbind"); module.exports = x.mapper("c", x.object({ n: x.attribute(x.int) }));',
  });
  expect(shell("propbind get c.xml n -m m.cjs", path).stdout).toBe("7\n");
});

test("the ready bundles come with the licences of what they hold", () => {
  const notices = readFileSync(join(ROOT, "dist/browser/THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const name of ["preact", "didi", "saxen", "jsep"])
    expect(notices).toContain(readFileSync(join(ROOT, "node_modules", name, "LICENSE"), "utf8").trim());
});
