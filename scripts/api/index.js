// Writes the API report and the reference pages from the built declarations. With --check, fails if one is out of date.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { referencePages, undocumented } from "./reference.js";
import { report } from "./report.js";

const files = [
  [".ci/api-report.txt", report()],
  ...Object.entries(referencePages()).map(([name, text]) => [`docs/reference/${name}`, text]),
];
const faults = undocumented().map((name) => `An exported name has no doc comment. ${name}`);

if (process.argv.includes("--check")) {
  for (const [path, text] of files)
    if (!existsSync(path) || readFileSync(path, "utf8") !== text)
      faults.push(`${path} differs from the source. If the change is meant, run "npm run api" and commit the file.`);
} else {
  mkdirSync("docs/reference", { recursive: true });
  for (const [path, text] of files) writeFileSync(path, text);
}

for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
