import { setTimeout } from "node:timers/promises";
import { directoryStore } from "propbind/node";
import { expect, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";
import { rejectionOf } from "../support/errors.js";
import { describeStores, spawnWithStore } from "../support/stores.js";

const definition = (name, note = "") =>
  `<process-definition name="${name}"><description>${note}</description></process-definition>`;
const record = (id, more) => ({
  id,
  name: "p",
  version: 1,
  ended: false,
  wakeAt: undefined,
  tags: [],
  state: "0",
  ...more,
});

describeStores((create) => {
  test("versions count up for each name, and none is used again", async () => {
    const { store } = await create();
    const odd = "../P'; DROP TABLE x; --";
    expect([await store.list(), await store.get("p")]).toEqual([[], undefined]);
    for (const [name, note] of [["p", "one"], [odd], ["p", "two"], ["P"]]) await store.deploy(definition(name, note));
    expect(Buffer.from((await store.get("p", 1)).bytes).toString()).toBe(definition("p", "one"));
    await store.undeploy("p", 2);
    expect([
      (await store.get("p")).version,
      await store.get("p", 2),
      (await rejectionOf(store.undeploy("p", 2))).code,
    ]).toEqual([1, undefined, "not-found"]);
    await store.deploy(definition("p"));
    expect((await store.list()).map(({ name, version }) => `${name} ${version}`)).toEqual([
      `${odd} 1`,
      "P 1",
      "p 1",
      "p 3",
    ]);
    expect(await store.list("P")).toEqual([{ name: "P", version: 1, deployedAt: expect.any(Date) }]);
  });

  test("what is no sound process is refused", async () => {
    const { store } = await create();
    const inputs = [
      "<process-definition/>",
      "<forms/>",
      "<a",
      definition("p").replace("<desc", '<state name="s"><transition to="x"/></state><desc'),
    ];
    const codes = await Promise.all(inputs.map(async (input) => (await rejectionOf(store.deploy(input))).code));
    expect([codes, await store.list()]).toEqual([
      ["missing-value", "wrong-root", "malformed-xml", "dangling-reference"],
      [],
    ]);
  });

  test("instances are found, and hold their version until they end", async () => {
    const { store } = await create();
    expect((await rejectionOf(store.createInstance(record("z")))).code).toBe("not-found");
    await store.deploy(definition("p"));
    await store.createInstance(record("b", { wakeAt: 5, tags: ["actor é"] }));
    await store.createInstance(record("a", { ended: true }));
    const ids = async (query) => (await store.findInstances(query)).map(({ id }) => id).join("");
    expect(
      await Promise.all([{}, { ended: true }, { tag: "actor é" }, { dueBy: 4 }, { dueBy: 5 }, { name: "q" }].map(ids)),
    ).toEqual(["ab", "a", "b", "", "b", ""]);
    expect((await rejectionOf(store.undeploy("p", 1))).code).toBe("wrong-state");
    await expect(store.updateInstance("b", () => Promise.reject(new Error("no")))).rejects.toThrow("no");
    await store.updateInstance("b", async (old) => ({ ...old, ended: true, wakeAt: undefined }));
    await store.undeploy("p", 1);
    expect([await store.getInstance("b"), await store.getInstance("z")]).toEqual([
      record("b", { ended: true, tags: ["actor é"] }),
      undefined,
    ]);
  });

  test("eight processes that deploy at once get the versions 1 to 8, and lose no update of an instance", async () => {
    const { location, store } = await create();
    const deploy = `console.log((await store.deploy(${JSON.stringify(definition("p"))})).version); await store.close();`;
    const inParallel = (code) => Promise.all(Array.from({ length: 8 }, () => spawnWithStore(location, code).ended));
    expect((await inParallel(deploy)).map(Number).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
    await store.createInstance(record("i"));
    await inParallel(
      'for (let i = 0; i < 5; i++) await store.updateInstance("i", async (old) => ({ ...old, state: String(+old.state + 1) })); await store.close();',
    );
    expect((await store.getInstance("i")).state).toBe("40");
  });

  test("a process that is killed leaves its deployment whole or absent", async () => {
    const { location, store } = await create();
    const text = definition("p", "x".repeat(50_000));
    for (let round = 0; round < 10; round++) {
      const { child, spoke, ended } = spawnWithStore(
        location,
        `for (;;) console.log((await store.deploy(${JSON.stringify(text)})).version);`,
      );
      await spoke;
      await setTimeout(round * 2);
      child.kill("SIGKILL");
      await ended;
    }
    const { version } = await store.deploy(text);
    expect((await store.list()).map((each) => each.version)).toEqual(
      Array.from({ length: version }, (_, index) => index + 1),
    );
    for (let each = 1; each <= version; each++)
      expect(Buffer.from((await store.get("p", each)).bytes).toString()).toBe(text);
  });

  test("deploy and deployments", async () => {
    const { location } = await create();
    expect((await propbind(["deploy", "-", "--store", location], definition("p"))).stdout).toBe(
      "Deployed p, version 1.\n",
    );
    expect(JSON.parse((await propbind(["deployments", "--store", location, "--json"])).stdout)).toMatchObject([
      { name: "p", version: 1 },
    ]);
  });
});

test("a store of a later format is refused", async () => {
  expect(
    (await rejectionOf(directoryStore(scratch({ "store.xml": '<store format="3"/>' })()).list())).reason,
  ).toContain("Upgrade");
});
