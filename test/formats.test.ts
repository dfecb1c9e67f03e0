import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { TypeRegistry, unknownContent, x } from "propbind";
import { readMessage } from "propbind/message";
import { directoryStore } from "propbind/node";
import { jpdl3 } from "propbind/process";
import { Runner } from "propbind/runner";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "./support/cli.js";
import { ROOT } from "./support/corpus.js";
import { describePostgres, newPostgresStore, runSql } from "./support/stores.js";

const sample = (name) => join(ROOT, "test/formats", name);

const NOTED =
  '<process-definition name="p"><state name="a" colour="red"><transition to="a"/></state></process-definition>';

/** Each stored sample holds one order that waits for its review. */
async function finishStoredOrder(store) {
  const shipped = [];
  const runner = new Runner({ store, services: { "Shop/Shipping": ({ body }) => void shipped.push([...body]) } });
  onTestFinished(() => runner.close());
  const [task] = await runner.tasks("sales");
  expect(await runner.instance(task.instanceId)).toMatchObject({
    key: "1042",
    variables: { orderXml: "<Order/>", customer: "corner-cafe", total: 142.8 },
  });
  await runner.complete(task.id, { note: "Side door" });
  await runner.idle();
  expect((await runner.instance(task.instanceId)).ended).toBe(true);
  expect(shipped.map(Object.fromEntries)).toEqual([{ customer: "corner-cafe", note: "Side door" }]);
}

test("a message of format 1 opens whole", () => {
  const { header, body } = readMessage(readFileSync(sample("message-1.xml"), "utf8"));
  expect(header).toMatchObject({ id: "m1", to: "Shop/Shipping" });
  expect(body.get("order")).toEqual({ id: 9007199254740993n, placed: new Date("2026-03-02T08:30:00Z"), tags: ["new"] });
  expect(body.get("again")).toBe(body.get("order").tags);
  expect(body.get("bytes")).toEqual(new Uint8Array([1, 2, 255]));
});

test("a message of format 1 gives an instance of a registered class", () => {
  class Point {}
  const types = new TypeRegistry().register("Point", x.instance(Point, { x: x.attribute(x.int) }));
  const { body } = readMessage(readFileSync(sample("message-1-mapped.xml")), { types });
  expect(body.get("point")).toStrictEqual(Object.assign(new Point(), { x: 3 }));
});

test("a message of format 2 opens whole, also where a mapping has changed since", () => {
  const notes = x.mapper("note", x.object({ text: x.text(), added: x.attribute() }, { name: "Note" }));
  const { body } = readMessage(readFileSync(sample("message-2.xml")));
  expect(body.get("document").toString()).toBe(`${NOTED}\r\n<!-- draft -->`);
  expect(body.get("node")).toBe(body.get("document").root.nodes[0]);
  expect(unknownContent(body.get("transition").to).attributes).toEqual({ colour: "red" });
  expect(notes.write(body.get(), { declaration: false })).toBe('<note colour="red">Hello</note>\n');
});

test("an instance of format 3 holds a model", async () => {
  const folder = scratch()("store");
  cpSync(sample("store-3"), folder, { recursive: true });
  const runner = new Runner({ store: directoryStore(folder), mappers: [jpdl3] });
  onTestFinished(() => runner.close());
  const [{ variables }] = await runner.instances();
  expect(jpdl3.write(variables.model, { indent: "", declaration: false })).toBe(NOTED);
});

test.each([1, 2])("an instance in a folder of format %i runs to its end", async (format) => {
  const folder = scratch()("store");
  cpSync(sample(`store-${format}`), folder, { recursive: true });
  await finishStoredOrder(directoryStore(folder));
});

describePostgres("tables of format 1", () => {
  test("hold an instance that runs to its end", async () => {
    const { location, store } = await newPostgresStore();
    await runSql(location, readFileSync(sample("postgres-1.sql"), "utf8"));
    await finishStoredOrder(store);
  });
});
