// Builds the JavaScript of the package. `tsup` adds the declarations.
//
//   dist/*.js, dist/*.cjs   for Node.js: a few files, with what few programs need in files that are loaded on first use
//   dist/bundler/           for bundlers: a file for each module and only static imports, so that unused code is dropped
//   dist/browser/           ready bundles: the editor's page, and the library for a page that has no bundler
import { chmodSync, existsSync, rmSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { build, transform } from "esbuild";
import { rollup } from "rollup";
import { ENTRIES } from "./entries.js";

/** What `src/platform/node.ts` loads on first use. */
const DEFERRED = {
  "bpmn-model": "src/process/bpmn/model.generated.ts",
  compiler: "src/factory/compile/compiler.ts",
  document: "src/factory/document.ts",
};

/** Compiles TypeScript, and gives each "#name" its file. Packages stay outside. */
function typescript(aliases) {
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
      const loader = id.slice(id.lastIndexOf(".") + 1);
      const options = {
        loader,
        format: "esm",
        target: "es2022",
        jsx: "automatic",
        jsxImportSource: "preact",
        sourcefile: id,
      };
      return (await transform(code, options)).code;
    },
  };
}

function compile(input, aliases) {
  return rollup({ input, plugins: [typescript(aliases)], treeshake: { moduleSideEffects: false }, onwarn: fail });
}

function fail(warning) {
  if (!["EMPTY_BUNDLE", "UNUSED_EXTERNAL_IMPORT", "MIXED_EXPORTS"].includes(warning.code))
    throw new Error(warning.message);
}

/** Loading a file costs about as much as parsing 30 kB. So all that these modules need is one file for each. */
const CHUNKS = { core: "src/factory/builder/x.ts", formats: "src/process/open-document.ts" };

function chunkOf(id, { getModuleInfo }) {
  const needs = (start) => {
    const reached = new Set([resolve(start)]);
    // An index only passes names on, and most of them are not needed.
    for (const each of reached)
      for (const next of getModuleInfo(each).importedIds)
        if (!getModuleInfo(next).isExternal && !/(factory|errors|xmlio|iterators)[\\/]index\.ts$/.test(next))
          reached.add(next);
    return reached.has(id);
  };
  return Object.keys(CHUNKS).find((name) => needs(CHUNKS[name]));
}

async function forNode() {
  const platform = "src/platform/node.ts";
  const aliases = { "#libraries": platform, "#process-libraries": platform, "#deferred": platform };
  const bundle = await compile({ ...ENTRIES, ...DEFERRED, bin: "src/cli/bin.ts" }, aliases);
  for (const [format, extension] of [
    ["es", "js"],
    ["cjs", "cjs"],
  ]) {
    await bundle.write({
      dir: "dist",
      format,
      exports: "named",
      interop: "auto",
      esModule: true,
      entryFileNames: `[name].${extension}`,
      chunkFileNames: `chunk-[name]-[hash].${extension}`,
      manualChunks: chunkOf,
      onlyExplicitManualChunks: true,
      hoistTransitiveImports: false,
      generatedCode: "es2015",
    });
  }
}

async function forBundlers() {
  const platforms = ["src/platform/core.ts", "src/platform/browser.ts"];
  const aliases = { "#process-libraries": "src/platform/process.ts", "#deferred": "src/platform/eager.ts" };
  const bundle = await compile([...Object.values(ENTRIES), ...platforms], aliases);
  await bundle.write({
    dir: "dist/bundler",
    preserveModules: true,
    preserveModulesRoot: "src",
    generatedCode: "es2015",
  });
}

function forBrowsers() {
  return build({
    entryPoints: { page: "src/editor/page/main.tsx", propbind: "src/platform/standalone.ts" },
    outdir: "dist/browser",
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: true,
    banner: {
      js: "/*! propbind, with Preact (c) Jason Miller and fastest-levenshtein (c) Kasper Unn Weihe. All under the MIT licence. */",
    },
    alias: { "#libraries": "./src/platform/browser.ts", "#deferred": "./src/platform/eager.ts" },
    ignoreAnnotations: true,
  });
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([forNode(), forBundlers(), forBrowsers()]);
chmodSync("dist/bin.js", 0o755);
