import { PropbindError } from "../errors/index.js";

/** Where a runner gets the time, in milliseconds since 1970. */
export interface Clock {
  now(): number;
  /** Calls `wake` at that time, and gives a function that cancels that. Without it, timers are seen by polling and by `idle`. */
  schedule?(at: number, wake: () => void): () => void;
}

const LONGEST_TIMEOUT = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  schedule(at, wake) {
    const timeout = setTimeout(wake, Math.min(Math.max(at - Date.now(), 1), LONGEST_TIMEOUT));
    return () => clearTimeout(timeout);
  },
};

const DAY = 86_400_000;
const UNITS: Record<string, number> = {
  millisecond: 1,
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: DAY,
  week: 7 * DAY,
  month: 30 * DAY,
  year: 365 * DAY,
};

/** "10 seconds" in milliseconds. */
export function parseDuration(text: string): number {
  const [, count, unit] =
    new RegExp(String.raw`^\s*(\d{1,9}(?:\.\d+)?)\s+(${Object.keys(UNITS).join("|")})s?\s*$`).exec(text) ?? [];
  if (!unit)
    throw new PropbindError(
      "unsupported",
      `"${text}" is no duration such as "10 seconds". Business time and expressions are not run.`,
    );
  return Math.min(Math.round(Number(count) * UNITS[unit]), 1000 * UNITS.year);
}
