// Builds the JavaScript of the package. `tsup` adds the declarations.
//
//   dist/*.cjs      for Node.js: a few files, with what few programs need in files that are loaded on first use
//   dist/*.js       the same modules under `import`, so that a program that uses both ways has one copy of the library
//   dist/bundler/   for bundlers: a file for each module and only static imports, so that unused code is dropped
//   dist/browser/   ready bundles: the editor's page, and the library for a page that has no bundler
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { build, transform } from "esbuild";
import { rollup } from "rollup";
import { CONSTANTS } from "./constants.js";
import { withDirectImports } from "./direct-imports.js";
import { embeddedFiles, embeddedPackages } from "./embedded-packages.js";
import { ENTRIES } from "./entries.js";
import { lazyModules } from "./lazy-modules.js";
import { noticesFor } from "./notices.js";

// The two modules that differ by platform. A user's bundler chooses between them by "imports" in package.json.
const ON_SERVERS = { "#code-pages": "./src/platform/code-pages.ts", "#recovery": "./src/xmlio/recover/recover.ts" };
const IN_BROWSERS = {
  "#code-pages": "./src/platform/browser-code-pages.ts",
  "#recovery": "./src/platform/browser-recovery.ts",
};

/** Compiles TypeScript, and gives each name in `aliases` its file. Other packages stay outside. */
function typescript(aliases = {}) {
  return {
    name: "typescript",
    resolveId(source, importer) {
      if (source in aliases) return resolve(aliases[source]);
      if (!importer) return resolve(source);
      if (!source.startsWith(".")) return { id: source, external: true };
      const path = resolve(dirname(importer), source);
      return [path.replace(/\.js$/, ".ts"), path.replace(/\.js$/, ".tsx"), path].find(existsSync);
    },
    async transform(code, id) {
      if (id.startsWith("\0")) return null;
      const loader = id.slice(id.lastIndexOf(".") + 1);
      const options = {
        loader,
        format: "esm",
        target: "es2022",
        jsx: "automatic",
        jsxImportSource: "preact",
        sourcefile: id,
        define: Object.keys(CONSTANTS).some((name) => code.includes(name)) ? CONSTANTS : {},
      };
      return transform(withDirectImports(code), { ...options, sourcemap: true }).then(({ code, map }) => ({
        code,
        map,
      }));
    },
  };
}

/** The maps point into `src`, which the package ships. Node.js uses them with --enable-source-maps. */
const SOURCE_MAPS = { sourcemap: true, sourcemapExcludeSources: true };

function compile(input, plugins) {
  return rollup({ input, plugins, treeshake: { moduleSideEffects: false }, onwarn: fail });
}

function fail(warning) {
  if (!["EMPTY_BUNDLE", "UNUSED_EXTERNAL_IMPORT", "MIXED_EXPORTS"].includes(warning.code))
    throw new Error(warning.message);
}

/** Loading a file costs about as much as parsing 30 kB. So all that these modules need is one file for each. */
const CHUNKS = { core: "src/factory/x.ts", formats: "src/process/index.ts", bpmn: "src/process/bpmn/mapping.ts" };

function chunkOf(id, { getModuleInfo }) {
  const needs = (start) => {
    const reached = new Set([resolve(start)]);
    // An entry is loaded lazily, or else is an index, which passes on many names that are not needed.
    for (const each of reached)
      for (const next of getModuleInfo(each).importedIds)
        if (!getModuleInfo(next).isExternal && !getModuleInfo(next).isEntry) reached.add(next);
    return reached.has(id);
  };
  return Object.keys(CHUNKS).find((name) => needs(CHUNKS[name]));
}

/** Rollup's own stand-in for `import.meta.url` asks `document` first, which a test environment may have. */
const ownUrl = { name: "own-url", resolveImportMeta: () => 'require("node:url").pathToFileURL(__filename).href' };

/** Importing a CommonJS file would make Node.js scan it for its names, which takes longer than loading it. */
function importable({ name, exports }) {
  const lines = [
    ...(name === "bin" ? ["#!/usr/bin/env node"] : []),
    'import { createRequire } from "node:module";',
    `const loaded = createRequire(import.meta.url)("./${name}.cjs");`,
    ...exports.map((each) => `export ${each === "default" ? "default" : `const ${each} =`} loaded.${each};`),
  ];
  return `${lines.join("\n")}\n`;
}

async function forNode() {
  const entries = { ...ENTRIES, bin: "src/cli/bin.ts" };
  const plugins = [lazyModules(), embeddedPackages(), typescript(ON_SERVERS), ownUrl];
  const bundle = await compile(entries, plugins);
  const { output } = await bundle.write({
    dir: "dist",
    format: "cjs",
    exports: "named",
    interop: "auto",
    esModule: true,
    externalLiveBindings: false,
    entryFileNames: "[name].cjs",
    chunkFileNames: "chunk-[name]-[hash].cjs",
    manualChunks: chunkOf,
    onlyExplicitManualChunks: true,
    hoistTransitiveImports: false,
    ...SOURCE_MAPS,
    generatedCode: "es2015",
  });
  for (const chunk of output)
    if (chunk.isEntry && chunk.name in entries) writeFileSync(`dist/${chunk.name}.js`, importable(chunk));
}

async function forBundlers() {
  const platforms = [...Object.values(ON_SERVERS), ...Object.values(IN_BROWSERS)];
  const bundle = await compile([...Object.values(ENTRIES), ...platforms], [embeddedPackages(), typescript()]);
  await bundle.write({
    dir: "dist/bundler",
    preserveModules: true,
    preserveModulesRoot: "src",
    ...SOURCE_MAPS,
    generatedCode: "es2015",
  });
}

const NOTICES = "THIRD-PARTY-NOTICES.txt";

function bundleForBrowsers(entryPoints, notice) {
  return build({
    entryPoints,
    outdir: "dist/browser",
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: true,
    banner: {
      js: `/*! ${notice}\nThe licences of what it bundles are in ${NOTICES}. Keep that with every copy. */`,
      css: `/*! With styles of diagram-js, whose licence is in ${NOTICES}. */`,
    },
    alias: IN_BROWSERS,
    define: CONSTANTS,
    ignoreAnnotations: true,
    metafile: true,
  });
}

async function forBrowsers() {
  const own = {
    page: "src/editor/page/main.tsx",
    propbind: "src/platform/standalone.ts",
    "propbind-process": "src/platform/standalone-process.ts",
  };
  const results = await Promise.all([
    bundleForBrowsers(own, "propbind, under the MIT licence."),
    bundleForBrowsers(
      { "bpmn-viewer": "src/editor/page/bpmn-viewer.ts" },
      `bpmn-js, with the libraries that it uses.\n\n${readFileSync("node_modules/bpmn-js/LICENSE", "utf8")}`,
    ),
  ]);
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeFileSync(`dist/browser/${NOTICES}`, noticesFor(inputs));
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([forNode(), forBundlers(), forBrowsers()]);
writeFileSync(`dist/${NOTICES}`, noticesFor([...embeddedFiles]));
chmodSync("dist/bin.js", 0o755);
