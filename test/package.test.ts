import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "./support/corpus.js";

const folder = mkdtempSync(join(tmpdir(), "propbind-package-"));
const [source, user] = [join(folder, "source"), join(folder, "user")];
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const subpaths = Object.keys(exports)
  .filter((path) => exports[path].import)
  .map((path) => `propbind${path.slice(1)}`);
let tarball = "";

// Packing builds, so it is done in a copy, away from the build that other tests are using.
beforeAll(() => {
  for (const name of readdirSync(ROOT).filter((each) => !/^(\.|node_modules|dist)/.test(each)))
    cpSync(join(ROOT, name), join(source, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(source, "node_modules"));
  run(source, "npm", "pack", "--silent");
  tarball = join(
    source,
    readdirSync(source).find((name) => name.endsWith(".tgz")),
  );
  cpSync(join(ROOT, "examples"), user, { recursive: true });
  writeFileSync(join(user, "package.json"), "{}");
  run(user, "npm", "install", "--prefer-offline", "--no-audit", tarball);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("the installed command runs", () => {
  expect(run(user, "npx", "--no", "propbind", "get", "order-process.xml", "name")).toBe("order\n");
});

test("import and require give the same names, and errors of either are PropbindErrors of both", () => {
  const script = `(async () => {
    const names = (module) => Object.keys(module).sort().join();
    for (const path of ${JSON.stringify(subpaths)}) if (names(require(path)) !== names(await import(path))) throw new Error(path);
    try { require("propbind/process").jpdl3.read("<a/>") } catch (error) { console.log(error instanceof (await import("propbind")).PropbindError) }
  })()`;
  expect(run(user, "node", "-e", script)).toBe("true\n");
});

test("the declarations hold no any", () => {
  const dist = join(user, "node_modules/propbind/dist");
  for (const name of readdirSync(dist).filter((each) => each.endsWith(".d.ts"))) {
    const code = readFileSync(join(dist, name), "utf8").replace(/\/\*.*?\*\/|"[^"\n]*"/gs, "");
    expect(code.match(/.*[:<|=(]\s*any\b(?![:?]).*/g), name).toBeNull();
  }
});

test("publint and attw find nothing", () => {
  expect(run(ROOT, "npx", "--no", "--", "publint", "run", tarball, "--strict")).toContain("All good");
  expect(run(ROOT, "npx", "--no", "--", "attw", tarball)).toContain("No problems found");
});
