// Writes to what the process has open, such as its standard output.

import { writeSync } from "node:fs";
import { resolve } from "node:path";
import { errnoOf } from "./file-errors.js";

/** The descriptor that a path such as `/dev/stdout` or `/dev/fd/3` stands for. To open that path anew would lose its offset. */
export function descriptorAt(path: string): number | undefined {
  const [, name, number] = /^\/dev\/(stdout|stderr)$|^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(resolve(path)) ?? [];
  return name ? (name === "stdout" ? 1 : 2) : number === undefined ? undefined : Number(number);
}

/** A write may take only a part, as when the disk fills up. The next one then tells why. */
export function writeFully(descriptor: number, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      if (errnoOf(error) !== "EAGAIN") throw error;
      // A pipe that does not block is full, until its reader has caught up.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}
