import type { Input } from "../../xmlio/encoding/decode.js";
import type { Archive } from "../archive/archive.js";

/** One version of a process in a store. */
export interface Deployment {
  name: string;
  /** From 1 up. No number is used twice for one name, also after undeploying. */
  version: number;
  deployedAt: Date;
}

/** An archive, its zip, or a bare definition. */
export type Deployable = Input | Archive;

/** What a store knows of a process instance. `state` is the runner's own, and all else is there to search by. */
export interface InstanceRecord {
  id: string;
  name: string;
  version: number;
  ended: boolean;
  /** When a runner next has something to do for it, in milliseconds since 1970. */
  wakeAt: number | undefined;
  /** Words to find it by, such as the actors of its open tasks. */
  tags: string[];
  state: string;
}

/** What a store's `findInstances` looks for. An instance must match all that is given. */
export interface InstanceQuery {
  name?: string;
  ended?: boolean;
  tag?: string;
  /** Those whose `wakeAt` is no later. */
  dueBy?: number;
}

/** Keeps deployments and instances. Several processes may use one at the same time. */
export interface Store {
  /** Stores the next version of the process's name. A definition with errors is refused. */
  deploy(input: Deployable): Promise<Deployment>;
  /** One version, by default the latest, with its bytes as they were deployed. */
  get(name: string, version?: number): Promise<(Deployment & { bytes: Uint8Array }) | undefined>;
  /** By name, and then by version. */
  list(name?: string): Promise<Deployment[]>;
  /** Refused while an instance of that version has not ended. */
  undeploy(name: string, version: number): Promise<void>;

  /** Refused if its version is not deployed. */
  createInstance(record: InstanceRecord): Promise<void>;
  getInstance(id: string): Promise<InstanceRecord | undefined>;
  /** In the order of their ids. */
  findInstances(query: InstanceQuery): Promise<InstanceRecord[]>;
  /**
   * Replaces an instance by what `change` makes of it, with no other change in between. Nothing means no change. A record that
   * it can never hold is refused with "limit-exceeded".
   */
  updateInstance(id: string, change: (record: InstanceRecord) => Promise<InstanceRecord | undefined>): Promise<void>;

  close(): Promise<void>;
}
