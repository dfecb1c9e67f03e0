import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as propbind from "propbind";
import ts from "typescript";
import { expect, test } from "vitest";
import { scratch } from "./support/cli.js";
import { ROOT } from "./support/corpus.js";
import { brokenLinks, pagesIn } from "./support/manual.js";
import { typeErrors } from "./support/typescript.js";

/** The reference repeats the examples of the doc comments, which are run from the source. */
const PAGES = pagesIn(ROOT).filter((page) => !page.startsWith("docs/reference/"));
/** The examples of each release's manual. They never change. */
const RELEASED = readdirSync(join(ROOT, "test/released"), { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `test/released/${name}`);
const read = (page) => readFileSync(join(ROOT, page), "utf8");
const COMMENTED = readdirSync(join(ROOT, "src"), { recursive: true })
  .map((name) => `src/${name}`)
  .filter((file) => file.endsWith(".ts") && read(file).includes(" * ```ts"));
/** Of the pages that have the same examples, one. */
const WITH_EXAMPLES = [
  ...new Map([...RELEASED, ...PAGES, ...COMMENTED].map((page) => [JSON.stringify(blocksOf(page)), page])).values(),
];

function blocksOf(page) {
  const text = page.endsWith(".ts") ? read(page).replace(/^ *\* ?/gm, "") : read(page);
  return [...text.matchAll(/^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$/gms)].map(([, language, title, code]) => ({
    language,
    title,
    code,
  }));
}

/** The examples of doc comments as one program. Each has a scope of its own, and needs no import for the names of "propbind". */
function withOwnScopes(examples) {
  const imports = examples.flatMap((code) => code.match(/^import .*\n/gm) ?? []);
  const blocks = examples.map((code) => `{\n${code.replace(/^import .*\n/gm, "")}}`);
  return [`import { ${Object.keys(propbind).join(", ")} } from "propbind";`, ...new Set(imports), ...blocks];
}

/** A page's TypeScript blocks are one program. A line `value; // → expected` is an assertion. */
function programOf(page) {
  const examples = blocksOf(page).flatMap(({ language, title, code }) => (language === "ts" && !title ? [code] : []));
  const code = page.endsWith(".ts") ? withOwnScopes(examples) : examples;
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

test("every link leads to a file and a heading, and the README lists every page", () => {
  expect(brokenLinks(ROOT)).toEqual([]);
  expect(PAGES.filter((page) => page !== "README.md" && !read("README.md").includes(`(${page})`))).toEqual([]);
});

test("every error code is explained", () => {
  const codes = [...read("src/errors/codes.ts").matchAll(/\| "([a-z-]+)"/g)].map((match) => match[1]);
  const explained = [...read("docs/errors.md").matchAll(/^\| `([a-z]+(?:-[a-z]+)*)` \|/gm)].map((match) => match[1]);
  expect(explained.toSorted()).toEqual(codes.toSorted());
});

test("npm start takes one model through every part", () => {
  const { scripts } = JSON.parse(read("package.json"));
  expect(scripts.start).toContain("node examples/shop/main.js");
  expect(execFileSync("node", ["examples/shop/main.js"], { cwd: ROOT, encoding: "utf8" })).toBe(
    `Loaded rye of Corner bakery, at products[0].

Its sheet, with labels from its superclass and its interface:
  Article number: rye
  Weight in grams: 750
  Price in euros: 4.50

The same under the custom set "till", after an edit:
  Article number: rye (read-only)
  Price in euros: 4.80

Keys: name, products
Values: Corner bakery, rye, 4.80, Corner bakery, 750, jam, 3.20, Corner bakery
Two levels down: Corner bakery, sku, price, catalogue, grams, sku, price, catalogue

Through a message: a Bread at 4.80.

The saved archive differs in one line:
- <price>4.50</price> <!-- flour is dearer from May -->
+ <price>4.80</price> <!-- flour is dearer from May -->
`,
  );
});
