import { createRequire } from "node:module";
import { join } from "node:path";
import type { Resources } from "../factory/index.js";
import { directory } from "./directory.js";

/** A path in the installed package. */
export function packagePath(...parts: string[]): string {
  return join(createRequire(import.meta.url).resolve("propbind/package.json"), "..", ...parts);
}

/** The `Prop.xml` files of the process models, and their custom sets in the folder "custom". */
export function shippedResources(): Resources {
  return directory(packagePath("resources"));
}
