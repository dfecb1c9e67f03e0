import { mkdir, open, readdir, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import type { InstanceRecord } from "../../process/store/store.js";
import { syncFolder } from "../files.js";
import { ifThere } from "./numbered.js";

/** Whether a poll or a list of tasks could find an instance. */
export function isOpen({ ended, wakeAt }: Pick<InstanceRecord, "ended" | "wakeAt">): boolean {
  return !ended || wakeAt !== undefined;
}

/**
 * An empty file for each open instance, so that finding these costs nothing for those that are over. A mark is made before its
 * instance is open and removed after it is over, so a kill can leave a mark too many, and never one too few.
 */
export class OpenMarks {
  private readonly folder: string;

  constructor(private readonly store: string) {
    this.folder = join(store, "open");
  }

  /** The folders of the marked instances. */
  async list(): Promise<string[]> {
    const names = (await ifThere(readdir(this.folder))) ?? [];
    return names.map((name) => join(this.store, "instances", name));
  }

  async add(instances: readonly string[]): Promise<void> {
    if (await mkdir(this.folder, { recursive: true })) await syncFolder(this.store);
    for (const instance of instances) await (await open(join(this.folder, basename(instance)), "a")).close();
    await syncFolder(this.folder);
  }

  async remove(instance: string): Promise<void> {
    await rm(join(this.folder, basename(instance)), { force: true });
  }
}
