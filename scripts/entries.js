import { readFileSync } from "node:fs";
import { basename } from "node:path";

const { exports } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

/**
 * The source of each entry point, by the name of its file in dist. `exports` in package.json is the one list of them:
 * `"node": "./dist/plain.js", "module": "./dist/bundler/plain/index.js"` is built from `src/plain/index.ts`.
 */
export const ENTRIES = Object.fromEntries(
  Object.values(exports)
    .flatMap((conditions) => conditions.import ?? [])
    .map(({ node, module }) => [basename(node, ".js"), module.replace(/^\.\/dist\/bundler(.*)\.js$/, "src$1.ts")]),
);
