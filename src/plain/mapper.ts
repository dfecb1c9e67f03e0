import type { Mapper } from "../factory/index.js";
import { mapper } from "../factory/mapper.js";
import { any } from "../factory/mapping/builder/types.js";
import type { XmlElement } from "../xmlio/tree.js";

/** A mapper that takes any well-formed document, as an untyped tree. */
export function untypedMapper(): Mapper<XmlElement> {
  return mapper("*", any);
}

export function isUntyped({ mapping }: Mapper): boolean {
  return mapping.rootDefinition.type === any;
}
