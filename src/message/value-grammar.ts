import { type Choice, type Codec, type Field, x } from "../factory/index.js";
import { type Definition, type Holder, holderOf, SIMPLE_TAGS, valueFields } from "../wire/value-syntax.js";
import { FORBIDDEN_CHAR } from "../xmlio/chars.js";

const UNSAFE = new RegExp(`${FORBIDDEN_CHAR.source}|\\\\(?=u)`, "gu");

/** Any string. What XML cannot hold is written `\u0000`, as is a backslash before a "u". */
export const anyString: Codec<string> = x.codec({
  name: "string",
  parse: (text) => text.replace(/\\u([\dA-F]{4})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16))),
  format: (value) =>
    x.string
      .format(value)
      .replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`),
});

export interface NamedValue extends Holder {
  name: string;
}

/** An object that is used more than once has a `name`, and its later uses are `<ref object="name"/>`. */
const name = x.attribute();

export const Value = x.choice(() => MEMBERS) as unknown as Choice<Definition>;

export const NamedValue = holderOf(Value, { name: x.attribute(anyString).required() });

/** A list of named values inside an element of its own. */
export function namedValues(wrapper: string): Field<NamedValue[], "always"> {
  return x.list("entry", NamedValue, { wrapper }) as Field<NamedValue[], "always">;
}

const type = x.attribute("class").required();

const MEMBERS = {
  ...Object.fromEntries(SIMPLE_TAGS.map((tag) => [tag, x.object(valueFields(tag, Value, anyString))])),
  ...Object.fromEntries(["list", "set", "map"].map((tag) => [tag, x.object({ name, ...valueFields(tag, Value) })])),
  object: x.object({ name, prototype: x.attribute(x.enum(["none"])), fields: x.list("field", NamedValue) }),
  ref: x.object({ object: x.attribute(), model: x.attribute(x.int), path: x.attribute(anyString).default("") }),
  undefined: x.object({}),
  hole: x.object({}),
  bigint: x.object({ value: x.attribute(x.bigint).required() }),
  date: x.object({ name, value: x.attribute(x.dateTime()) }),
  bytes: x.object({ name, value: x.text(x.base64) }),
  // Format 1 had this for an instance of a registered class.
  mapped: x.object({ name, type, content: x.element("content", x.any).required() }),
  adapted: x.object({ name, type, value: x.element(Value).required() }),
};
