import type { Mapper } from "../factory/index.js";
import { any, mapper } from "../factory/internal.js";
import type { XmlElement } from "../xmlio/tree.js";

/** A mapper that takes any well-formed document, as an untyped tree. */
export function untypedMapper(): Mapper<XmlElement> {
  return mapper("*", any);
}

export function isUntyped({ mapping }: Mapper): boolean {
  return mapping.rootDefinition.type === any;
}
