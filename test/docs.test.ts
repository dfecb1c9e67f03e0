import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { scratch } from "./support/cli.js";
import { ROOT } from "./support/corpus.js";
import { typeErrors } from "./support/typescript.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
/** The examples of a release's manual, for the pages that have changed since. They never change. */
const RELEASED = readdirSync(join(ROOT, "test/released/0.1.0")).map((name) => `test/released/0.1.0/${name}`);
const WITH_EXAMPLES = [...PAGES, ...RELEASED];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

function blocksOf(page) {
  return [...read(page).matchAll(/^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$/gms)].map(([, language, title, code]) => ({
    language,
    title,
    code,
  }));
}

/** A page's TypeScript blocks are one program. A line `value; // → expected` is an assertion. */
function programOf(page) {
  const code = blocksOf(page).flatMap(({ language, title, code }) => (language === "ts" && !title ? [code] : []));
  const asserted = code.join("\n").replace(/^( *)(.+); \/\/ → (.+)$/gm, "$1same($2, $3);");
  return `import { deepEqual } from "node:assert/strict";\nconst same = (a: unknown, b: unknown): void => deepEqual(a, b);\n${asserted}`;
}

test.each(WITH_EXAMPLES)("the examples of %s run", (page) => {
  const blocks = blocksOf(page);
  const path = scratch(
    Object.fromEntries(blocks.filter(({ title }) => title).map(({ title, code }) => [title, code])),
    join(ROOT, ".tmp"),
  );
  cpSync(join(ROOT, "examples"), path("examples"), { recursive: true });
  const options = { cwd: path(), encoding: "utf8", stdio: "pipe" };
  writeFileSync(
    path("page.mjs"),
    ts.transpile(programOf(page), { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext }),
  );
  expect(() => execFileSync("node", ["page.mjs"], options)).not.toThrow();
  // In a console block, each "$ command" is followed by what it prints.
  for (const { code } of blocks.filter(({ language }) => language === "console")) {
    for (const [, command, output] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const script = `propbind() { node "${join(ROOT, "dist/bin.js")}" "$@"; }\n{ ${command}; } 2>&1 || true`;
      expect(execFileSync("sh", ["-c", script], options), command).toBe(output);
    }
  }
});

test("the examples are well typed", () => {
  const names = WITH_EXAMPLES.map((page) => `${page.replaceAll("/", "-")}.mts`);
  const path = scratch(
    Object.fromEntries(WITH_EXAMPLES.map((page, index) => [names[index], programOf(page)])),
    join(ROOT, ".tmp"),
  );
  expect(typeErrors(names.map((name) => path(name)))).toEqual([]);
});

test("every link leads to a file, and the README lists every page", () => {
  for (const page of PAGES) {
    const links = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map((match) => match[1]);
    expect(
      links.filter((link) => !existsSync(join(ROOT, dirname(page), link))),
      page,
    ).toEqual([]);
  }
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});

test("every error code is explained", () => {
  const codes = [...read("src/errors/codes.ts").matchAll(/\| "([a-z-]+)"/g)].map((match) => match[1]);
  const explained = [...read("docs/errors.md").matchAll(/^\| `([a-z]+(?:-[a-z]+)*)` \|/gm)].map((match) => match[1]);
  expect(explained.toSorted()).toEqual(codes.toSorted());
});

test("npm start shows the model and the diff of an edit", () => {
  const output = execFileSync("node", ["examples/edit-order.js"], { cwd: ROOT, encoding: "utf8" });
  expect(output).toContain('nodes[3]: task-node name="Review Order"');
  expect(output.match(/^\+ .*/gm)).toEqual([
    "+  <version>2.0</version> <!-- set by the release script -->",
    `+    <transition name="yes" to='Check Order'>`,
    "+  <task-node name='Check Order'>",
  ]);
});
