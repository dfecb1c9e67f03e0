import type { StandardSchemaV1 } from "@standard-schema/spec";
import { PropbindError } from "../../errors/propbind-error.js";
import { describeValue } from "../../errors/wording.js";
import { fingerprintOf } from "../../iterators/fingerprint.js";
import { type Codec, codec, invalid } from "./codec.js";

/** A schema of zod, Valibot, ArkType or any other library that follows Standard Schema, whose output is `T`. */
export type StandardSchema<T> = StandardSchemaV1<unknown, T>;

export interface StandardOptions<T> {
  /** Reads the text before the schema gets it, such as `x.int` for a schema of numbers. Default: the text as it is. */
  from?: Codec;
  /** The text of a value, for a schema that makes objects. Default: that of `from`, or else the value as a string. */
  format?(value: T): string;
}

function validated<T>(schema: StandardSchema<T>, input: unknown): T {
  const result = schema["~standard"].validate(input);
  if ("then" in result) {
    result.then(undefined, () => undefined);
    throw new PropbindError("invalid-mapping", "The schema is asynchronous, and reading is not.");
  }
  if (result.issues) throw new PropbindError("invalid-value", result.issues.map(({ message }) => message).join("; "));
  return result.value;
}

function defaultText(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  const isSimple = value instanceof URL || ["string", "number", "bigint", "boolean"].includes(typeof value);
  return isSimple ? String(value) : invalid(value, "a simple value. For others, give x.standard the option format");
}

/**
 * A simple type from a schema of zod, Valibot or another Standard Schema library. The schema gets the text, or with
 * `from`, the value that this codec reads from it. A value is written only as a text that reads back as that value.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 *
 * const Server = x.object({ port: x.attribute(x.standard(z.number().min(1), { from: x.int })) });
 * x.mapper("server", Server).read(`<server port="80"/>`); // → { port: 80 }
 * ```
 */
export function standard<T>(schema: StandardSchema<T>, { from, format }: NoInfer<StandardOptions<T>> = {}): Codec<T> {
  const parse: Codec<T>["parse"] = (text, scope) => validated(schema, from ? from.parse(text, scope) : text);
  return codec({
    name: from?.name ?? "string",
    parse,
    format(value) {
      const text = format ? format(value) : from ? from.format(value) : defaultText(value);
      if (fingerprintOf(parse(text)) === fingerprintOf(value)) return text;
      const fix = "If the schema transforms its input, give x.standard the option format, which does the reverse.";
      throw new PropbindError("invalid-value", `${describeValue(value)} would be read back as another value. ${fix}`);
    },
  });
}

/** A schema as a codec, and any type of ours as it is. */
export function codecFor(type: unknown): unknown {
  const isSchema = (type as Partial<StandardSchema<unknown>> | undefined)?.["~standard"] !== undefined;
  return isSchema ? standard(type as StandardSchema<unknown>) : type;
}
