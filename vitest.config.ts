import { defineConfig } from "vitest/config";
import { CONSTANTS } from "./scripts/constants.js";

const source = (path: string): string => new URL(`./src/${path}`, import.meta.url).pathname;

const SAME_ON_BOTH = [
  "test/{docs,layering,package}.test.ts",
  "test/editor/**",
  "test/schema/**",
  "test/factory/{fast-path,inference}.test.ts",
];

export default defineConfig({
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
    // Both paths must pass every test that maps in its own process. The others run programs, which choose for themselves.
    projects: [
      { extends: true, test: { name: "fast", include: ["test/**/*.test.ts"], env: { TEST_PATH: "fast" } } },
      {
        extends: true,
        test: {
          name: "general",
          include: ["test/**/*.test.ts"],
          exclude: SAME_ON_BOTH,
          env: { TEST_PATH: "general" },
        },
      },
    ],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 240_000,
  },
});
