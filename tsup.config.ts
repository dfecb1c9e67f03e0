import { readdirSync } from "node:fs";
import { defineConfig } from "tsup";

const folders = readdirSync("src", { withFileTypes: true }).filter((entry) => entry.isDirectory());
const library = {
  index: "src/index.ts",
  bpmn: "src/process/bpmn/index.ts",
  ...Object.fromEntries(folders.map(({ name }) => [name, `src/${name}/index.ts`])),
};

export default defineConfig({
  entry: {
    ...library,
    bin: "src/cli/bin.ts",
    "bpmn-model": "src/process/bpmn/model.generated.ts",
    "load-models": "src/process/load-models.ts",
    "load-models-node": "src/node/load-models.ts",
  },
  format: ["esm", "cjs"],
  dts: { entry: library },
  external: [/^#/],
  target: "es2022",
  // Shared chunks give all subpaths one copy of each class.
  splitting: true,
  shims: true,
  plugins: [
    {
      // No module here has side effects, so importing a chunk only for them would slow every start and make bundlers warn.
      name: "no-bare-imports",
      renderChunk: (code) => ({ code: code.replace(/^(import |require\()["']\.\/chunk-\w+\.c?js["']\)?;\n/gm, "") }),
    },
  ],
  clean: true,
  silent: true,
});
