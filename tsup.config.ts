import { readdirSync } from "node:fs";
import { defineConfig } from "tsup";

const folders = readdirSync("src", { withFileTypes: true }).filter((entry) => entry.isDirectory());
const library = {
  index: "src/index.ts",
  ...Object.fromEntries(folders.map(({ name }) => [name, `src/${name}/index.ts`])),
};

export default defineConfig({
  entry: { ...library, bin: "src/cli/bin.ts" },
  format: ["esm", "cjs"],
  dts: { entry: library },
  target: "es2022",
  // Shared chunks give all subpaths one copy of each class.
  splitting: true,
  shims: true,
  clean: true,
  silent: true,
});
