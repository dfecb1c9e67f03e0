// One file with the core, <propbind-sheet>, the process models and their descriptors, for a page that has no bundler.

import { DescriptorManager } from "../descriptors/index.js";
import { inMemory } from "../factory/index.js";
import { PROCESS_FORMATS } from "../process/open-document.js";

export * from "../process/index.js";
export * from "./standalone.js";

/** The files of `resources` by their paths. The build fills it in. */
declare const SHIPPED_DESCRIPTORS: Record<string, string>;

/** A manager with the descriptors of the process models. */
export function processDescriptors(): DescriptorManager {
  const mappers = PROCESS_FORMATS.map(({ mapper }) => mapper);
  return new DescriptorManager({ resources: inMemory(SHIPPED_DESCRIPTORS), mappers });
}
