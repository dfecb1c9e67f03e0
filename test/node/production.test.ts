import { randomBytes } from "node:crypto";
import { once } from "node:events";
import {
  chownSync,
  cpSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { crc32 } from "node:zlib";
import { zipSync } from "fflate";
import { TypeRegistry } from "propbind";
import { directoryStore, postgresStore, saveFile, unpackArchive } from "propbind/node";
import { openArchive } from "propbind/process";
import { Runner } from "propbind/runner";
import { expect, onTestFinished, test } from "vitest";
import { propbind, scratch } from "../support/cli.js";
import { ROOT } from "../support/corpus.js";
import { rejectionOf } from "../support/errors.js";
import { describePostgres, describeStores, newPostgresStore } from "../support/stores.js";

const WAIT =
  '<process-definition name="wait"><start-state name="s"><transition to="w"/></start-state><state name="w"><transition to="e"/></state><end-state name="e"/></process-definition>';

function runnerOn(store, options) {
  const runner = new Runner({ store, ...options });
  onTestFinished(() => runner.close());
  return runner;
}

test("polls and task lists of a folder do not read an instance that is over", async () => {
  const folder = scratch()();
  const runner = runnerOn(directoryStore(folder));
  await runner.deploy(WAIT);
  await runner.cancel((await runner.start("wait", { signal: false })).id);
  await runner.idle();
  const [over] = readdirSync(join(folder, "instances"));
  writeFileSync(join(folder, "instances", over, "2/record.xml"), "unreadable");
  const { id } = await runner.start("wait");
  await runner.idle();
  expect((await runner.instances({ ended: false })).map((each) => each.id)).toEqual([id]);
});

test.each(["before", "after"])("an upgrade of a folder that was cut short %s a mark is made again", async (when) => {
  const folder = scratch()("store");
  cpSync(join(ROOT, "test/formats/store-1"), folder, { recursive: true });
  const instances = readdirSync(join(folder, "instances"));
  mkdirSync(join(folder, "open"));
  if (when === "after") writeFileSync(join(folder, "open", instances[0]), "");
  const store = directoryStore(folder);
  expect(await store.findInstances({ ended: false })).toHaveLength(1);
  await store.deploy(WAIT);
  expect([readFileSync(join(folder, "store.xml"), "utf8"), readdirSync(join(folder, "open"))]).toEqual([
    expect.stringContaining('format="2"'),
    instances,
  ]);
});

test("idle settles although a poll takes longer than the time between two", async () => {
  const store = directoryStore(scratch()());
  const find = store.findInstances.bind(store);
  store.findInstances = (query) => setTimeout(50).then(() => find(query));
  await expect(runnerOn(store, { pollEvery: 1 }).idle()).resolves.toBeUndefined();
});

describeStores((newStore) => {
  test("many actions at once start and signal other instances", async () => {
    class Spawn {
      async execute() {
        const { id } = await runner.start("wait", { signal: false });
        await setTimeout(50);
        await runner.signal(id);
      }
    }
    const runner = runnerOn((await newStore()).store, { types: new TypeRegistry().register("Spawn", Spawn) });
    await runner.deploy(WAIT);
    const task = '<task><event type="task-end"><action class="Spawn"/></event></task>';
    await runner.deploy(WAIT.replace('"wait"', '"p"').replace('name="s">', `$&${task}`));
    for (let count = 0; count < 12; count++) await runner.start("p");
    await Promise.all((await runner.tasks()).map(({ id }) => runner.complete(id)));
    await runner.idle();
    expect((await runner.instances({ name: "wait" })).map(({ nodes }) => nodes[0].name)).toEqual(Array(12).fill("w"));
  });
});

describePostgres("PostgreSQL as it may be set up", () => {
  function withOptions(location, more) {
    const url = new URL(location);
    url.searchParams.set("options", `${url.searchParams.get("options")} ${more}`);
    const store = postgresStore(url.href);
    onTestFinished(() => store.close());
    return store;
  }

  test("any isolation and date style will do", async () => {
    const { location } = await newPostgresStore();
    const store = withOptions(location, "-c DateStyle=SQL -c default_transaction_isolation=serializable");
    const all = await Promise.all([1, 2, 3, 4].map(() => store.deploy(WAIT)));
    expect(all.map(({ version }) => version).sort()).toEqual([1, 2, 3, 4]);
    expect(Math.abs(all[0].deployedAt - Date.now())).toBeLessThan(600_000);
  });

  test("closing lets the calls that wait for a connection finish", async () => {
    const { store } = await newPostgresStore();
    const calls = Array.from({ length: 40 }, () => store.list());
    await new Promise((resolve) => setImmediate(resolve));
    await store.close();
    expect(await Promise.all(calls)).toHaveLength(40);
  });

  test("a role that may only read needs no right to create", async () => {
    const { location, store } = await newPostgresStore();
    await store.deploy(WAIT);
    expect(await withOptions(location, "-c role=pg_read_all_data").list()).toHaveLength(1);
  });

  test("a step that the database cannot hold becomes a fault", async () => {
    const runner = runnerOn((await newPostgresStore()).store);
    const node = '<task-node name="w"><task><assignment actor-id="#{who}"/></task></task-node>';
    await runner.deploy(WAIT.replace(/<state.*<\/state>/, node));
    const { id } = await runner.start("wait", { variables: { who: randomBytes(3000).toString("hex") } });
    await runner.idle();
    expect((await runner.instance(id)).faults).toHaveLength(1);
  });
});

test("a URL that cannot be parsed is a store-error", async () => {
  expect((await rejectionOf(postgresStore("postgres://u@127.0.0.1:99999/d").list())).code).toBe("store-error");
});

test("connect_timeout bounds the wait for a server that says nothing", async () => {
  const silent = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void silent.close());
  await once(silent, "listening");
  const store = postgresStore(`postgres://u@127.0.0.1:${silent.address().port}/d?connect_timeout=1`);
  expect((await rejectionOf(store.list())).code).toBe("store-error");
});

test.each([
  "jdbc:postgresql://u:hush@h/d",
  "mysql://u:hush@h/d",
  "host=h password=hush",
  "POSTGRES://u:hush@h:99999/d",
])("%s is refused, and its password is not shown", async (location) => {
  const { status, stderr } = await propbind(["deploy", scratch({ "p.xml": WAIT })("p.xml"), "--store", location]);
  expect([status > 0, /database/.test(stderr), stderr.includes("hush")]).toEqual([true, true, false]);
});

test("a save writes through a link whose target is missing", async () => {
  const path = scratch();
  symlinkSync("next.xml", path("link.xml"));
  await saveFile(path("link.xml"), { toBytes: () => Buffer.from("<a/>") });
  expect([lstatSync(path("link.xml")).isSymbolicLink(), readFileSync(path("next.xml"), "utf8")]).toEqual([
    true,
    "<a/>",
  ]);
});

test("a save keeps the group of a file", async () => {
  const file = scratch()("a.xml");
  const own = process.getgid();
  // Root may choose any group. Others need to be in a second one, or else this shows only that theirs stays.
  const group = process.getuid() === 0 ? own + 1 : (process.getgroups().find((other) => other !== own) ?? own);
  writeFileSync(file, "<a/>");
  chownSync(file, process.getuid(), group);
  await saveFile(file, { toBytes: () => Buffer.from("<b/>") });
  expect([statSync(file).gid, readFileSync(file, "utf8")]).toEqual([group, "<b/>"]);
});

test("a zip keeps its comments, extra fields and modes, and is read by its Unicode paths", async () => {
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(crc32("r_n.sh"));
  const extra = {
    28789: Buffer.concat([Buffer.of(1), checksum, Buffer.from("rün.sh")]),
    51966: Buffer.from("ours"),
  };
  const script = [Buffer.from("true"), { os: 3, attrs: 0o100750 * 0x10000, comment: "of the entry", extra }];
  const bare = zipSync({ "processdefinition.xml": Buffer.from(WAIT), "r_n.sh": script });
  const archive = openArchive(Buffer.concat([bare.subarray(0, -2), Buffer.of(6, 0), Buffer.from("of all")]));
  archive.definition.root.name = "edited";
  const saved = Buffer.from(archive.toBytes());
  expect(["ours", "of the entry", "of all"].filter((text) => !saved.includes(text))).toEqual([]);
  const folder = scratch()("out");
  await unpackArchive(saved, folder);
  expect(statSync(join(folder, "rün.sh")).mode & 0o777).toBe(0o750);
});
