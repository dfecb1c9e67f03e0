import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { BpmnModdle } from "bpmn-moddle";
import { buildSync } from "esbuild";
import { findPath, getPath } from "propbind";
import { bpmn, openDocument } from "propbind/process";
import * as B from "propbind/process/bpmn";
import { expect, test } from "vitest";
import { corpusFile, corpusFiles, describeCorpus, ROOT } from "../support/corpus.js";
import { COMPACT, codesOf, expectLossless, expectOnePlace } from "../support/xml.js";
import { describeXmllint, schemaFaults } from "../support/xmllint.js";

const SCHEMA = join(ROOT, "node_modules/bpmn-moddle/resources/bpmn/xsd/BPMN20.xsd");
const node = (...args) => execFileSync("node", args, { cwd: ROOT, encoding: "utf8" });
const warningsOf = async (text) =>
  (await new BpmnModdle().fromXML(text)).warnings.map(({ message }) => message.replace(/(line|column): \d+/g, ""));

function addTask(process, source) {
  const task = B.UserTask.create({ $element: "userTask", id: "Added_Task", name: "Check & sign" });
  const conditionExpression = B.FormalExpression.create({ $type: "tFormalExpression", text: "a < b" });
  const flow = B.SequenceFlow.create({
    $element: "sequenceFlow",
    id: "Added_Flow",
    sourceRef: source,
    targetRef: task,
    conditionExpression,
  });
  source.outgoing.push(flow);
  task.incoming.push(flow);
  process.flowElements.push(task, flow);
  return task;
}

test("an export that breaks the schema opens with problems, and loses nothing", () => {
  const process =
    '<process id="1 2" processType="Odd"><task id="t"><incoming>gone</incoming><documentation/></task></process>';
  const text = `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" targetNamespace="u">${process}</definitions>`;
  expect(codesOf(openDocument(text).problems)).toEqual([
    "invalid-value",
    "invalid-value",
    "dangling-reference",
    "wrong-order",
  ]);
  expect(bpmn.write(bpmn.read(text, { onProblem() {} }), COMPACT)).toBe(text);
});

test("the example types Camunda's extensions", { tags: "slow" }, () => {
  const output = node("examples/camunda.js");
  expect(output).toContain('c:assignee="sales" c:asyncBefore="true">');
  expect(output).toContain(
    '100</c:inputParameter>\n          <c:inputParameter name="reviewer">sales</c:inputParameter>',
  );
});

test("a program that uses only jPDL neither loads nor bundles the BPMN model", { tags: "slow" }, () => {
  const program = 'import { jpdl3 } from "propbind/process"; console.log(jpdl3.read("<process-definition/>"));';
  expect(
    buildSync({
      stdin: { contents: program, resolveDir: ROOT },
      bundle: true,
      write: false,
      format: "esm",
      external: ["stream"],
      tsconfigRaw: "{}",
    }).outputFiles[0].text,
  ).not.toContain("sequenceFlow");
  const loaded = `const { jpdl3, bpmn } = require("propbind/process");
    const hasModel = () => Object.keys(require.cache).some((file) => require("fs").readFileSync(file, "utf8").includes("sequenceFlow"));
    jpdl3.read("<process-definition/>"); const before = hasModel(); bpmn.write({ targetNamespace: "u" }); console.log(before, hasModel());`;
  expect(node("--input-type=commonjs", "-e", loaded)).toBe("false true\n");
});

describeXmllint("BPMN that we make", () => {
  test("a process built from nothing is valid, and bpmn-moddle reads it", async () => {
    const start = B.StartEvent.create({ $element: "startEvent", id: "Start" });
    const process = B.Process.create({ $element: "process", id: "P", flowElements: [start] });
    const shape = B.BPMNShape.create({
      $element: "bpmndi:BPMNShape",
      bpmnElement: addTask(process, start),
      bounds: { x: 1, y: 2, width: 100, height: 80 },
    });
    const diagram = B.BPMNDiagram.create({ plane: B.BPMNPlane.create({ bpmnElement: process, elements: [shape] }) });
    const text = bpmn.write(
      B.Definitions.create({ targetNamespace: "urn:t", rootElements: [process], diagrams: [diagram] }),
    );
    expect([schemaFaults(SCHEMA, text), await warningsOf(text)]).toEqual(["", []]);
  });

  describeCorpus("the reference files", () => {
    test("stay valid after a task and a flow are added", async () => {
      for (const file of corpusFiles("bpmn/reference")) {
        const document = bpmn.open(corpusFile(file));
        const before = document.toString();
        const process = document.root.rootElements.find(({ flowElements }) =>
          flowElements?.some((each) => each.outgoing),
        );
        addTask(
          process,
          process.flowElements.find((each) => each.outgoing),
        );
        if (schemaFaults(SCHEMA, corpusFile(file)) === "")
          expect(schemaFaults(SCHEMA, document.toBytes()), file).toBe("");
        expect(await warningsOf(document.toString()), file).toEqual(await warningsOf(before));
        expect(getPath(bpmn.read(document.toBytes()), '..[id="Added_Flow"].targetRef.name'), file).toBe("Check & sign");
      }
    });
  });
});

describeCorpus("the BPMN corpus", () => {
  test("each file is typed, saves identical, loses nothing in write, and takes an edit in one place", () => {
    const files = corpusFiles("bpmn");
    expect(files).toHaveLength(67);
    for (const file of files) {
      const document = expectLossless(bpmn, corpusFile(file), file);
      expect(
        document.problems.filter(({ code, message }) => code.startsWith("unknown-") && !message.includes("<ibo:")),
        file,
      ).toEqual([]);
      const named = findPath(document.root, "..flowElements")
        .flatMap(({ value }) => value)
        .find(({ name }) => name);
      if (named) expectOnePlace(document, named, "name", file);
    }
  });

  test("a new id reaches every reference to it", () => {
    for (const file of corpusFiles("bpmn/reference")) {
      const document = bpmn.open(corpusFile(file));
      const before = document.toString();
      const { sourceRef } = findPath(document.root, '..[$element="sequenceFlow"]')[0].value;
      const uses = new RegExp(
        `(?<=(?: (?:id|sourceRef|targetRef|bpmnElement|attachedToRef)="|(?:flowNodeRef|sourceRef|targetRef)>)(?:\\w+:)?)${sourceRef.id}(?=["<])`,
        "g",
      );
      sourceRef.id = "Renamed";
      expect(document.toString(), file).toBe(before.replace(uses, "Renamed"));
    }
  });
});
