import { defineConfig } from "vitest/config";
import { CONSTANTS } from "./scripts/constants.js";

const source = (path: string): string => new URL(`./src/${path}`, import.meta.url).pathname;

const SAME_ON_BOTH = [
  "test/{docs,layering,package}.test.ts",
  "test/editor/**",
  "test/schema/**",
  "test/factory/{fast-path,inference}.test.ts",
];

/** These start programs, browsers or the compiler, or take seconds for another reason. One such test has the tag "slow". */
const SLOW = [
  "test/{docs,package,fuzz}.test.ts",
  "test/{editor,node,codegen}/**",
  "test/schema/fuzz-schemas.test.ts",
  "test/factory/{fast-path,inference,random-edits,streams}.test.ts",
  "test/descriptors/json-schema.test.ts",
  "test/merge/properties.test.ts",
  "test/process/random-sheet-edits.test.ts",
  "test/runner/runner.test.ts",
];

const ALL = ["test/**/*.test.ts"];

// Both paths must pass every test that maps in its own process. The others run programs, which choose for themselves.
const FULL = [
  { name: "fast", include: ALL, env: { TEST_PATH: "fast" } },
  { name: "general", include: ALL, exclude: SAME_ON_BOTH, env: { TEST_PATH: "general" } },
];

// For use while editing: one path, few runs of each property, and the source is loaded once and not for each file.
const QUICK = [
  {
    name: "quick",
    include: ALL,
    exclude: SLOW,
    isolate: false,
    env: { TEST_PATH: "fast", TEST_TIER: "quick", RUNS: "10" },
  },
];

export default defineConfig(({ mode }) => ({
  define: CONSTANTS,
  resolve: {
    alias: [
      { find: "#code-pages", replacement: source("platform/code-pages.ts") },
      { find: "#recovery", replacement: source("xmlio/recover/recover.ts") },
      { find: /^propbind$/, replacement: source("index.ts") },
      { find: /^propbind\/(.+)$/, replacement: source("$1/index.ts") },
    ],
  },
  test: {
    projects: (mode === "quick" ? QUICK : FULL).map((test) => ({ extends: true, test })),
    tags: [{ name: "slow", skip: mode === "quick" }],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 240_000,
  },
}));
