import { PropbindError } from "../../errors/propbind-error.js";
import { getOwn } from "../../xmlio/own-property.js";
import { trimmed } from "../../xmlio/white-space.js";
import { parseDateTime } from "./calendar.js";
import { type Codec, codec, invalid } from "./codec.js";

const JAVA_DATE = /^(\w{3}) (\w{3}) +(\d\d?) (\d\d):(\d\d):(\d\d) (\S+) (\d{4})$/;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");

/** Hours from UTC. Abbreviations that Java prints for several zones (CST, CDT, IST, BST, AST) are left out on purpose. */
// biome-ignore format: a table
const ZONES: Record<string, number> = {
  UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, SAST: 2, HKT: 8, SGT: 8, AWST: 8, JST: 9, KST: 9,
  ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, BRT: -3, BRST: -2, EST: -5, EDT: -4, MST: -7, MDT: -6,
  PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10,
};

function offsetMinutes(offset: string): number {
  const [, sign, hours = "0", minutes = "0"] =
    /^(?:Z|([+-])(0\d|1[0-4]):([0-5]\d))$/.exec(offset) ?? invalid(offset, "an offset such as +01:00");
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

/** A `Date` has neither a zone nor microseconds, so one that was read and not changed is written as it was read. */
function instant(read: (text: string) => [local: number, offset: number], write: (date: Date) => string): Codec<Date> {
  const lexicalForms = new WeakMap<Date, { time: number; text: string }>();
  return codec({
    name: "dateTime",
    parse(raw) {
      const text = trimmed(raw);
      const [local, offset] = read(text);
      const value = new Date(local - offset * 60_000);
      if (Number.isNaN(value.getTime())) invalid(text, "a time that a Date can hold");
      lexicalForms.set(value, { time: value.getTime(), text });
      return value;
    },
    format(value) {
      if (!(value instanceof Date) || Number.isNaN(value.getTime())) invalid(value, "a valid Date");
      const lexicalForm = lexicalForms.get(value);
      return lexicalForm?.time === value.getTime() ? lexicalForm.text : write(value);
    },
  });
}

/**
 * An ISO instant, as a `Date`. One without a zone is refused, unless `offset`, such as "+01:00", supplies it.
 *
 * @example
 * ```ts
 * const Post = x.object({ at: x.attribute(x.dateTime()) });
 * x.mapper("post", Post).read(`<post at="2026-01-31T12:00:00+01:00"/>`).at; // → new Date("2026-01-31T11:00:00Z")
 * ```
 */
export function dateTime({ offset }: { offset?: string } = {}): Codec<Date> {
  return instant(
    (text) => {
      const { time, hasZone } = parseDateTime(text) ?? invalid(text, "a time such as 2006-11-15T18:45:28Z");
      const zone = hasZone ? "Z" : offset;
      if (zone !== undefined) return [time, offsetMinutes(zone)];
      throw new PropbindError(
        "invalid-value",
        `The time "${text}" has no zone. Add one, or give x.dateTime({ offset }).`,
      );
    },
    (value) =>
      value
        .toISOString()
        .replace(".000Z", "Z")
        .replace(/^(?:\+|(-))0{0,2}/, "$1"),
  );
}

/**
 * What Java's `Date.toString` prints, as a `Date`. `zones` gives the offsets of ambiguous zones, as in
 * `{ IST: "+05:30" }`.
 *
 * @example
 * ```ts
 * const Log = x.object({ at: x.attribute(x.javaDate()) });
 * x.mapper("log", Log).read(`<log at="Wed Nov 15 13:45:28 EST 2006"/>`).at; // → new Date("2006-11-15T18:45:28Z")
 * ```
 */
export function javaDate({ zones }: { zones?: Readonly<Record<string, string>> } = {}): Codec<Date> {
  return instant(
    (text) => {
      const expected = "a time such as Wed Nov 15 13:45:28 EST 2006";
      const [, weekday, month, day, hour, minute, second, zone, year] = JAVA_DATE.exec(text) ?? invalid(text, expected);
      const two = (number: number | string): string => String(number).padStart(2, "0");
      const iso = `${year}-${two(MONTHS.indexOf(month) + 1)}-${two(day)}T${hour}:${minute}:${second}`;
      const local = (parseDateTime(iso) ?? invalid(text, expected)).time;
      const ownWeekday = WEEKDAYS[new Date(local).getUTCDay()];
      if (ownWeekday !== weekday) invalid(text, `${ownWeekday} as the weekday of that date`);
      const offset = getOwn(zones, zone) ?? /^GMT([+-].*)/.exec(zone)?.[1];
      if (offset !== undefined) return [local, offsetMinutes(offset)];
      const hours = getOwn(ZONES, zone);
      if (hours !== undefined) return [local, hours * 60];
      const fix = `Give its offset, as in x.javaDate({ zones: { ${zone}: "+08:00" } }).`;
      throw new PropbindError("invalid-value", `The zone "${zone}" is ambiguous or unknown. ${fix}`);
    },
    (value) => {
      const [weekday, day, month, year, time] = value.toUTCString().split(/,? /);
      return `${weekday} ${month} ${day} ${time} UTC ${year}`;
    },
  );
}
