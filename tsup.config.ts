import { readdirSync, rmSync } from "node:fs";
import { defineConfig } from "tsup";

const folders = readdirSync("src", { withFileTypes: true }).filter(
  (entry) => entry.isDirectory() && entry.name !== "platform",
);
const library = {
  index: "src/index.ts",
  recover: "src/platform/recover.ts",
  bpmn: "src/process/bpmn/index.ts",
  ...Object.fromEntries(folders.map(({ name }) => [name, `src/${name}/index.ts`])),
};
const platforms = Object.fromEntries(
  ["core", "browser", "process", "node"].map((name) => [`platform-${name}`, `src/platform/${name}.ts`]),
);

// The two builds run side by side, so neither may clean.
rmSync("dist", { recursive: true, force: true });

export default defineConfig([
  {
    entry: { ...library, ...platforms, bin: "src/cli/bin.ts", "bpmn-model": "src/process/bpmn/model.generated.ts" },
    format: ["esm", "cjs"],
    dts: { entry: library },
    external: [/^#/],
    target: "es2022",
    // Shared chunks give all subpaths one copy of each class.
    splitting: true,
    shims: true,
    silent: true,
    plugins: [
      {
        // No chunk has side effects, so importing one only for them would slow every start and make bundlers warn.
        name: "no-bare-imports",
        renderChunk: (code) => ({ code: code.replace(/^(import |require\()["']\.\/chunk-\w+\.c?js["']\)?;\n/gm, "") }),
      },
    ],
  },
  {
    entry: { page: "src/editor/page/main.tsx", propbind: "src/platform/standalone.ts" },
    outDir: "dist/browser",
    format: "esm",
    platform: "browser",
    target: "es2022",
    noExternal: [/./],
    splitting: false,
    minify: true,
    silent: true,
    banner: {
      js: "/*! propbind, with Preact (c) Jason Miller and fastest-levenshtein (c) Kasper Unn Weihe. All under the MIT licence. */",
    },
    esbuildOptions(options) {
      options.alias = { "#libraries": "./src/platform/browser.ts" };
      options.ignoreAnnotations = true;
    },
  },
]);
