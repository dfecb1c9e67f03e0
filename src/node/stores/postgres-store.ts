import { AsyncLocalStorage } from "node:async_hooks";
import type { Pool, PoolClient } from "pg";
import { PropbindError, reasonOf } from "../../errors/propbind-error.js";
import { laterFormat, noInstance, notDeployed, prepareDeployment, stillInUse } from "../../process/store/deployable.js";
import type { Deployable, Deployment, InstanceQuery, InstanceRecord, Store } from "../../process/store/store.js";

/** Each brings the tables from one format to the next. A released one is never changed. */
const MIGRATIONS = [
  `CREATE TABLE propbind_deployments (
     name text COLLATE "C", version integer, deployed_at timestamptz NOT NULL, content bytea, PRIMARY KEY (name, version));
   CREATE TABLE propbind_instances (
     id text COLLATE "C" PRIMARY KEY, name text COLLATE "C" NOT NULL, version integer NOT NULL, ended boolean NOT NULL,
     wake_at bigint, tags text[] NOT NULL, state text NOT NULL);
   CREATE INDEX ON propbind_instances (wake_at) WHERE wake_at IS NOT NULL;
   CREATE INDEX ON propbind_instances (name, version) WHERE NOT ended;
   CREATE INDEX ON propbind_instances USING gin (tags);`,
];

const DEPLOYMENT = 'name, version, deployed_at AS "deployedAt"';
const LOCK = "SELECT pg_advisory_xact_lock(hashtext('propbind'), hashtext($1))";

type InstanceRow = Omit<InstanceRecord, "wakeAt"> & { wake_at: string | null };

function toRecord({ wake_at: wakeAt, ...row }: InstanceRow): InstanceRecord {
  return { ...row, wakeAt: wakeAt === null ? undefined : Number(wakeAt) };
}

function storeError(cause: unknown): PropbindError {
  return new PropbindError(
    "store-error",
    `PostgreSQL failed: ${reasonOf(cause) || (cause as { code?: string }).code}.`,
    { cause },
  );
}

class PostgresStore implements Store {
  private pool: Promise<Pool> | undefined;
  private migrated: Promise<void> | undefined;
  /** What is asked during a transaction uses its connection. Waiting for a second one could starve the pool. */
  private readonly current = new AsyncLocalStorage<{ client?: PoolClient }>();

  constructor(private readonly url: string) {}

  async deploy(input: Deployable): Promise<Deployment> {
    const { name, bytes } = prepareDeployment(input);
    return this.transaction(async () => {
      await this.query(LOCK, [`deploy ${name}`]);
      const sql = `INSERT INTO propbind_deployments SELECT $1, coalesce(max(version), 0) + 1, now(), $2 FROM propbind_deployments WHERE name = $1 RETURNING ${DEPLOYMENT}`;
      return (await this.query<Deployment>(sql, [name, bytes]))[0];
    });
  }

  async get(name: string, version?: number): ReturnType<Store["get"]> {
    const sql = `SELECT ${DEPLOYMENT}, content AS bytes FROM propbind_deployments WHERE name = $1 AND version = coalesce($2, version) AND content IS NOT NULL ORDER BY version DESC LIMIT 1`;
    return (await this.query<Deployment & { bytes: Uint8Array }>(sql, [name, version]))[0];
  }

  list(name?: string): Promise<Deployment[]> {
    return this.query(
      `SELECT ${DEPLOYMENT} FROM propbind_deployments WHERE name = coalesce($1, name) AND content IS NOT NULL ORDER BY name, version`,
      [name],
    );
  }

  undeploy(name: string, version: number): Promise<void> {
    return this.transaction(async () => {
      // The row stays, so that its number is not used again. Updating it waits for instances that are being created.
      const removed = await this.query(
        "UPDATE propbind_deployments SET content = NULL WHERE name = $1 AND version = $2 AND content IS NOT NULL RETURNING 1",
        [name, version],
      );
      if (removed.length === 0) throw notDeployed(name, version);
      if (
        (
          await this.query("SELECT FROM propbind_instances WHERE name = $1 AND version = $2 AND NOT ended LIMIT 1", [
            name,
            version,
          ])
        ).length > 0
      )
        throw stillInUse(name, version);
    });
  }

  async createInstance({ id, name, version, ended, wakeAt, tags, state }: InstanceRecord): Promise<void> {
    const sql = `INSERT INTO propbind_instances SELECT $1, name, version, $4, $5, $6, $7
      FROM (SELECT name, version FROM propbind_deployments WHERE name = $2 AND version = $3 AND content IS NOT NULL FOR SHARE) AS deployment RETURNING 1`;
    if ((await this.query(sql, [id, name, version, ended, wakeAt, tags, state])).length === 0)
      throw notDeployed(name, version);
  }

  async getInstance(id: string): Promise<InstanceRecord | undefined> {
    return (await this.query<InstanceRow>("SELECT * FROM propbind_instances WHERE id = $1", [id])).map(toRecord)[0];
  }

  async findInstances({ name, ended, tag, dueBy }: InstanceQuery): Promise<InstanceRecord[]> {
    const sql = `SELECT * FROM propbind_instances WHERE ($1::text IS NULL OR name = $1) AND ($2::boolean IS NULL OR ended = $2)
      AND ($3::text IS NULL OR tags @> ARRAY[$3]) AND ($4::bigint IS NULL OR wake_at <= $4) ORDER BY id`;
    return (await this.query<InstanceRow>(sql, [name, ended, tag, dueBy])).map(toRecord);
  }

  updateInstance(id: string, change: Parameters<Store["updateInstance"]>[1]): Promise<void> {
    return this.transaction(async () => {
      const [row] = await this.query<InstanceRow>("SELECT * FROM propbind_instances WHERE id = $1 FOR UPDATE", [id]);
      if (!row) throw noInstance(id);
      const changed = await change(toRecord(row));
      if (!changed) return;
      await this.query("UPDATE propbind_instances SET ended = $2, wake_at = $3, tags = $4, state = $5 WHERE id = $1", [
        id,
        changed.ended,
        changed.wakeAt,
        changed.tags,
        changed.state,
      ]);
    });
  }

  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await (await pool?.catch(() => undefined))?.end();
  }

  private connections(): Promise<Pool> {
    this.pool ??= import("pg").then(
      // An idle connection that breaks is replaced, and must not end the program.
      ({ default: pg }) =>
        new pg.Pool({ connectionString: this.url, allowExitOnIdle: true })
          .on("error", () => undefined)
          .on("connect", (client) => client.on("error", () => undefined)),
      (cause) =>
        Promise.reject(
          new PropbindError("store-error", 'postgresStore needs the package "pg". Install it.', { cause }),
        ),
    );
    return this.pool;
  }

  private ready(): Promise<void> {
    this.migrated ??= this.inTransaction(async () => {
      await this.query(LOCK, ["tables"]);
      await this.query("CREATE TABLE IF NOT EXISTS propbind_format (format integer PRIMARY KEY)");
      const [{ format }] = await this.query<{ format: number }>(
        "SELECT coalesce(max(format), 0) AS format FROM propbind_format",
      );
      if (format > MIGRATIONS.length) throw laterFormat("The database", format);
      for (let next = format; next < MIGRATIONS.length; next++) {
        await this.query(MIGRATIONS[next]);
        await this.query("INSERT INTO propbind_format VALUES ($1)", [next + 1]);
      }
    }).catch((error) => {
      this.migrated = undefined;
      throw error;
    });
    return this.migrated;
  }

  private async query<Row>(sql: string, values?: unknown[]): Promise<Row[]> {
    const held = this.current.getStore()?.client;
    if (!held) await this.ready();
    const client = held ?? (await this.connections());
    return (await client.query(sql, values).catch((cause) => Promise.reject(storeError(cause)))).rows;
  }

  private async transaction<T>(work: () => Promise<T>): Promise<T> {
    await this.ready();
    return this.inTransaction(work);
  }

  private async inTransaction<T>(work: () => Promise<T>): Promise<T> {
    const client = await (await this.connections()).connect().catch((cause) => Promise.reject(storeError(cause)));
    const scope: { client?: PoolClient } = { client };
    let isBroken = false;
    try {
      return await this.current.run(scope, async () => {
        await this.query("BEGIN");
        const result = await work();
        await this.query("COMMIT");
        return result;
      });
    } catch (error) {
      isBroken = await client.query("ROLLBACK").then(
        () => false,
        () => true,
      );
      throw error;
    } finally {
      scope.client = undefined;
      client.release(isBroken);
    }
  }
}

/** A store that several machines share. It makes its own tables, and needs the package `pg`. */
export function postgresStore(url: string): Store {
  return new PostgresStore(url);
}
