import { materialCells, materialRenderers } from "@jsonforms/material-renderers";
import { JsonForms } from "@jsonforms/react";
import Form from "@rjsf/core";
import { customizeValidator } from "@rjsf/validator-ajv8";
import Ajv from "ajv/dist/2020.js";
import { DescriptorManager, defineDescriptor, toJsonSchema, x } from "propbind";
import { directory } from "propbind/node";
import { bpmn, esbConfig as esb, jpdl3, jpdl4, processDescriptors } from "propbind/process";
import { loadSchema } from "propbind/schema";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { expect, onTestFinished, test, vi } from "vitest";
import { ModelView } from "../../src/descriptors/model-view.js";
import { corpusFile, corpusFiles, corpusPath, describeCorpus } from "../support/corpus.js";

const Entry = x.object({ key: x.attribute().required(), value: x.text(x.int).required() });
const Job = x.object(
  {
    code: x.attribute(
      x.restrict(x.restrict(x.string, { pattern: /^[A-Z]+$/, minLength: 2 }), { pattern: /^A/, maxLength: 4 }),
    ),
    retries: x.attribute(x.int),
    load: x.attribute(x.double),
    port: x.attribute(x.emptyAs(x.int, null)),
    sizes: x.attribute(x.tokens(x.int)),
    mode: x.attribute(x.enum(["fast", "safe"])),
    others: x.anyAttributes(),
    note: x.element().nullable(),
    limits: x.map("limit", Entry, { key: "key", value: "value" }),
    steps: x.list(x.choice({ wait: x.object({ seconds: x.attribute(x.int) }), say: x.string })),
    text: x.element(x.object({ content: x.mixed() })),
    extra: x.element("extra", x.any),
  },
  { name: "Job" },
);
const jobs = x.mapper("job", Job);
const descriptors = new DescriptorManager({
  descriptors: [defineDescriptor(Job, { unlisted: "show", properties: { retries: { params: { min: 0, max: 9 } } } })],
});
const JOB = `<job code="AB" retries="3" load="INF" port="" sizes="1 2" mode="safe" odd="1"><limit key="a">1</limit><wait seconds="1"/><say>hi</say><text>a <b>b</b></text><extra k="v">t</extra></job>`;

/** What `propbind show --json` prints. */
function jsonOf({ mapper, root }) {
  const view = new ModelView(mapper.mapping, root);
  return JSON.parse(JSON.stringify(view.toPlain(view.root)));
}

const compile = (schema) => new Ajv({ strict: true }).compile(schema);

test.each([
  [{}, true],
  [{ code: "B" }, false],
  [{ code: "ABCDE" }, false],
  [{ code: "Ab" }, false],
  [{ retries: 10 }, false],
  [{ load: "much" }, false],
  [{ sizes: ["1"] }, false],
  [{ limits: { a: "1" } }, false],
  [{ steps: [{ $element: "wait", seconds: "1" }] }, false],
  [{ note: null }, true],
])("the schema has the limits of the mapping and of the descriptor: %j", (change, isValid) => {
  expect(compile(toJsonSchema(descriptors, Job))({ ...jsonOf(jobs.open(JOB)), ...change })).toBe(isValid);
});

const FORMS = {
  "react-jsonschema-form": (schema, formData) =>
    createElement(Form, { schema, formData, validator: customizeValidator({ AjvClass: Ajv }) }),
  "JSON Forms": (schema, data) =>
    createElement(JsonForms, {
      schema,
      data,
      ajv: new Ajv({ strict: false }),
      renderers: materialRenderers,
      cells: materialCells,
    }),
};

function expectForms(schema, data, label) {
  // JSON Forms says for each choice that it leaves the matching of its members to the user.
  const quiet = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => quiet.mockRestore());
  for (const [name, formOf] of Object.entries(FORMS)) {
    const html = renderToStaticMarkup(formOf(schema, data));
    expect([name, html.match(/.{0,99}(Unsupported field|No applicable).{0,200}/)?.[0], html.includes(label)]).toEqual([
      name,
      undefined,
      true,
    ]);
  }
}

test("form libraries have a control for every kind of field", () => {
  expectForms(toJsonSchema(descriptors, Job), jsonOf(jobs.open(JOB)), "Retries");
});

describeCorpus("the schemas of real models", () => {
  const rootOf = ({ mapping }) => mapping.root.slots[0].type;
  const isSound = (document) => document.problems.every(({ severity }) => severity !== "error");

  function expectAccepted(manager, mapper, paths) {
    const validate = compile(toJsonSchema(manager, rootOf(mapper)));
    const documents = paths
      .map((path) => [path, mapper.open(corpusFile(path))])
      .filter(([, document]) => isSound(document));
    expect(documents.length).toBeGreaterThan(0);
    expect(
      documents.flatMap(([path, document]) => (validate(jsonOf(document)) ? [] : [[path, validate.errors.slice(-3)]])),
    ).toEqual([]);
    return documents.map(([, document]) => document);
  }

  test.each(Object.entries({ jpdl3, jpdl4, esb, bpmn }))(
    "Ajv accepts each model of %s, and its forms render",
    (folder, mapper) => {
      const [first] = expectAccepted(
        processDescriptors(),
        mapper,
        corpusFiles(folder).filter((path) => /\.(xml|bpmn)$/.test(path)),
      );
      // A form library tries each of BPMN's hundreds of types on each element, so that form starts empty.
      expectForms(toJsonSchema(processDescriptors(), rootOf(mapper)), mapper === bpmn ? {} : jsonOf(first), "<input");
    },
  );

  test("Ajv accepts each UBL invoice", () => {
    const files = corpusFiles("real-schemas").filter((path) => /ubl/i.test(path));
    const mapper = loadSchema(
      files.find((path) => /Invoice.*\.xsd$/.test(path)),
      { resources: directory(corpusPath()) },
    ).mapper("Invoice");
    expectAccepted(
      new DescriptorManager(),
      mapper,
      files.filter((path) => path.endsWith(".xml") && /<Invoice\b/.test(corpusFile(path))),
    );
  });
});
