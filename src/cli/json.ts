import { PropbindError } from "../errors/index.js";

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
