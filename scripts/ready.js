// Makes a fresh clone ready: installs what is missing and, with --build, builds what is out of date.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: ["ignore", process.stderr, process.stderr] });

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}
if (process.argv.includes("--build")) {
  const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
  const sources = ["src", "resources", "scripts"].flatMap(filesIn);
  const newest = Math.max(...[...sources, "package.json"].map(changed));
  if (changed("dist/bin.js") < newest) run("npm run --silent build:js");
}
