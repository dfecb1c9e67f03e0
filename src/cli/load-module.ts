import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { PropbindError, reasonOf } from "../errors/propbind-error.js";
import { errnoOf, fileError } from "../node/files.js";

/** Imports a module that the user named on the command line. A CommonJS module's exports are unwrapped. */
export async function loadModule(file: string): Promise<Record<string, unknown>> {
  await stat(file).catch((error) => {
    throw fileError("read", file, error);
  });
  try {
    const module = await import(pathToFileURL(resolve(file)).href);
    return module.default?.default === undefined ? module : module.default;
  } catch (cause) {
    const hint =
      errnoOf(cause) === "ERR_UNKNOWN_FILE_EXTENSION" ? " This Node.js does not run TypeScript: compile it first." : "";
    throw new PropbindError("invalid-argument", `Cannot load the module: ${reasonOf(cause)}.${hint}`, { file, cause });
  }
}
