import { spawn } from "node:child_process";
import pg from "pg";
import { directoryStore, postgresStore } from "propbind/node";
import { describe, onTestFinished } from "vitest";
import { scratch } from "./cli.js";
import { ROOT } from "./corpus.js";
import { describeWith } from "./needs.js";

function opened(location, store) {
  onTestFinished(() => store.close());
  return { location, store };
}

const { POSTGRES_URL } = process.env;
export const describePostgres = describeWith("PostgreSQL, at POSTGRES_URL", POSTGRES_URL !== undefined);

export async function runSql(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

/** A store in a schema of its own. */
export async function newPostgresStore() {
  const schema = `test_${crypto.randomUUID().replaceAll("-", "")}`;
  await runSql(POSTGRES_URL, `CREATE SCHEMA ${schema}`);
  onTestFinished(() => runSql(POSTGRES_URL, `DROP SCHEMA ${schema} CASCADE`));
  const url = new URL(POSTGRES_URL);
  url.searchParams.set("options", `-c search_path=${schema}`);
  return opened(url.href, postgresStore(url.href));
}

/** Runs `body` for each kind of store. It gets a function that makes an empty one. */
export function describeStores(body) {
  describePostgres("postgresStore", () => body(newPostgresStore));
  describe("directoryStore", () =>
    body(async () => {
      const location = scratch()("store");
      return opened(location, directoryStore(location));
    }));
}

/** Starts a module in a process of its own, with `store` open on a location. */
export function spawnWithStore(location, code) {
  const prelude = `import * as node from "propbind/node"; const location = ${JSON.stringify(location)};
    const store = (location.startsWith("postgres") ? node.postgresStore : node.directoryStore)(location);`;
  const child = spawn("node", ["--input-type=module", "-e", prelude + code], {
    cwd: ROOT,
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  const spoke = new Promise((resolve) => child.stdout.once("data", resolve));
  return { child, spoke, ended: new Promise((resolve) => child.on("close", () => resolve(output))) };
}
