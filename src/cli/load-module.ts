import { readFile, realpath } from "node:fs/promises";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { exports as subpaths } from "../../package.json";
import { PropbindError, reasonOf } from "../errors/propbind-error.js";
import { errnoOf, fileError } from "../node/file-errors.js";
import { packagePath } from "../node/shipped.js";

type Module = Record<string, unknown> & { default?: { default?: unknown } };

/** Compiles a module as it loads. Its imports of propbind get the command's own, so that it needs nothing installed. */
async function compile(path: string, own: NodeJS.Require): Promise<Module> {
  const { createJiti } = await import("jiti");
  const names = Object.entries(subpaths).flatMap(([subpath, target]) =>
    typeof target === "string" ? [] : `propbind${subpath.slice(1)}`,
  );
  const virtualModules = {};
  for (const name of names) Object.defineProperty(virtualModules, name, { enumerable: true, get: () => own(name) });
  const jiti = createJiti(path, { fsCache: false, interopDefault: false, virtualModules });
  const options = { filename: path, async: true, forceTranspile: true };
  return jiti.evalModule(await readFile(path, "utf8"), options) as Promise<Module>;
}

/** A module runs once, also where --mapping and --types both reach it. Otherwise each would get classes of its own. */
async function compiled(path: string): Promise<Module> {
  const own = createRequire(packagePath("package.json"));
  const loaded: Module = own.cache[path]?.loaded ? own.cache[path].exports : await compile(path, own);
  // As in Node.js, the `module.exports` of a CommonJS file is its default export.
  const isCommonJs = !loaded?.__esModule && loaded?.default === undefined;
  return isCommonJs ? { ...loaded, default: loaded } : loaded;
}

async function imported(path: string): Promise<Module> {
  if (/\.[cm]?ts$/.test(path)) return compiled(path);
  try {
    return await import(pathToFileURL(path).href);
  } catch (error) {
    const lacksUs = /MODULE_NOT_FOUND$/.test(errnoOf(error) ?? "") && /['"]propbind\b/.test(reasonOf(error));
    if (lacksUs || error instanceof SyntaxError) return compiled(path);
    throw error;
  }
}

/** Imports a module that the user named on the command line. A CommonJS module's exports are unwrapped. */
export async function loadModule(file: string): Promise<Record<string, unknown>> {
  const path = await realpath(file).catch((error) => {
    throw fileError("read", file, error);
  });
  try {
    const module = await imported(path);
    return module.default?.default === undefined ? module : module.default;
  } catch (cause) {
    throw new PropbindError("invalid-argument", `Cannot load the module: ${reasonOf(cause)}`, { file, cause });
  }
}
