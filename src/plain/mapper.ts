import { any } from "../factory/builder/types.js";
import type { Mapper } from "../factory/index.js";
import { mapper } from "../factory/mapper.js";
import type { XmlElement } from "../xmlio/tree.js";

/** Takes any well-formed document, as a plain tree. */
export const anyXml: Mapper<XmlElement> = /* @__PURE__ */ mapper("*", any);
