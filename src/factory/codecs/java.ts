import { type Codec, codec, invalid } from "./codec.js";
import { double } from "./numbers.js";
import { boolean, string } from "./text.js";

/** Reads what Java's `Double.valueOf` does, and writes what its `toString` does. */
export const javaDouble: Codec<number> = codec({
  ...double,
  parse: (text) => double.parse(text.replace(/(?<=[\d.])[dDfF]\s*$/, "")),
  format(value) {
    const text = double.format(value).replace("INF", "Infinity");
    if (!Number.isFinite(value)) return text;
    const size = Math.abs(value);
    const [digits, exponent] = size === 0 || (size >= 1e-3 && size < 1e7) ? [text] : value.toExponential().split("e");
    return `${digits}${digits.includes(".") ? "" : ".0"}${exponent === undefined ? "" : `E${Number(exponent)}`}`;
  },
});

export const javaBoolean: Codec<boolean> = codec({
  ...boolean,
  parse: (text) => (/^\s*(true|false)\s*$/i.test(text) ? /t/i.test(text) : invalid(text, "true or false")),
});

const oneCharacter = (text: string): string =>
  string.format(text).length === 1 ? text : invalid(text, "one character");

export const javaChar: Codec<string> = codec({ name: "character", parse: oneCharacter, format: oneCharacter });
