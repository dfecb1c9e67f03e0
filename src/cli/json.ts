import { PropbindError } from "../errors/index.js";
import { LineIndex } from "../errors/line-index.js";
import { reasonOf } from "../errors/propbind-error.js";
import { decode } from "../xmlio/encoding/decode.js";

export function toJson(value: unknown): string {
  try {
    return `${JSON.stringify(value, (_key, part) => (typeof part === "bigint" ? String(part) : part), 2)}\n`;
  } catch (cause) {
    throw new PropbindError(
      cause instanceof RangeError ? "limit-exceeded" : "cycle",
      "The data is nested too deeply for JSON.",
      { cause },
    );
  }
}

/** With `numbersAsText`, a number stays as it is written, so that no digit is lost. */
export function parseJson(bytes: Uint8Array, numbersAsText: boolean): unknown {
  const text = decode(bytes, { maxSize: bytes.length }).text.replace(/^\uFEFF/, "");
  try {
    const value = JSON.parse(text);
    return numbersAsText
      ? JSON.parse(
          text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g, (found, number) =>
            number ? `"${number}"` : found,
          ),
        )
      : value;
  } catch (error) {
    const offset = Number(/position (\d+)/.exec(reasonOf(error))?.[1] ?? text.length);
    throw new PropbindError(
      "invalid-value",
      `The input is not valid JSON: ${reasonOf(error)}.`,
      new LineIndex(text).locate(offset),
    );
  }
}
