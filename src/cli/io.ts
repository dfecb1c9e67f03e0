import type { Problem } from "../errors/index.js";
import { writeAtomic } from "../node/files.js";
import type { Inputs } from "./inputs.js";

/** The streams of a run of the command. */
export interface Io {
  stdin: NodeJS.ReadableStream & AsyncIterable<Uint8Array>;
  stdout: { write(chunk: string | Uint8Array): unknown };
  stderr: { write(chunk: string): unknown };
}

/** What a command's action gets. Setting `failed` makes the exit status 1. */
export interface Run extends Io {
  failed: boolean;
  inputs: Inputs;
  format(problem: Problem): string;
}

/** Writes to a file, atomically, or with no file or "-" to standard output. */
export async function writeResult(io: Io, file: string | undefined, content: string | Uint8Array): Promise<void> {
  if (file === undefined || file === "-") io.stdout.write(content);
  else await writeAtomic(file, content);
}
