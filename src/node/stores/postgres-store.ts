import { PropbindError } from "../../errors/index.js";
import { laterFormat, noInstance, notDeployed, prepareDeployment, stillInUse } from "../../process/store/deployable.js";
import type { Deployable, Deployment, InstanceQuery, InstanceRecord, Store } from "../../process/store/store.js";
import { Connections, type Query } from "./postgres-connections.js";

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

/** The time is a number, since its text depends on the session's DateStyle. */
const DEPLOYMENT = "name, version, floor(extract(epoch FROM deployed_at) * 1000)::bigint AS deployed";
const LOCK = "SELECT pg_advisory_xact_lock(hashtext('propbind'), hashtext($1))";

type InstanceRow = Omit<InstanceRecord, "wakeAt"> & { wake_at: string | null };

function toRecord({ wake_at: wakeAt, ...row }: InstanceRow): InstanceRecord {
  return { ...row, wakeAt: wakeAt === null ? undefined : Number(wakeAt) };
}

type DeploymentRow = Omit<Deployment, "deployedAt"> & { deployed: string };

function toDeployment<Row extends DeploymentRow>({
  deployed,
  ...row
}: Row): Omit<Row, "deployed"> & { deployedAt: Date } {
  return { ...row, deployedAt: new Date(Number(deployed)) };
}

/** Two classes of SQLSTATE say that the data is at fault, so that trying again cannot help. */
function blameData(error: PropbindError): never {
  const { code = "" } = error.cause as { code?: string };
  throw /^(22|54)...$/.test(code) ? new PropbindError("limit-exceeded", error.reason, { cause: error.cause }) : error;
}

/** It creates nothing where the tables are up to date, so a role needs no right to create. */
async function migrate(query: Query): Promise<void> {
  await query(LOCK, ["tables"]);
  const [{ isNew }] = await query<{ isNew: boolean }>(
    `SELECT NOT EXISTS (SELECT FROM pg_class WHERE relname = 'propbind_format' AND pg_table_is_visible(oid)) AS "isNew"`,
  );
  if (isNew) await query("CREATE TABLE propbind_format (format integer PRIMARY KEY)");
  const [{ format }] = await query<{ format: number }>(
    "SELECT coalesce(max(format), 0) AS format FROM propbind_format",
  );
  if (format > MIGRATIONS.length) throw laterFormat("The database", format);
  for (let next = format; next < MIGRATIONS.length; next++) {
    await query(MIGRATIONS[next]);
    await query("INSERT INTO propbind_format VALUES ($1)", [next + 1]);
  }
}

class PostgresStore implements Store {
  private migrated: Promise<void> | undefined;

  constructor(private readonly connections: Connections) {}

  async deploy(input: Deployable): Promise<Deployment> {
    const { name, bytes } = prepareDeployment(input);
    return this.transaction(async (query) => {
      await query(LOCK, [`deploy ${name}`]);
      const sql = `INSERT INTO propbind_deployments SELECT $1, coalesce(max(version), 0) + 1, now(), $2 FROM propbind_deployments WHERE name = $1 RETURNING ${DEPLOYMENT}`;
      return toDeployment((await query<DeploymentRow>(sql, [name, bytes]))[0]);
    });
  }

  async get(name: string, version?: number): ReturnType<Store["get"]> {
    const sql = `SELECT ${DEPLOYMENT}, content AS bytes FROM propbind_deployments WHERE name = $1 AND version = coalesce($2, version) AND content IS NOT NULL ORDER BY version DESC LIMIT 1`;
    return (await this.query<DeploymentRow & { bytes: Uint8Array }>(sql, [name, version])).map(toDeployment)[0];
  }

  async list(name?: string): Promise<Deployment[]> {
    const sql = `SELECT ${DEPLOYMENT} FROM propbind_deployments WHERE name = coalesce($1, name) AND content IS NOT NULL ORDER BY name, version`;
    return (await this.query<DeploymentRow>(sql, [name])).map(toDeployment);
  }

  undeploy(name: string, version: number): Promise<void> {
    return this.transaction(async (query) => {
      // The row stays, so that its number is not used again. Updating it waits for instances that are being created.
      const removed = await query(
        "UPDATE propbind_deployments SET content = NULL WHERE name = $1 AND version = $2 AND content IS NOT NULL RETURNING 1",
        [name, version],
      );
      if (removed.length === 0) throw notDeployed(name, version);
      if (
        (
          await query("SELECT FROM propbind_instances WHERE name = $1 AND version = $2 AND NOT ended LIMIT 1", [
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
    const rows = await this.transaction((query) => query(sql, [id, name, version, ended, wakeAt, tags, state]));
    if (rows.length === 0) throw notDeployed(name, version);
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
    return this.transaction(async (query) => {
      const [row] = await query<InstanceRow>("SELECT * FROM propbind_instances WHERE id = $1 FOR UPDATE", [id]);
      if (!row) throw noInstance(id);
      const changed = await change(toRecord(row));
      if (!changed) return;
      await query("UPDATE propbind_instances SET ended = $2, wake_at = $3, tags = $4, state = $5 WHERE id = $1", [
        id,
        changed.ended,
        changed.wakeAt,
        changed.tags,
        changed.state,
      ]).catch(blameData);
    });
  }

  close(): Promise<void> {
    return this.connections.close();
  }

  private ready(): Promise<void> {
    this.migrated ??= this.connections.transaction(migrate).catch((error) => {
      this.migrated = undefined;
      throw error;
    });
    return this.migrated;
  }

  private async query<Row>(sql: string, values?: unknown[]): Promise<Row[]> {
    await this.ready();
    return this.connections.query(sql, values);
  }

  private async transaction<T>(work: (query: Query) => Promise<T>): Promise<T> {
    await this.ready();
    return this.connections.transaction(work);
  }
}

/** A store that several machines share. It makes its own tables, and needs the package `pg`. */
export function postgresStore(url: string): Store {
  return new PostgresStore(new Connections(url));
}
