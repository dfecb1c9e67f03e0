import { splitName } from "../../xmlio/scan/names.js";
import { trimmed } from "../../xmlio/white-space.js";
import { type Codec, codec, invalid } from "./codec.js";

/** A qualified name that stands as a value, such as `xsd:string`. */
export interface QName {
  local: string;
  /** "" for none. Leave it out to mean whatever the prefix means where the name is written. */
  namespace?: string;
  prefix?: string;
}

/**
 * A qualified name in a value, with its prefix resolved to a namespace.
 *
 * @example
 * ```ts
 * const Part = x.object({ type: x.attribute(x.qname) });
 * const xml = `<part xmlns:s="urn:shop" type="s:Order"/>`;
 * x.mapper("part", Part).read(xml).type; // → { local: "Order", namespace: "urn:shop", prefix: "s" }
 * ```
 */
export const qname: Codec<QName> = codec<QName>({
  name: "qname",
  parse(text, scope) {
    const { local, prefix } = splitName(trimmed(text)) ?? invalid(text, "a qualified name");
    if (!scope) return { local, prefix };
    return { local, prefix, namespace: scope.lookup(prefix) ?? invalid(text, "a name whose prefix is bound") };
  },
  format(value) {
    const text = value?.prefix ? `${value.prefix}:${value.local}` : value?.local;
    return typeof text === "string" && splitName(text)
      ? text
      : invalid(value, "a qualified name, as { local, namespace }");
  },
  identity: ({ namespace = "", local }) => `{${namespace}}${local}`,
  prefixes: ({ prefix = "", namespace }) => (namespace ? { [prefix]: namespace } : {}),
});

/** Whether a codec's values are single qualified names, whose prefix the writer may choose. */
export function isQName(type: Codec | undefined): boolean {
  return type?.name === qname.name && type.prefixes === qname.prefixes;
}
