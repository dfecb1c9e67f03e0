import type { Codec } from "../../codecs/codec.js";
import { string } from "../../codecs/text.js";
import type { Field } from "./field.js";
import { attribute } from "./fields.js";

type Words<S extends string> = S extends `${infer First} ${infer Rest}` ? First | Words<Rest> : S;
type Camel<S extends string> = S extends `${infer Head}-${infer Tail}` ? `${Head}${Capitalize<Camel<Tail>>}` : S;

/**
 * Several optional attributes of one type, to spread among the fields. Each property is its name in camelCase.
 *
 * @example
 * ```ts
 * const Login = x.object({ ...x.attributes("host user-name") });
 * x.mapper("login", Login).read(`<login host="db" user-name="root"/>`); // → { host: "db", userName: "root" }
 * ```
 */
export function attributes<const S extends string, T = string>(
  names: S,
  type?: Codec<T>,
): { [K in Camel<Words<S>>]: Field<T, "optional"> } {
  const camelCase = (name: string): string => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  const entries = names.split(" ").map((name) => [camelCase(name), attribute(name, (type ?? string) as Codec<T>)]);
  return Object.fromEntries(entries);
}
