import { isatty } from "node:tty";
import type { Command } from "commander";
import type { Problem } from "../errors/index.js";
import { errnoOf, fileError } from "../node/file-errors.js";
import { descriptorAt, writeFully } from "../node/open-streams.js";
import { type SaveOptions, writeAtomic } from "../node/replace.js";
import type { Inputs } from "./inputs.js";

/** The streams of a run of the command. */
export interface Io {
  stdin: NodeJS.ReadableStream & AsyncIterable<Uint8Array>;
  stdout: { write(chunk: string | Uint8Array): unknown; isTTY?: boolean };
  stderr: { write(chunk: string): unknown };
}

/** What a command's action gets. Setting `failed` makes the exit status 1. */
export interface Run extends Io {
  failed: boolean;
  inputs: Inputs;
  format(problem: Problem): string;
}

export function withInPlaceOption(command: Command): Command {
  return command.option(
    "--in-place",
    "write into the file itself, to keep its links, ACL or mount; this is not atomic",
  );
}

/** Writes to a file, atomically, or with no file or "-" to standard output. */
export async function writeResult(
  io: Io,
  file: string | undefined,
  content: string | Uint8Array,
  options?: SaveOptions,
): Promise<void> {
  if (file === undefined || file === "-" || descriptorAt(file) === 1) io.stdout.write(content);
  else await writeAtomic(file, content, options);
}

/**
 * Node.js does not notice that a file has taken only a part of a write, so all but a terminal is written to directly. A reader such
 * as `head` may close its pipe early, which is no fault.
 */
function outputTo(
  descriptor: number,
  stream: () => NodeJS.WriteStream,
  onFault: (error: unknown) => void,
): Io["stdout"] {
  let isClosed = false;
  return {
    get isTTY() {
      return stream().isTTY;
    },
    write(chunk) {
      try {
        if (isatty(descriptor)) stream().write(chunk);
        else if (!isClosed) writeFully(descriptor, chunk);
      } catch (error) {
        isClosed = true;
        if (errnoOf(error) !== "EPIPE") onFault(error);
      }
    },
  };
}

/** The streams of this process. Standard output throws where it is cut short. A fault of standard error has nowhere to be told. */
export function processIo(): Io {
  const fail = (error: unknown): never => {
    throw fileError("write", "<stdout>", error);
  };
  return {
    get stdin() {
      return process.stdin;
    },
    stdout: outputTo(1, () => process.stdout, fail),
    stderr: outputTo(
      2,
      () => process.stderr,
      () => undefined,
    ),
  };
}
