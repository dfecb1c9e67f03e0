import { PropbindError } from "../../errors/propbind-error.js";
import { trimmed } from "../../xmlio/white-space.js";
import { type Codec, codec, compared, invalid } from "./codec.js";

const INTEGER = /^[ \t\r\n]*[+-]?\d+[ \t\r\n]*$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;
const DOUBLE = /^[ \t\r\n]*[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?[ \t\r\n]*$/;
const SPECIAL = new Map<string, number>([
  ["NaN", Number.NaN],
  ...["INF", "+INF", "Infinity", "+Infinity"].map((word) => [word, Number.POSITIVE_INFINITY] as const),
  ...["-INF", "-Infinity"].map((word) => [word, Number.NEGATIVE_INFINITY] as const),
]);

/** The value of up to 15 digits with perhaps a point among them, which is exact, or else NaN. Most numbers are such. */
function shortNumber(text: string): number {
  let digits = 0;
  let scale = 0;
  if (text.length > 15 || text === "" || text === ".") return Number.NaN;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit === -2 && scale === 0) scale = 1;
    else if (digit < 0 || digit > 9) return Number.NaN;
    else {
      digits = digits * 10 + digit;
      scale *= 10;
    }
  }
  return scale === 0 ? digits : digits / scale;
}

/**
 * A whole number in a range, which by default is all that a `number` holds exactly.
 *
 * @example
 * ```ts
 * const Server = x.object({ port: x.attribute(x.integer({ min: 1, max: 65535 })) });
 * x.mapper("server", Server).read(`<server port="8080"/>`); // → { port: 8080 }
 * ```
 */
export function integer({
  min = Number.MIN_SAFE_INTEGER,
  max = Number.MAX_SAFE_INTEGER,
}: {
  min?: number;
  max?: number;
} = {}): Codec<number> {
  const expected = `an integer from ${min} to ${max}`;
  const fits = (value: number): boolean => Number.isSafeInteger(value) && value >= min && value <= max;
  return codec({
    name: "integer",
    min,
    max,
    parse(text) {
      const value = (!text.includes(".") && shortNumber(text)) || (INTEGER.test(text) ? Number(text) + 0 : Number.NaN);
      return fits(value) ? value : invalid(text, expected);
    },
    format: (value) => (fits(value) ? String(value) : invalid(value, expected)),
  });
}

/**
 * A whole number from -128 to 127.
 *
 * @example
 * ```ts
 * const Track = x.object({ gain: x.attribute(x.byte) });
 * x.mapper("track", Track).read(`<track gain="-6"/>`); // → { gain: -6 }
 * ```
 */
export const byte: Codec<number> = integer({ min: -128, max: 127 });

/**
 * A whole number from -32,768 to 32,767.
 *
 * @example
 * ```ts
 * const Place = x.object({ altitude: x.attribute(x.short) });
 * x.mapper("place", Place).read(`<place altitude="2962"/>`); // → { altitude: 2962 }
 * ```
 */
export const short: Codec<number> = integer({ min: -32768, max: 32767 });

/**
 * A whole number of 32 bits.
 *
 * @example
 * ```ts
 * const Line = x.object({ quantity: x.attribute(x.int) });
 * x.mapper("line", Line).read(`<line quantity="12"/>`); // → { quantity: 12 }
 * ```
 */
export const int: Codec<number> = integer({ min: -(2 ** 31), max: 2 ** 31 - 1 });

/** Converting digits to a bigint takes more than linear time, so their number is bounded. */
const MOST_DIGITS = 10_000;

/** The value of an integer's text, however many zeros and spaces are before it. Undefined past the limit of digits. */
function bigintOf(text: string): bigint | undefined {
  if (text.length <= MOST_DIGITS) return BigInt(text);
  const { sign, whole } = digitsOf(trimmed(text));
  return whole.length <= MOST_DIGITS ? BigInt(sign) * BigInt(whole) : undefined;
}

function bigInteger(expected: string, fits: (value: bigint) => boolean): Codec<bigint> {
  return codec({
    name: "bigint",
    parse(text) {
      const value = INTEGER.test(text) ? bigintOf(text) : invalid(text, expected);
      // For a type with a range, so many digits are simply too many.
      if (value === undefined && fits(2n ** 64n))
        throw new PropbindError("limit-exceeded", `An integer may have at most ${MOST_DIGITS} digits.`);
      return value !== undefined && fits(value) ? value : invalid(text, expected);
    },
    format: (value) =>
      typeof value === "bigint" && fits(value) ? String(value) : invalid(value, `${expected}, as a bigint`),
  });
}

/**
 * A whole number with no range, as a `bigint`.
 *
 * @example
 * ```ts
 * const Key = x.object({ serial: x.attribute(x.bigint) });
 * x.mapper("key", Key).read(`<key serial="18446744073709551616"/>`); // → { serial: 2n ** 64n }
 * ```
 */
export const bigint: Codec<bigint> = bigInteger("an integer", () => true);

/**
 * A whole number of 64 bits. It is a `bigint`, since a `number` would round the large ones.
 *
 * @example
 * ```ts
 * const Order = x.object({ id: x.attribute(x.long) });
 * x.mapper("order", Order).read(`<order id="9007199254740993"/>`); // → { id: 9007199254740993n }
 * ```
 */
export const long: Codec<bigint> = bigInteger("a 64-bit integer", (value) => BigInt.asIntN(64, value) === value);

const safeInteger = integer();

/**
 * Any whole number: a `number` where that is exact, and otherwise a `bigint`.
 *
 * @example
 * ```ts
 * const Sizes = x.object({ sizes: x.text(x.tokens(x.anyInteger)) });
 * x.mapper("sizes", Sizes).read(`<sizes>7 9007199254740993</sizes>`).sizes; // → [7, 9007199254740993n]
 * ```
 */
export const anyInteger: Codec<number | bigint> = codec<number | bigint>({
  name: "integer",
  parse: (text) => (Number.isSafeInteger(Number(text)) ? safeInteger : bigint).parse(text),
  format: (value) => (typeof value === "bigint" ? bigint.format(value) : safeInteger.format(value)),
});

/** The digits of a decimal number that count. */
export function digitsOf(text: string): { sign: number; whole: string; fraction: string } {
  const [, minus, whole = "", digits = ""] = /^(?:\+|(-))?0*(\d*)(?:\.(\d*))?/.exec(text) ?? [];
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return { sign: whole === "" && end === 0 ? 0 : minus ? -1 : 1, whole, fraction: digits.slice(0, end) };
}

function compareDecimals(first: string, second: string): number {
  const [a, b] = [digitsOf(first), digitsOf(second)];
  const size = a.whole.length - b.whole.length || compared(a.whole, b.whole) || compared(a.fraction, b.fraction);
  return a.sign - b.sign || a.sign * size;
}

function isDecimal(text: string): boolean {
  return !Number.isNaN(shortNumber(text)) || DECIMAL.test(text);
}

/**
 * An exact decimal number, such as an amount of money. It stays a string, so it is neither rounded nor shortened.
 *
 * @example
 * ```ts
 * const Item = x.object({ price: x.attribute(x.decimal) });
 * x.mapper("item", Item).read(`<item price="0.10"/>`); // → { price: "0.10" }
 * ```
 */
export const decimal: Codec<string> = codec({
  name: "decimal",
  parse(text) {
    const value = trimmed(text);
    return isDecimal(value) ? value : invalid(text, "a decimal number such as 12.50");
  },
  format: (value) =>
    typeof value === "string" && isDecimal(value) ? value : invalid(value, 'a decimal string such as "12.50"'),
  compare: compareDecimals,
  identity(value) {
    const { sign, whole, fraction } = digitsOf(value);
    return `${sign < 0 ? "-" : ""}${whole || "0"}${fraction && "."}${fraction}`;
  },
});

/**
 * A floating-point number. It reads both XML Schema's `INF` and Java's `Infinity`, and writes `INF`.
 *
 * @example
 * ```ts
 * const Point = x.object({ x: x.attribute(x.double) });
 * x.mapper("point", Point).read(`<point x="1.5E3"/>`); // → { x: 1500 }
 * ```
 */
export const double: Codec<number> = codec({
  name: "number",
  parse(text) {
    const value = shortNumber(text);
    if (!Number.isNaN(value)) return value;
    return DOUBLE.test(text) ? Number(text) : (SPECIAL.get(trimmed(text)) ?? invalid(text, "a number such as 1.5"));
  },
  format(value) {
    if (typeof value !== "number") invalid(value, "a number");
    if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
    return String(value).replace("Infinity", "INF");
  },
  identity: String,
});

/**
 * A floating-point number like `x.double`. Two values count as equal where they agree in single precision.
 *
 * @example
 * ```ts
 * const Layer = x.object({ opacity: x.attribute(x.float) });
 * x.mapper("layer", Layer).read(`<layer opacity="0.5"/>`); // → { opacity: 0.5 }
 * ```
 */
export const float: Codec<number> = /* @__PURE__ */ codec({
  ...double,
  compare: (a, b) => compared(Math.fround(a), Math.fround(b)),
  identity: (value) => String(Math.fround(value)),
});
