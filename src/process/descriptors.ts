import { DescriptorManager } from "../descriptors/manager.js";
import { inMemory } from "../factory/index.js";
import { PROCESS_FORMATS } from "./open-document.js";

/** The `Prop.xml` files under `resources`, by their paths. The build fills it in. */
declare const SHIPPED_DESCRIPTORS: Record<string, string>;

/** A manager with the descriptors of the process models. They are part of the code, so it needs no file system. */
export function processDescriptors(): DescriptorManager {
  const mappers = PROCESS_FORMATS.map(({ mapper }) => mapper);
  return new DescriptorManager({ resources: inMemory(SHIPPED_DESCRIPTORS), mappers });
}
