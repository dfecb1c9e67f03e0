// Generates the BPMN model from the OMG's schemas, which the bpmn-moddle package carries. --check only compares.
import { readFileSync, writeFileSync } from "node:fs";
import { generate } from "propbind/codegen";
import { directory } from "propbind/node";

const at = (path) => new URL(path, import.meta.url);
const target = at("../src/process/bpmn/model.generated.ts");
const options = JSON.parse(readFileSync(at("bpmn-options.json"), "utf8"));
const { code, problems } = generate("BPMN20.xsd", {
  ...options,
  resources: directory(at("../node_modules/bpmn-moddle/resources/bpmn/xsd")),
});

if (problems.length > 0) throw new Error(problems.map(({ message }) => message).join("\n"));
if (!process.argv.includes("--check")) writeFileSync(target, code);
else if (readFileSync(target, "utf8") !== code)
  throw new Error('The BPMN model is out of date. Run "npm run generate".');
