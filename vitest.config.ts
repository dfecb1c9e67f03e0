import { defineConfig } from "vitest/config";

const source = (path: string): string => new URL(`./src/${path}`, import.meta.url).pathname;

export default defineConfig({
  resolve: {
    alias: [
      { find: "#libraries", replacement: source("platform/core.ts") },
      { find: "#process-libraries", replacement: source("platform/process.ts") },
      { find: /^propbind$/, replacement: source("index.ts") },
      { find: /^propbind\/(.+)$/, replacement: source("$1/index.ts") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 240_000,
  },
});
