import { PropbindError } from "../errors/propbind-error.js";
import { alternatives } from "../errors/wording.js";
import type { Resources } from "../factory/index.js";
import { type Components, componentsOf } from "./components/components.js";
import { SchemaFiles } from "./components/files.js";
import { type GenerateOptions, OPTION_NAMES } from "./mapping/options.js";

/** The options of `loadSchema`. Those of the generator shape what `mapper()` gives. */
export interface SchemaOptions extends GenerateOptions {
  /** Where the schema's files are. */
  resources: Resources;
}

export function loadComponents(paths: string | readonly string[], options: SchemaOptions): Components {
  const all = [paths].flat();
  if (
    typeof options?.resources?.read !== "function" ||
    all.length === 0 ||
    all.some((path) => typeof path !== "string")
  )
    throw new PropbindError("invalid-argument", "Give the path of a schema, and the option resources that has it.");
  for (const name of Object.keys(options))
    if (name !== "resources" && !OPTION_NAMES.includes(name))
      throw new PropbindError("invalid-argument", `There is no option "${name}".${alternatives(name, OPTION_NAMES)}`);
  return componentsOf(new SchemaFiles(all, options.resources, options.locations));
}
