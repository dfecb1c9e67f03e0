import { readdirSync } from "node:fs";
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

export default defineConfig({
  entry: {
    ...library,
    bin: "src/cli/bin.ts",
    "bpmn-model": "src/process/bpmn/model.generated.ts",
    ...Object.fromEntries(
      ["core", "browser", "process", "node"].map((name) => [`platform-${name}`, `src/platform/${name}.ts`]),
    ),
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
