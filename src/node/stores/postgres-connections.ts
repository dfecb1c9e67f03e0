import { AsyncLocalStorage } from "node:async_hooks";
import type { Pool, PoolClient } from "pg";
import { PropbindError, reasonOf } from "../../errors/propbind-error.js";

/** Runs one statement, and gives its rows. */
export type Query = <Row>(sql: string, values?: unknown[]) => Promise<Row[]>;

/** A transaction whose work the running code is a part of, or was started by. */
interface Holder {
  level: number;
  outer: Holder | undefined;
  isOver: boolean;
}

/** Two actions that each wait for the other's instance are a deadlock that the server cannot see. */
const NESTED_LOCK_TIMEOUT = "30s";

function storeError(cause: unknown): PropbindError {
  const { code = "" } = cause as { code?: string };
  // That error holds the URL, and so the password.
  if (code === "ERR_INVALID_URL") return new PropbindError("store-error", "The URL of the database is not valid.");
  return new PropbindError("store-error", `PostgreSQL failed: ${reasonOf(cause) || code}.`, { cause });
}

function queryOn(client: PoolClient): Query {
  return async (sql, values) =>
    (await client.query(sql, values).catch((cause) => Promise.reject(storeError(cause)))).rows;
}

/**
 * The connections to one database. Code that runs during a transaction, such as an action that signals another instance, takes
 * its connections from a pool of the next level. So nothing waits for a pool that is held by what waits for it.
 */
export class Connections {
  private readonly pools = new Map<number, Promise<Pool>>();
  /** The calls that wait for a connection. */
  private readonly connecting = new Set<Promise<unknown>>();
  private readonly holder = new AsyncLocalStorage<Holder>();

  constructor(private readonly url: string) {}

  async query<Row>(sql: string, values?: unknown[]): Promise<Row[]> {
    const client = await this.connect(this.level());
    try {
      return await queryOn(client)<Row>(sql, values);
    } finally {
      client.release();
    }
  }

  async transaction<T>(work: (query: Query) => Promise<T>): Promise<T> {
    const holder: Holder = { level: this.level(), outer: this.waiting(), isOver: false };
    const client = await this.connect(holder.level);
    const query = queryOn(client);
    let isBroken = false;
    try {
      // The store's locks rely on each statement seeing what was committed before it.
      await query("BEGIN ISOLATION LEVEL READ COMMITTED");
      if (holder.level > 0) await query(`SET LOCAL lock_timeout = '${NESTED_LOCK_TIMEOUT}'`);
      const result = await this.holder.run(holder, () => work(query));
      await query("COMMIT");
      return result;
    } catch (error) {
      isBroken = await client.query("ROLLBACK").then(
        () => false,
        () => true,
      );
      throw error;
    } finally {
      holder.isOver = true;
      client.release(isBroken);
    }
  }

  /** A pool that has ended never answers those that wait for a connection, so they are served first. */
  async close(): Promise<void> {
    while (this.connecting.size > 0) await Promise.allSettled(this.connecting);
    const pools = [...this.pools.values()];
    this.pools.clear();
    for (const pool of pools) await (await pool.catch(() => undefined))?.end();
  }

  /** The nearest transaction that may be waiting for the running code. */
  private waiting(): Holder | undefined {
    let holder = this.holder.getStore();
    while (holder?.isOver) holder = holder.outer;
    return holder;
  }

  private level(): number {
    return (this.waiting()?.level ?? -1) + 1;
  }

  private async connect(level: number): Promise<PoolClient> {
    if (!this.pools.has(level)) this.pools.set(level, this.newPool(level));
    const connection = (this.pools.get(level) as Promise<Pool>).then(async (pool) => {
      try {
        // For a URL that cannot be parsed, this throws at once.
        return await pool.connect();
      } catch (cause) {
        throw storeError(cause);
      }
    });
    this.connecting.add(connection);
    try {
      return await connection;
    } finally {
      this.connecting.delete(connection);
    }
  }

  private async newPool(level: number): Promise<Pool> {
    const { default: pg } = await import("pg").catch((cause) =>
      Promise.reject(new PropbindError("store-error", 'postgresStore needs the package "pg". Install it.', { cause })),
    );
    const seconds = /[?&]connect_timeout=(\d+)/.exec(this.url)?.[1] ?? process.env.PGCONNECT_TIMEOUT;
    // On the pool, the timeout would also bound the wait for a free connection.
    class Client extends pg.Client {
      constructor(options: object = {}) {
        super({ ...options, connectionTimeoutMillis: (Number(seconds) || 0) * 1000 });
      }
    }
    const settings = {
      connectionString: this.url,
      Client,
      allowExitOnIdle: true,
      ...(level > 1 && { idleTimeoutMillis: 1 }),
    };
    // An idle connection that breaks is replaced, and must not end the program.
    return new pg.Pool(settings)
      .on("error", () => undefined)
      .on("connect", (client) => client.on("error", () => undefined));
  }
}
