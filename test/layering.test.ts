import { readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/corpus.js";

const ROWS = [
  ["errors"],
  ["xmlio", "iterators"],
  ["factory"],
  ["descriptors", "plain", "schema"],
  ["merge"],
  ["wire", "message", "codegen"],
  ["process"],
  ["runner", "editor"],
  ["node"],
  ["cli"],
];
const SIDEWAYS = ["message → wire"];
const SOURCE = join(ROOT, "src");
const rowOf = (folder) => ROWS.findIndex((row) => row.includes(folder));

const files = readdirSync(SOURCE, { recursive: true })
  // src/platform is no layer: it picks, by the conditions in package.json, what differs in a browser.
  .filter((file) => /\/.*\.tsx?$/.test(file) && !file.startsWith("platform/"))
  .map((file) => ({ file, folder: file.split("/")[0], text: readFileSync(join(SOURCE, file), "utf8") }));
const imports = files.flatMap(({ file, folder, text }) =>
  [...text.matchAll(/^(?:import|export)\b[^;"`]*"([^"]+)";|\bimport\("([^"]+)"\)/gm)].map((match) => ({
    file,
    folder,
    target: match[1] ?? match[2],
  })),
);

test("a folder imports only from the rows above its own", () => {
  const wrong = imports.filter(({ file, folder, target }) => {
    if (!target.startsWith(".")) return false;
    const other = relative(SOURCE, resolve(SOURCE, dirname(file), target)).split("/")[0];
    return other !== folder && !(rowOf(other) < rowOf(folder)) && !SIDEWAYS.includes(`${folder} → ${other}`);
  });
  expect(imports.length).toBeGreaterThan(100);
  expect(files.filter(({ folder }) => rowOf(folder) < 0)).toEqual([]);
  expect(wrong).toEqual([]);
});

const graph = new Map(files.map(({ file }) => [file, []]));
for (const { file, target } of imports) {
  const path = [".ts", ".tsx"]
    .map((ending) => join(dirname(file), target).replace(/\.js$/, ending))
    .find((each) => graph.has(each));
  if (target.startsWith(".") && path) graph.get(file).push(path);
}

/** All files that a file imports, directly or not, types included. */
function reachedFrom(start) {
  const reached = new Set(graph.get(start));
  for (const file of reached) for (const next of graph.get(file)) reached.add(next);
  return [...reached];
}

const FACTORY_ROWS = [
  ["codecs"],
  ["mapping"],
  ["plan"],
  ["read", "write"],
  ["fast"],
  ["save"],
  ["files", "stream", "inspect"],
  ["sets"],
];

/** The row of a file of the factory. Those at its top come last. */
function factoryRowOf(file) {
  const [, folder, inside] = file.split("/");
  return inside ? FACTORY_ROWS.findIndex((row) => row.includes(folder)) : FACTORY_ROWS.length;
}

test("a folder of the factory imports only from the rows above its own", () => {
  const own = [...graph].filter(([file]) => file.startsWith("factory/"));
  const wrong = own.flatMap(([file, targets]) =>
    targets
      // The interfaces `Mapper` and `Document` are types only, and any row may name them.
      .filter((target) => target.startsWith("factory/") && target !== "factory/api.ts")
      .filter((target) => target.split("/")[1] !== file.split("/")[1] && factoryRowOf(file) < FACTORY_ROWS.length)
      .filter((target) => factoryRowOf(target) >= factoryRowOf(file))
      .map((target) => `${file} → ${target}`),
  );
  expect(own.filter(([file]) => factoryRowOf(file) < 0)).toEqual([]);
  expect(wrong).toEqual([]);
});

test("other folders import the factory through index.ts or internal.ts", () => {
  const outside = [...graph].filter(([file]) => !file.startsWith("factory/"));
  const doors = new Set(outside.flatMap(([, targets]) => targets.filter((target) => target.startsWith("factory/"))));
  expect([...doors].sort()).toEqual(["factory/index.ts", "factory/internal.ts"]);
});

test("no files import each other in a circle", () => {
  const files = [...graph.keys()];
  expect(reachedFrom("factory/mapper.ts")).toContain("factory/plan/plan.ts");
  expect(files.filter((file) => reachedFrom(file).includes(file))).toEqual([]);
});

test("all above src/node runs in a browser", () => {
  const portable = ({ folder }) => rowOf(folder) < rowOf("node");
  expect(
    imports.filter(portable).filter(({ target }) => target.startsWith("node:") || builtinModules.includes(target)),
  ).toEqual([]);
  const usesGlobals = files
    .filter(portable)
    .filter(({ text }) => /\bBuffer\.|\bprocess\.(env|cwd|argv|exit)/.test(text));
  expect(usesGlobals.map(({ file }) => file)).toEqual([]);
});

test("code is made from text in one place", () => {
  expect(files.filter(({ text }) => /\beval\(|new Function\(/.test(text)).map(({ file }) => file)).toEqual([
    "factory/fast/generation.ts",
  ]);
});
