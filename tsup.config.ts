import { defineConfig } from "tsup";
import { ENTRIES } from "./scripts/entries.js";

// Only the declarations. scripts/build.js makes the JavaScript.
export default defineConfig({
  entry: ENTRIES,
  format: ["esm", "cjs"],
  dts: { only: true },
  external: [/^#/],
  silent: true,
});
