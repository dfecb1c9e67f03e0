import { readdirSync } from "node:fs";

const folders = readdirSync("src", { withFileTypes: true }).filter(
  (each) => each.isDirectory() && each.name !== "platform",
);

/** The package's subpaths, by the names of their files in dist. */
export const ENTRIES = {
  index: "src/index.ts",
  recover: "src/platform/recover.ts",
  bpmn: "src/process/bpmn/index.ts",
  ...Object.fromEntries(folders.map(({ name }) => [name, `src/${name}/index.ts`])),
};
