// What finished instances cost a runner. PostgreSQL takes part where POSTGRES_URL is set.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { directoryStore, postgresStore } from "propbind/node";
import { Runner } from "propbind/runner";
import { printTable, race, ratioOf } from "./measure.js";

const FINISHED = Number(process.env.FINISHED ?? 100_000);
const OPEN = 20;
const WRITERS = 16;
const DEFINITION = '<process-definition name="p"><start-state name="start"><task/></start-state></process-definition>';

function inFolder() {
  const folder = mkdtempSync(join(tmpdir(), "propbind-bench-"));
  return { store: directoryStore(folder), remove: () => rmSync(folder, { recursive: true }) };
}

async function inSchema() {
  const schema = `bench_${crypto.randomUUID().replaceAll("-", "")}`;
  const admin = new pg.Client(process.env.POSTGRES_URL);
  await admin.connect();
  await admin.query(`CREATE SCHEMA ${schema}`);
  const url = new URL(process.env.POSTGRES_URL);
  url.searchParams.set("options", `-c search_path=${schema}`);
  const remove = () => admin.query(`DROP SCHEMA ${schema} CASCADE`).finally(() => admin.end());
  return { store: postgresStore(url.href), remove };
}

async function filled({ store, remove }, finished) {
  const runner = new Runner({ store, pollEvery: 2 ** 30 });
  await runner.deploy(DEFINITION);
  for (let count = 0; count < OPEN; count++) await runner.start("p");
  const { id } = await runner.start("p");
  await runner.cancel(id);
  const record = await store.getInstance(id);
  let made = 0;
  const write = async () => {
    while (made < finished) await store.createInstance({ ...record, id: `finished-${made++}` });
  };
  await Promise.all(Array.from({ length: WRITERS }, write));
  return { runner, close: () => runner.close().then(remove) };
}

export async function stores() {
  const rows = [];
  const kinds = { directory: inFolder, ...(process.env.POSTGRES_URL && { PostgreSQL: inSchema }) };
  const jobs = {
    "tasks()": { run: (runner) => runner.tasks(), check: (tasks) => tasks.length === OPEN },
    "an idle poll": { run: (runner) => runner.idle(), check: (result) => result === undefined },
  };
  for (const [kind, make] of Object.entries(kinds)) {
    const both = [await filled(await make(), 0), await filled(await make(), FINISHED)];
    for (const [job, { run, check }] of Object.entries(jobs)) {
      const [none, many] = await race(both.map(({ runner }) => ({ name: job, run: () => run(runner), check })));
      rows.push([`${kind}, ${job}`, none.ms.toFixed(2), many.ms.toFixed(2), `${ratioOf(many, none).toFixed(2)}×`]);
    }
    for (const { close } of both) await close();
  }
  printTable(`A store with ${OPEN} open instances`, [
    ["", "ms alone", `ms beside ${FINISHED} finished`, "cost"],
    ...rows,
  ]);
  return [];
}
