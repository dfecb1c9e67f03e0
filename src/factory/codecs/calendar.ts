// XML Schema's dates, times and durations. They stay strings, since JavaScript has no exact value for them.

import { trimmed } from "../../xmlio/white-space.js";
import { type Codec, codec, compared, invalid } from "./codec.js";

/** The engine runs `\d+` with no stack, and `\d{4,}` with a frame for each digit. */
const YEAR = String.raw`(-?(?:\d{4}|[1-9]\d\d\d\d+))`;
const TWO = String.raw`(\d\d)`;
const TIME = String.raw`${TWO}:${TWO}:${TWO}(?:\.(\d+))?`;
const NO_TIME = "()()()()";

/** Each form has the groups year, month, day, hour, minute, second and fraction, which are empty where it lacks them. */
const FORMS = {
  dateTime: [`${YEAR}-${TWO}-${TWO}T${TIME}`, "2006-11-15T13:45:28"],
  date: [`${YEAR}-${TWO}-${TWO}${NO_TIME}`, "2006-11-15"],
  time: [`()()()${TIME}`, "13:45:28"],
  gYearMonth: [`${YEAR}-${TWO}()${NO_TIME}`, "2006-11"],
  gYear: [`${YEAR}()()${NO_TIME}`, "2006"],
  gMonthDay: [`()--${TWO}-${TWO}${NO_TIME}`, "--11-15"],
  gMonth: [`()--${TWO}()${NO_TIME}`, "--11"],
  gDay: [`()()---${TWO}${NO_TIME}`, "---15"],
};
const ZONE = String.raw`(Z|[+-](?:0\d|1[0-3]):[0-5]\d|[+-]14:00)?`;
/** A day that every year has, which needs no arithmetic to be checked. */
const COMMON_DATE = /^\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30))$/;
const DAY = 86_400;
/** A time without a zone may be this far from UTC. */
const FURTHEST_ZONE = 14 * 3600;
/** It is a leap year, so that a form without a year has February 29. */
const ANY_YEAR = 1972;

/** Whole seconds from a fixed day, and the digits after the point without zeros at their end. */
interface Moment {
  seconds: number;
  fraction: string;
  hasZone: boolean;
}

/** Days from a fixed one. A month may be out of its range. */
function daysTo(year: number, month: number, day: number): number {
  // In years that start in March, a leap day is the last.
  const months = year * 12 + month - 3;
  const years = Math.floor(months / 12);
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((153 * (months - years * 12) + 2) / 5) + day;
}

function significant(fraction = ""): string {
  let end = fraction.length;
  while (fraction[end - 1] === "0") end--;
  return fraction.slice(0, end);
}

function momentOf(parts: RegExpExecArray | null): Moment | undefined {
  if (!parts) return undefined;
  const [year, month, day] = [Number(parts[1] || ANY_YEAR), Number(parts[2] || 1), Number(parts[3] || 1)];
  const [hour, minute, second] = [Number(parts[4]), Number(parts[5]), Number(parts[6])];
  const [fraction, zone = ""] = [significant(parts[7]), parts[8]];
  // The calendar repeats after 400 years, so the last four digits tell a leap year, however many there are.
  const cycleYear = Number(parts[1].slice(-4) || ANY_YEAR) % 400;
  const isDay =
    month >= 1 && month <= 12 && day >= 1 && daysTo(cycleYear, month, day) < daysTo(cycleYear, month + 1, 1);
  const isTime = hour === 24 ? minute + second === 0 && fraction === "" : hour < 24 && minute < 60 && second < 60;
  if (!isDay || !isTime) return undefined;
  const offset = zone.length > 1 ? Number(`${zone[0]}60`) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4))) : 0;
  const time = (parts[3] ? hour : hour % 24) * 3600 + minute * 60 + second;
  return { seconds: daysTo(year, month, day) * DAY + time - offset, fraction, hasZone: zone !== "" };
}

function compareMoments(a: Moment, b: Moment): number {
  const order = (shift: number): number => Math.sign(a.seconds + shift - b.seconds) || compared(a.fraction, b.fraction);
  if (a.hasZone === b.hasZone) return order(0);
  return order(-FURTHEST_ZONE) === order(FURTHEST_ZONE) ? order(0) : Number.NaN;
}

function patternOf(form: keyof typeof FORMS): RegExp {
  return new RegExp(`^${FORMS[form][0]}${ZONE}$`);
}

const DATE_TIME = /* @__PURE__ */ patternOf("dateTime");

/** An `xs:dateTime` as milliseconds since 1970, in UTC if it has no zone. Undefined for any other text. */
export function parseDateTime(text: string): { time: number; hasZone: boolean } | undefined {
  const { seconds, fraction = "", hasZone = false } = momentOf(DATE_TIME.exec(text)) ?? {};
  if (seconds === undefined) return undefined;
  return { time: (seconds - daysTo(1970, 1, 1) * DAY) * 1000 + Number(fraction.slice(0, 3).padEnd(3, "0")), hasZone };
}

/**
 * A date or a time in one of XML Schema's forms, with or without a zone. It is checked, and stays a string.
 *
 * @example
 * ```ts
 * const Card = x.object({ expires: x.attribute(x.calendar("gYearMonth")) });
 * x.mapper("card", Card).read(`<card expires="2030-04"/>`); // → { expires: "2030-04" }
 * ```
 */
export function calendar(form: keyof typeof FORMS): Codec<string> {
  const [pattern, example] = [patternOf(form), FORMS[form][1]];
  const moment = (text: string): Moment =>
    (typeof text === "string" && momentOf(pattern.exec(text))) ||
    invalid(text, `a ${form === "time" ? "time" : "date"} such as ${example}`);
  const isCommon = (text: string): boolean => form === "date" && typeof text === "string" && COMMON_DATE.test(text);
  const checked = (text: string): string => (isCommon(text) ? text : moment(text) && text);
  return codec({
    name: form === "date" || form === "dateTime" ? form : "string",
    parse: (text) => checked(trimmed(text)),
    format: checked,
    compare: (a, b) => compareMoments(moment(a), moment(b)),
    identity(value) {
      const { seconds, fraction, hasZone } = moment(value);
      return `${form === "time" ? seconds % DAY : seconds}.${fraction}${hasZone ? "Z" : ""}`;
    },
  });
}

/**
 * A day. It is checked, and stays a string, since a day is no instant and a `Date` would give it a time zone.
 *
 * @example
 * ```ts
 * const Invoice = x.object({ due: x.attribute(x.date) });
 * x.mapper("invoice", Invoice).read(`<invoice due="2026-01-31"/>`); // → { due: "2026-01-31" }
 * ```
 */
export const date: Codec<string> = /* @__PURE__ */ calendar("date");

/**
 * An ISO date and time that may lack a zone. It is checked, and stays a string. For a `Date`, use `x.dateTime()`.
 *
 * @example
 * ```ts
 * const Alarm = x.object({ at: x.attribute(x.dateTimeText) });
 * x.mapper("alarm", Alarm).read(`<alarm at="2026-01-31T07:30:00"/>`); // → { at: "2026-01-31T07:30:00" }
 * ```
 */
export const dateTimeText: Codec<string> = /* @__PURE__ */ calendar("dateTime");

const DURATION = /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** The months from which durations are measured. One is the longer only if it is so from all four. */
const STARTS = [
  [1696, 9],
  [1697, 2],
  [1903, 3],
  [1903, 7],
];

function lengthOf(text: string): { months: number; seconds: number } {
  const parts = (typeof text === "string" && DURATION.exec(text)) || invalid(text, "a duration such as P1DT2H");
  const [years, months, days, hours, minutes, seconds] = parts.slice(2).map((part = "0") => Number(parts[1] + part));
  return { months: years * 12 + months, seconds: days * DAY + hours * 3600 + minutes * 60 + seconds };
}

/**
 * An ISO duration. It is checked, and stays a string, since a month has no fixed length.
 *
 * @example
 * ```ts
 * const Timer = x.object({ after: x.attribute(x.duration) });
 * x.mapper("timer", Timer).read(`<timer after="P1DT2H"/>`); // → { after: "P1DT2H" }
 * ```
 */
export const duration: Codec<string> = /* @__PURE__ */ codec({
  name: "string",
  parse: (text) => lengthOf(trimmed(text)) && trimmed(text),
  format: (value) => lengthOf(value) && value,
  compare(first, second) {
    const [a, b] = [lengthOf(first), lengthOf(second)];
    const orders = STARTS.map(([year, month]) => {
      const days = daysTo(year, month + a.months, 1) - daysTo(year, month + b.months, 1);
      return Math.sign(days * DAY + (a.seconds - b.seconds));
    });
    return orders.every((order) => order === orders[0]) ? orders[0] : Number.NaN;
  },
  identity: (value) => Object.values(lengthOf(value)).join(),
});
