import { createInterface } from "node:readline";
import { inspect } from "node:util";
import { printable } from "../errors/code-frame.js";
import { PropbindError } from "../errors/index.js";
import { boolean, double } from "../factory/internal.js";
import type { Instance, Runner, Task } from "../runner/index.js";
import type { Io } from "./io.js";

/** Asks the person at the terminal, or a script on standard input, one line at a time. */
export class Dialog {
  private reader: { lines: AsyncIterator<string>; close(): void } | undefined;

  constructor(private readonly io: Io) {}

  /** An empty answer keeps a value. Another takes the type of the one that it replaces. */
  async doTask(runner: Runner, { id, name, actor, fields = [], variables, transitions }: Task): Promise<void> {
    this.say(`Task "${name}"${actor === undefined ? "" : `, for ${actor}`}\n`);
    const shown = (value: unknown): string =>
      inspect(value, { maxStringLength: 70, breakLength: Number.POSITIVE_INFINITY });
    const values = new Map<string, unknown>();
    for (const { name: field, write, required } of fields) {
      const old = Object.hasOwn(variables, field) ? variables[field] : undefined;
      if (!write && old !== undefined) this.say(`  ${field}: ${shown(old)}\n`);
      if (!write) continue;
      const value = await this.ask(
        `  ${field}${old === undefined ? (required ? " (required)" : "") : ` [${shown(old)}]`}: `,
        (text) => {
          if (text === "" && required && (old ?? "") === "")
            throw new PropbindError("missing-value", "It needs a value.");
          return text === ""
            ? undefined
            : typeof old === "number"
              ? double.parse(text)
              : typeof old === "boolean"
                ? boolean.parse(text)
                : text;
        },
      );
      if (value !== undefined) values.set(field, value);
    }
    await runner.complete(id, Object.fromEntries(values), {
      transition: transitions.length > 1 ? await this.pick(transitions) : undefined,
    });
  }

  async doSignal(runner: Runner, { id, nodes: [{ name, transitions }] }: Instance): Promise<void> {
    this.say(`"${name}" waits for a signal.\n`);
    await runner.signal(id, { node: name, transition: await this.pick(transitions) });
  }

  close(): void {
    this.reader?.close();
  }

  private pick(transitions: string[]): Promise<string | undefined> {
    return this.ask(`  Go on by [${transitions.join(", ")}]: `, (text) => {
      if (text !== "" && !transitions.includes(text))
        throw new PropbindError("invalid-value", "There is no such transition. An empty line takes the first.");
      return text || undefined;
    });
  }

  private say(text: string): void {
    this.io.stderr.write(printable(text));
  }

  private async ask<T>(question: string, parse: (text: string) => T): Promise<T> {
    if (!this.reader) {
      const input = createInterface({ input: this.io.stdin });
      this.reader = { lines: input[Symbol.asyncIterator](), close: () => input.close() };
    }
    for (;;) {
      this.say(question);
      const { done, value = "" } = await this.reader.lines.next();
      try {
        return parse(value.trim());
      } catch (error) {
        if (!(error instanceof PropbindError)) throw error;
        if (done) throw new PropbindError("missing-value", `The input ended before an answer to ${question.trim()}`);
        this.say(`  ${error.reason}\n`);
      }
    }
  }
}
