import { PropbindError } from "../../errors/propbind-error.js";
import { describeValue } from "../../errors/wording.js";
import { type Codec, type CodecDefinition, typed } from "../model.js";

/** Your own simple type. */
export function codec<T>(definition: CodecDefinition<T>): Codec<T> {
  return typed<Codec<T>>({ ...definition, kind: "codec" });
}

export function invalid(found: unknown, expected: string): never {
  throw new PropbindError("invalid-value", `Expected ${expected}, but found ${describeValue(found)}.`);
}

export function splitTokens(text: string): string[] {
  return text.split(/[ \t\r\n]+/).filter((token) => token !== "");
}
