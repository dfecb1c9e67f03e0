// Tells whether the process that has left a file, such as a lock or a journal, is still running.

import { hostname, uptime } from "node:os";
import { errnoOf } from "./file-errors.js";

export interface Owner {
  host: string;
  pid: number;
  /** When its machine was started, in seconds since 1970. After a restart, another process may have its number. */
  boot: number;
}

/** The time of the start is worked out from two clocks, which may drift apart by this many seconds. */
const DRIFT = 120;

export function thisProcess(): Owner {
  return { host: hostname(), pid: process.pid, boot: Math.round(Date.now() / 1000 - uptime()) };
}

/** Undefined for a process of another machine or container, which cannot be asked. */
export function isRunning({ host, pid, boot }: Owner): boolean | undefined {
  const own = thisProcess();
  if (host !== own.host) return undefined;
  if (!Number.isInteger(pid) || pid <= 0 || Math.abs(boot - own.boot) > DRIFT) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errnoOf(error) === "EPERM";
  }
}
