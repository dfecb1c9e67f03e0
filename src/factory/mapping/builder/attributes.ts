import type { Codec } from "../../codecs/codec.js";
import { string } from "../../codecs/text.js";
import type { Field } from "./field.js";
import { attribute } from "./fields.js";

type Words<S extends string> = S extends `${infer First} ${infer Rest}` ? First | Words<Rest> : S;
type Camel<S extends string> = S extends `${infer Head}-${infer Tail}` ? `${Head}${Capitalize<Camel<Tail>>}` : S;

/** Optional attributes of one type, from their names with spaces between. The properties are their camelCase. */
export function attributes<const S extends string, T = string>(
  names: S,
  type?: Codec<T>,
): { [K in Camel<Words<S>>]: Field<T, "optional"> } {
  const entries = names
    .split(" ")
    .map((name) => [
      name.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
      attribute(name, (type ?? string) as Codec<T>),
    ]);
  return Object.fromEntries(entries);
}
