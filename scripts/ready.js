// Makes a fresh clone ready: installs what is missing and, with --build, builds what is out of date.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: ["ignore", process.stderr, process.stderr] });

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}
if (process.argv.includes("--build")) {
  const sources = readdirSync("src", { recursive: true }).map((name) => `src/${name}`);
  const newest = Math.max(...[...sources, "package.json", "scripts/build.js", "scripts/lazy-modules.js"].map(changed));
  if (changed("dist/bin.js") < newest) run("npm run --silent build:js");
}
