import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { x } from "propbind";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "./support/corpus.js";
import { brokenLinks } from "./support/manual.js";
import { describeWith } from "./support/needs.js";
import { docsOnHover } from "./support/typescript.js";

const folder = mkdtempSync(join(tmpdir(), "propbind-package-"));
const [source, user] = [join(folder, "source"), join(folder, "user")];
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const subpaths = Object.keys(exports)
  .filter((path) => exports[path].import)
  .map((path) => `propbind${path.slice(1)}`);
let tarball = "";

const { NEWEST_NODE } = process.env;
const TOOLS = ["jest@30", "jest-environment-jsdom@30", "vite@8", "webpack@5"];

/** It uses each part that is loaded lazily or differs by platform. */
const USE = `function use({ x, setCodeGeneration }, { bpmn, gpd, esbConfig, jpdl4, openDocument }) {
  setCodeGeneration("always");
  const notes = x.mapper("a", x.object({ text: x.text(), tags: x.attribute(x.tokens()).default(["new"]) }));
  const bytes = Uint8Array.from('<?xml version="1.0" encoding="windows-1252"?><a>\\x80</a>', (char) => char.charCodeAt(0));
  const document = openDocument('<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" targetNamespace="t"><proces/><process id="p"/></definitions>');
  document.root.rootElements[0].id = "q";
  return [
    notes.write(notes.read(bytes), { declaration: false, indent: "" }),
    document.mapper === bpmn && document.toBytes().includes("q".charCodeAt(0)),
    document.problems[0].message.includes('"process"'),
    bpmn.write(document.root).includes('<process id="q"/>'),
    gpd.read('<!DOCTYPE root-container [<!ENTITY g "G">]><root-container name="&g;"/>').name,
    jpdl4.read('<process name="J"/>').name,
    esbConfig.read('<jbossesb parameterReloadSecs="5"/>').parameterReloadSecs,
    x.object({ count: x.attribute(x.int).default(7) }).create().count,
    x.mapper("e", x.instance(Error, { message: x.text() })).read("<e>E</e>").message,
  ].join();
}`;
const USED = "<a>€</a>,true,true,true,G,J,5,7,E";
const FILES = {
  "use.mjs": `import * as core from "propbind"; import * as formats from "propbind/process"; ${USE} console.log(use(core, formats));`,
  ...Object.fromEntries(
    ["node", "jsdom"].map((environment) => [
      `${environment}.test.js`,
      `/** @jest-environment ${environment} */ ${USE}
      test("propbind", () => expect(use(require("propbind"), require("propbind/process"))).toBe("${USED}"));`,
    ]),
  ),
  "webpack.mjs": `import webpack from "webpack";
    const output = (filename) => ({ path: import.meta.dirname, filename });
    webpack(["web", "node"].map((target) => ({ mode: "production", target, entry: "./use.mjs", output: output(\`webpack-\${target}.cjs\`) })), (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
    });`,
  "vite.mjs": `import { build } from "vite";
    const options = (name) => ({ input: "use.mjs", output: { entryFileNames: name } });
    await build({ build: { outDir: "vite-web", modulePreload: false, rollupOptions: options("use.mjs") } });
    await build({ ssr: { noExternal: true }, build: { ssr: true, minify: true, outDir: "vite-node", rollupOptions: options("use.mjs") } });`,
};

/** What a bundle prints, far from any package that it could still load. */
function outputOf(bundle) {
  const alone = join(folder, `alone${extname(bundle)}`);
  cpSync(join(user, bundle), alone);
  return run(folder, "node", alone).trim();
}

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
  run(user, "npm", "install", "--prefer-offline", "--no-audit", "--ignore-scripts", tarball, ...TOOLS);
  for (const [name, code] of Object.entries(FILES)) writeFileSync(join(user, name), code);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("the installed command runs", () => {
  expect(run(user, "npx", "--no", "propbind", "get", "order-process.xml", "name")).toBe("order\n");
});

test("import and require give the same names, and one copy of the library", () => {
  const script = `(async () => {
    const names = (module) => Object.keys(module).sort().join();
    for (const path of ${JSON.stringify(subpaths)}) if (names(require(path)) !== names(await import(path))) throw new Error(path);
    console.log(require("propbind").x === (await import("propbind")).x);
  })()`;
  expect(run(user, "node", "-e", script)).toBe("true\n");
});

describeWith("another Node.js in NEWEST_NODE", NEWEST_NODE)("the newest Node.js", () => {
  test("runs it", () => {
    expect(Number(run(user, NEWEST_NODE, "-p", "parseInt(process.versions.node)"))).toBeGreaterThan(24);
    expect(run(user, NEWEST_NODE, "use.mjs").trim()).toBe(USED);
  });
});

test("it runs where require cannot load an ES module", () => {
  expect(run(user, "node", "--no-experimental-require-module", "use.mjs").trim()).toBe(USED);
});

test("it runs under Jest, in both environments", () => {
  expect(JSON.parse(run(user, "npx", "--no", "--", "jest", "--json", "--runInBand"))).toMatchObject({
    numPassedTests: 2,
    success: true,
  });
});

test.each(["browser", "node"])("a minified bundle of esbuild for %s runs", (platform) => {
  const outfile = `esbuild-${platform}.js`;
  buildSync({ absWorkingDir: user, entryPoints: ["use.mjs"], bundle: true, minify: true, platform, outfile });
  expect(outputOf(outfile)).toBe(USED);
});

test("a small mapping in a browser bundle stays under 90 kB gzipped", () => {
  const contents = 'import { x } from "propbind"; export default x.mapper("a", x.object({ n: x.attribute(x.int) }));';
  const options = { stdin: { contents, resolveDir: user }, bundle: true, minify: true, format: "esm", write: false };
  expect(gzipSync(buildSync(options).outputFiles[0].contents, { level: 9 }).length).toBeLessThan(90_000);
});

test("the bundles of webpack and of Vite run", () => {
  for (const script of ["webpack.mjs", "vite.mjs"]) run(user, "node", script);
  const bundles = ["webpack-web.cjs", "webpack-node.cjs", "vite-web/use.mjs", "vite-node/use.mjs"];
  expect(bundles.map(outputOf)).toEqual(bundles.map(() => USED));
});

test("a module of mappings compiles with declarations, under the strictest options", () => {
  cpSync(join(ROOT, "test/factory/exported.types.ts"), join(user, "mappings.mts"));
  const flags =
    "--strict --declaration --exactOptionalPropertyTypes --noUncheckedIndexedAccess --skipLibCheck --module nodenext";
  expect(run(user, join(ROOT, "node_modules/.bin/tsc"), ...flags.split(" "), "mappings.mts")).toBe("");
});

test("a part that cannot be loaded is reported as that", () => {
  const script = `require("node:module")._extensions[".cjs"] = (module, file) => {
    if (file.includes("code-pages")) throw new Error("It is gone.");
    require.extensions[".js"](module, file);
  };
  try { require("propbind/xmlio").parseXml(Buffer.from('<?xml version="1.0" encoding="latin1"?><a/>')) } catch (error) { console.log(error.message) }`;
  expect(run(user, "node", "-e", script)).toMatch(/^Cannot load .*code-pages.*It is gone/);
});

test("the declarations hold no any", () => {
  const dist = join(user, "node_modules/propbind/dist");
  for (const name of readdirSync(dist).filter((each) => each.endsWith(".d.ts"))) {
    const code = readFileSync(join(dist, name), "utf8").replace(/\/\*.*?\*\/|"[^"\n]*"/gs, "");
    expect(code.match(/.*[:<|=(]\s*any\b(?![:?]).*/g), name).toBeNull();
  }
});

test("an editor shows an example for each member of x, on any overload", () => {
  const members = Object.keys(x).map((name) => `x.${name}`);
  const expressions = [...members, 'x.list("a", x.int, { min: 1 })'];
  const docs = docsOnHover(user, 'import { x } from "propbind";', expressions);
  expect(members.length).toBeGreaterThan(50);
  expect(expressions.filter((_, index) => !docs[index].includes("// →"))).toEqual([]);
});

test("every link of the installed manual leads to an installed file", () => {
  expect(brokenLinks(join(user, "node_modules/propbind"))).toEqual([]);
});

test("an install brings none of the packages that the build has embedded, and has their licences", () => {
  const notices = readFileSync(join(user, "node_modules/propbind/dist/THIRD-PARTY-NOTICES.txt"), "utf8");
  const { dependencies } = JSON.parse(readFileSync(join(user, "node_modules/propbind/package.json"), "utf8"));
  for (const name of ["@dagrejs/dagre", "@exodus/bytes", "diff", "preact"]) {
    expect(dependencies).not.toHaveProperty([name]);
    expect(notices).toContain(`\n${name} `);
  }
});

test("publint and attw find nothing", () => {
  expect(run(ROOT, "npx", "--no", "--", "publint", "run", tarball, "--strict")).toContain("All good");
  expect(run(ROOT, "npx", "--no", "--", "attw", tarball)).toContain("No problems found");
});
