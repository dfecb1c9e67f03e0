import { codeFrames, printable } from "../errors/code-frame.js";
import type { Problem } from "../errors/index.js";
import { UTF_8 } from "../xmlio/encoding/charset.js";
import { decode } from "../xmlio/encoding/decode.js";
import { textDecoder } from "../xmlio/globals.js";

const LARGEST_SHOWN = 64 * 2 ** 20;

/** Bytes as text to show, also where they are not valid in their encoding. */
export function textOf(bytes: Uint8Array): string {
  try {
    return decode(bytes, { maxSize: bytes.length }).text;
  } catch {
    return textDecoder(UTF_8.name).decode(bytes);
  }
}

/** The library names its options, and the command has flags for them. */
function withFlags(message: string): string {
  return message
    .replace("or take all.", "or take all with --all.")
    .replace("The option recover", "The option --recover")
    .replace(
      "The option entities can keep it, or give its text.",
      "--entities keep can keep it, and --entity NAME=TEXT give its text.",
    )
    .replace(/The option max([A-Z]\w+) raises/, (_, what: string) => `The option --max-${what.toLowerCase()} raises`);
}

/** Gives a function that prints a problem as compilers do, with a frame of the file that `bytesOf` supplies. */
export function problemPrinter(bytesOf: (file: string) => Uint8Array | undefined): (problem: Problem) => string {
  const frames = new Map<string, ReturnType<typeof codeFrames> | undefined>();
  return (problem) => {
    const { file, line, column, severity, message, code, path } = problem;
    if (file !== undefined && line !== undefined && !frames.has(file)) {
      const bytes = bytesOf(file);
      frames.set(file, bytes && bytes.length <= LARGEST_SHOWN ? codeFrames(textOf(bytes)) : undefined);
    }
    const place = [file ?? (line === undefined ? "propbind" : "input"), line, column]
      .filter((part) => part !== undefined)
      .join(":");
    const head = `${place}: ${severity}: ${withFlags(message)} [${code}]`;
    const frame = file === undefined ? undefined : frames.get(file)?.(problem);
    return `${printable([head, path && `  at ${path}`, frame].filter(Boolean).join("\n"))}\n`;
  };
}

/** A problem as a command of GitHub Actions, which shows it at its line. */
export function forGithub({ severity, file, line, column, code, message }: Problem): string {
  const escaped = (text: unknown, special: RegExp): string =>
    String(text).replace(special, (char) => encodeURIComponent(char));
  const properties = Object.entries({ file, line, col: column, title: code }).filter(
    ([, value]) => value !== undefined,
  );
  return `::${severity} ${properties.map(([name, value]) => `${name}=${escaped(value, /[%\r\n:,]/g)}`).join(",")}::${escaped(withFlags(message), /[%\r\n]/g)}\n`;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
