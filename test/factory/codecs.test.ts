import { x } from "propbind";
import { expect, test } from "vitest";
import { errorOf } from "../support/errors.js";

test.each([
  [x.string, " 007 ", " 007 ", " 007 "],
  [x.token, " a \n b ", "a b", "a b"],
  [x.boolean, " 1 ", true, "true"],
  [x.int, "+007", 7, "7"],
  [x.int, "-0", 0, "0"],
  [x.long, "9007199254740993", 9007199254740993n, "9007199254740993"],
  [x.decimal, "0.10", "0.10", "0.10"],
  [x.double, "-2.0E10", -2e10, "-20000000000"],
  [x.double, "-0.0", -0, "-0"],
  [x.double, "-Infinity", Number.NEGATIVE_INFINITY, "-INF"],
  [x.double, "NaN", Number.NaN, "NaN"],
  [x.enum(["a", "b"]), "b", "b", "b"],
  [x.tokens(x.int), " 1\n2 ", [1, 2], "1 2"],
  [x.tokens(), "", [], ""],
  [x.base64, "Zm9v\nYg==", new TextEncoder().encode("foob"), "Zm9vYg=="],
  [x.date, "2004-02-29", "2004-02-29", "2004-02-29"],
  [
    x.dateTime(),
    "2006-11-15T13:45:28.1234567-05:00",
    new Date("2006-11-15T18:45:28.123Z"),
    "2006-11-15T13:45:28.1234567-05:00",
  ],
  [x.dateTime({ offset: "+01:00" }), "2006-11-15T24:00:00", new Date("2006-11-15T23:00:00Z"), "2006-11-15T24:00:00"],
  [x.javaDate(), "Wed Nov 15 13:45:28 EST 2006", new Date("2006-11-15T18:45:28Z"), "Wed Nov 15 13:45:28 EST 2006"],
  [
    x.javaDate({ zones: { IST: "+05:30" } }),
    "Wed Nov 15 13:45:28 IST 2006",
    new Date("2006-11-15T08:15:28Z"),
    "Wed Nov 15 13:45:28 IST 2006",
  ],
  [x.union(x.enum(["high"]), x.int), "3", 3, "3"],
])("case %#", (codec, text, value, written) => {
  const parsed = codec.parse(text);
  expect(parsed).toEqual(value);
  expect(codec.format(parsed)).toBe(written);
});

test("new dates are written in UTC", () => {
  const date = new Date("2006-11-05T18:45:28Z");
  expect([x.dateTime().format(date), x.javaDate().format(date)]).toEqual([
    "2006-11-05T18:45:28Z",
    "Sun Nov 05 18:45:28 UTC 2006",
  ]);
});

test.each([
  [x.int, "2147483648", /from -2147483648 to 2147483647/],
  [x.int, "", /integer/],
  [x.int, "0x10", /integer/],
  [x.integer(), "9007199254740993", /integer/],
  [x.long, "9223372036854775808", /64-bit/],
  [x.double, "1,5", /number/],
  [x.decimal, "1e3", /decimal/],
  [x.boolean, "yes", /"true", "1"/],
  [x.base64, "@", /base64/],
  [x.date, "2023-02-29", /date/],
  [x.date, "01/02/2024", /2006-11-15/],
  [x.dateTime(), "2006-11-15T13:45:28", /no zone/],
  [x.javaDate(), "Wed Nov 15 13:45:28 CST 2006", /"CST" is ambiguous/],
  [x.javaDate(), "Thu Nov 15 13:45:28 EST 2006", /weekday/],
])("refusal %#", (codec, text, reason) => {
  expect(errorOf(() => codec.parse(text)).reason).toMatch(reason);
});
