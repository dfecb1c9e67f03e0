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

const MONTHS: Record<string, number> = { month: 1, year: 12 };
const DURATION = new RegExp(
  String.raw`^\s*([+-]?)\s*(\d[\d,]{0,11}(?:\.\d*)?|\.\d+)\s*(${Object.keys(UNITS).join("|")})s?\s*$`,
);
const LONGEST = 1000 * UNITS.year;

export function isDuration(text: string): boolean {
  return DURATION.test(text);
}

/** The 31st of a month plus one month is the last day of the next. */
function addMonths(time: number, months: number): number {
  const date = new Date(time);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  return date.getUTCDate() === day ? date.getTime() : date.setUTCDate(0);
}

/** The time that is a duration such as "10 seconds" later. Whole months and years go by the calendar, in UTC. */
export function addDuration(time: number, text: string): number {
  const [, sign, digits, unit] = DURATION.exec(text) ?? [];
  if (!unit)
    throw new PropbindError(
      "unsupported",
      `"${text}" is no duration such as "10 seconds". Business time and expressions are not run.`,
    );
  const count = Math.min(Number(digits.replaceAll(",", "")), LONGEST / UNITS[unit]) * (sign === "-" ? -1 : 1);
  if (unit in MONTHS && Number.isInteger(count)) return addMonths(time, count * MONTHS[unit]);
  return time + Math.round(count * UNITS[unit]);
}

/** The first beat after `now` of a timer that was due at `due`. Beats that were missed are left out. */
export function nextBeat(due: number, interval: string, now: number): number {
  const length = addDuration(due, interval) - due;
  if (length <= 0) return now + 1;
  if (length < 28 * DAY) return due + length * (Math.floor((now - due) / length) + 1);
  let next = due + length;
  while (next <= now) next = addDuration(next, interval);
  return next;
}
