import { type Command, InvalidArgumentError } from "commander";
import { locateError } from "../errors/propbind-error.js";
import { localFiles } from "../node/directory.js";
import { readAll, readBytes } from "../node/files.js";
import type { Archive } from "../process/index.js";
import { DEFAULT_LIMITS, type Limits } from "../xmlio/limits.js";

export const STDIN = "<stdin>";

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

/** Gathers repeated NAME=VALUE options. `split` says at which "=", since one of the two sides may hold others. */
export function addPair(
  split: "first" | "last",
): (text: string, earlier?: Record<string, string>) => Record<string, string> {
  return (text, earlier) => {
    const at = split === "first" ? text.indexOf("=") : text.lastIndexOf("=");
    if (at <= 0) throw new InvalidArgumentError('It needs a name, "=" and a value.');
    return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
  };
}

export function withSizeOption(command: Command): Command {
  return command.option("--max-size <bytes>", `the largest input (default: ${DEFAULT_LIMITS.maxSize})`, wholeNumber);
}

export function withArchiveOptions(command: Command): Command {
  return command.option("--max-entries <count>", "the most entries of an archive (default: 10000)", wholeNumber);
}

export function withReadOptions(command: Command): Command {
  return withLimitOptions(command).option("--recover", "repair XML that is not well-formed, and report each repair");
}

export function withLimitOptions(command: Command): Command {
  return withSizeOption(command)
    .option("--max-depth <levels>", `how deeply elements may nest (default: ${DEFAULT_LIMITS.maxDepth})`, wholeNumber)
    .option(
      "--max-expansion <characters>",
      `how much entities may add (default: ${DEFAULT_LIMITS.maxExpansion})`,
      wholeNumber,
    );
}

/** Reads the files that a run names, and keeps them for the code frames of its messages. */
export class Inputs {
  readonly files = new Map<string, Uint8Array>();

  readonly archives: Archive[] = [];

  constructor(private readonly io: { stdin: AsyncIterable<Uint8Array> }) {}

  /** For a code frame: an input, or a file that an input led to. */
  bytesOf(file: string): Uint8Array | undefined {
    try {
      const inArchives = this.archives.flatMap((archive) =>
        archive.names.filter((name) => archive.placeOf(name) === file).map((name) => archive.get(name)),
      );
      return inArchives[0] ?? this.files.get(file) ?? (localFiles.read(file) as Uint8Array | undefined);
    } catch {
      return undefined;
    }
  }

  /** "-" is standard input. */
  async read(argument: string, limits: Limits): Promise<{ file: string; bytes: Uint8Array }> {
    const file = argument === "-" ? STDIN : argument;
    const bytes = await (argument === "-" ? readAll(this.io.stdin, limits) : readBytes(file, limits)).catch((error) => {
      throw locateError(error, { file });
    });
    this.files.set(file, bytes);
    return { file, bytes };
  }
}
