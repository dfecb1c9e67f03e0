import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { PropbindError } from "../../errors/index.js";
import { x } from "../../factory/index.js";
import { laterFormat, noInstance, notDeployed, prepareDeployment, stillInUse } from "../../process/store/deployable.js";
import type { Deployable, Deployment, InstanceQuery, InstanceRecord, Store } from "../../process/store/store.js";
import { fileError } from "../file-errors.js";
import { renamePatiently } from "../files.js";
import { writeAtomic } from "../replace.js";
import { claimNumber, ifThere, numbersIn } from "./numbered.js";
import { isOpen, OpenMarks } from "./open-marks.js";

/** Format 2 adds the marks of open instances. */
const FORMAT = 2;
const identity = { name: x.attribute().required(), version: x.attribute(x.int).required() };
const storeFile = x.mapper("store", x.object({ format: x.attribute(x.int).required() }));
const deploymentFile = x.mapper(
  "deployment",
  x.object({ ...identity, deployedAt: x.attribute("deployed-at", x.dateTime()).required() }),
);
const recordFile = x.mapper(
  "record",
  x.object({
    id: x.attribute().required(),
    ...identity,
    ended: x.attribute(x.boolean).required(),
    wakeAt: x.attribute("wake-at", x.integer()),
    tags: x.list("tag"),
  }),
);

/** A name for a folder that is safe on any file system, and differs for names that differ only in case. */
function folderFor(name: string): string {
  return `${name.replace(/[^A-Za-z\d]+/g, "-").slice(0, 40)}-${createHash("sha256").update(name).digest("hex").slice(0, 16)}`;
}

class DirectoryStore implements Store {
  /** The last change of each instance that this process is making, so that its own changes do not race each other. */
  private readonly queues = new Map<string, Promise<unknown>>();
  /** Whether the store is known to have the present format. */
  private hasFormat = false;
  private readonly marks: OpenMarks;

  constructor(private readonly folder: string) {
    this.marks = new OpenMarks(folder);
  }

  deploy(input: Deployable): Promise<Deployment> {
    return this.using("write", async () => {
      const { name, bytes } = prepareDeployment(input);
      const parent = this.path("deployments", name);
      for (;;) {
        const deployment = { name, version: ((await numbersIn(parent)).at(-1) ?? 0) + 1, deployedAt: new Date() };
        if (
          await claimNumber(parent, deployment.version, {
            "deployment.xml": deploymentFile.write(deployment),
            content: bytes,
          })
        )
          return deployment;
      }
    });
  }

  get(name: string, version?: number): ReturnType<Store["get"]> {
    return this.using("read", async () => {
      const parent = this.path("deployments", name);
      for (const each of (await numbersIn(parent))
        .filter((number) => version === undefined || number === version)
        .reverse()) {
        const bytes = await ifThere(readFile(join(parent, `${each}`, "content")));
        if (bytes) return { ...(await this.deploymentIn(join(parent, `${each}`))), bytes };
      }
      return undefined;
    });
  }

  list(name?: string): Promise<Deployment[]> {
    return this.using("read", async () => {
      const found: Deployment[] = [];
      for (const parent of name === undefined ? await this.folders("deployments") : [this.path("deployments", name)]) {
        for (const version of await numbersIn(parent)) {
          const folder = join(parent, `${version}`);
          if ((await readdir(folder)).includes("content")) found.push(await this.deploymentIn(folder));
        }
      }
      return found.sort((a, b) => (a.name === b.name ? a.version - b.version : a.name < b.name ? -1 : 1));
    });
  }

  undeploy(name: string, version: number): Promise<void> {
    return this.using("write", async () => {
      const [content, withdrawn] = ["content", "withdrawn"].map((file) =>
        join(this.path("deployments", name), `${Number(version)}`, file),
      );
      const isInUse = async (): Promise<boolean> =>
        (await this.findInstances({ name, ended: false })).some((record) => record.version === version);
      if (await isInUse()) throw stillInUse(name, version);
      if (!(await ifThere(renamePatiently(content, withdrawn).then(() => true)))) throw notDeployed(name, version);
      // An instance that was being created meanwhile either shows up now, or sees that its version is gone.
      if (!(await isInUse())) return rm(withdrawn);
      await renamePatiently(withdrawn, content);
      throw stillInUse(name, version);
    });
  }

  createInstance(record: InstanceRecord): Promise<void> {
    return this.using("write", async () => {
      if (isOpen(record)) await this.marks.add([this.path("instances", record.id)]);
      await this.writeRevision(record, 1);
      if (await this.get(record.name, record.version)) return;
      await rm(this.path("instances", record.id), { recursive: true });
      await this.marks.remove(this.path("instances", record.id));
      throw notDeployed(record.name, record.version);
    });
  }

  getInstance(id: string): Promise<InstanceRecord | undefined> {
    return this.using("read", async () => (await this.latestIn(this.path("instances", id)))?.record);
  }

  findInstances({ name, ended, tag, dueBy }: InstanceQuery): Promise<InstanceRecord[]> {
    return this.using("read", async () => {
      const fits = (record: Omit<InstanceRecord, "state">): boolean =>
        (name ?? record.name) === record.name &&
        (ended ?? record.ended) === record.ended &&
        (tag === undefined || record.tags.includes(tag)) &&
        (dueBy === undefined || (record.wakeAt !== undefined && record.wakeAt <= dueBy));
      const found: InstanceRecord[] = [];
      const byMarks = this.hasFormat && (ended === false || dueBy !== undefined);
      for (const parent of await (byMarks ? this.marks.list() : this.folders("instances"))) {
        const latest = await this.latestIn(parent, (record) => fits(record) || (byMarks && !isOpen(record)));
        if (latest && fits(latest.record)) found.push(latest.record);
        // A mark that a killed process has left. One who may only read leaves it too.
        else if (latest) await this.unmark(parent).catch(() => undefined);
      }
      return found.sort((a, b) => (a.id < b.id ? -1 : 1));
    });
  }

  async updateInstance(id: string, change: Parameters<Store["updateInstance"]>[1]): Promise<void> {
    const parent = this.path("instances", id);
    const attempt = async (): Promise<void> => {
      const latest = await this.using("read", () => this.latestIn(parent));
      if (!latest) throw noInstance(id);
      const changed = await change(latest.record);
      if (!changed) return;
      if (!(await this.using("write", () => this.replace(latest, changed)))) return attempt();
      await rm(join(parent, `${latest.revision}`, "state.xml"), { force: true });
    };
    const turn = (this.queues.get(id) ?? Promise.resolve()).then(attempt, attempt);
    this.queues.set(id, turn);
    try {
      await turn;
    } finally {
      if (this.queues.get(id) === turn) this.queues.delete(id);
    }
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.queues.values());
  }

  private path(kind: string, name: string): string {
    return join(this.folder, kind, folderFor(name));
  }

  private async folders(kind: string): Promise<string[]> {
    const entries = (await ifThere(readdir(join(this.folder, kind), { withFileTypes: true }))) ?? [];
    return entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(this.folder, kind, name));
  }

  private async deploymentIn(folder: string): Promise<Deployment> {
    const file = join(folder, "deployment.xml");
    return deploymentFile.read(await readFile(file), { file });
  }

  /** Tells whether no other change came between. */
  private async replace(old: { record: InstanceRecord; revision: number }, record: InstanceRecord): Promise<boolean> {
    const parent = this.path("instances", record.id);
    const reopens = isOpen(record) && !isOpen(old.record);
    if (reopens) await this.marks.add([parent]);
    if (!(await this.writeRevision(record, old.revision + 1))) return false;
    // Another process may have taken the early mark for one that was left over.
    if (reopens) await this.marks.add([parent]);
    else if (!isOpen(record)) await this.unmark(parent);
    return true;
  }

  private async unmark(parent: string): Promise<void> {
    await this.marks.remove(parent);
    if (await this.latestIn(parent, isOpen)) await this.marks.add([parent]);
  }

  /** The format is raised last, so that an upgrade which is cut short is simply made again. */
  private async upgrade(file: string): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    const open: string[] = [];
    for (const parent of await this.folders("instances")) if (await this.latestIn(parent, isOpen)) open.push(parent);
    await this.marks.add(open);
    await writeAtomic(file, storeFile.write({ format: FORMAT }));
  }

  private writeRevision({ state, ...record }: InstanceRecord, revision: number): Promise<boolean> {
    return claimNumber(this.path("instances", record.id), revision, {
      "record.xml": recordFile.write(record),
      "state.xml": state,
    });
  }

  private async latestIn(
    parent: string,
    fits?: (record: Omit<InstanceRecord, "state">) => boolean,
  ): Promise<{ record: InstanceRecord; revision: number } | undefined> {
    const revision = (await numbersIn(parent)).at(-1);
    const file = join(parent, `${revision}`, "record.xml");
    const bytes = revision === undefined ? undefined : await ifThere(readFile(file));
    const record = bytes && { wakeAt: undefined, ...recordFile.read(bytes, { file }) };
    if (revision === undefined || !record || fits?.(record) === false) return undefined;
    try {
      return {
        record: { ...record, state: await readFile(join(parent, `${revision}`, "state.xml"), "utf8") },
        revision,
      };
    } catch (error) {
      // A later revision may just have replaced it.
      if ((await numbersIn(parent)).at(-1) === revision) throw error;
      return this.latestIn(parent, fits);
    }
  }

  /** Checks the store's format before any work, upgrades a new or older store before writing to it, and gives faults of the disk their code. */
  private async using<T>(action: "read" | "write", work: () => Promise<T>): Promise<T> {
    const file = join(this.folder, "store.xml");
    try {
      const bytes = this.hasFormat ? undefined : await ifThere(readFile(file));
      const format = bytes && storeFile.read(bytes, { file }).format;
      if (format && format > FORMAT) throw laterFormat("The store", format, file);
      this.hasFormat ||= format === FORMAT;
      if (!this.hasFormat && action === "write") {
        await this.upgrade(file);
        this.hasFormat = true;
      }
      return await work();
    } catch (error) {
      throw fileError(action, this.folder, error);
    }
  }
}

/** A store in plain files. Several processes may share it, and one that is killed leaves nothing half done. */
export function directoryStore(folder: string): Store {
  // The message must not repeat it, since it may hold a password.
  if (/^\s*(jdbc:|postgres(ql)?:|[a-z][\w+.-]+:\/\/)|(^|\s)(password|dbname)\s*=/i.test(folder))
    throw new PropbindError(
      "invalid-argument",
      "This is the address of a database, and no folder. For PostgreSQL, give a URL that starts with postgres://.",
    );
  return new DirectoryStore(resolve(folder));
}
