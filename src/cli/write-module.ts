import type { Printed } from "../codegen/print.js";
import { PropbindError } from "../errors/propbind-error.js";
import { type Io, writeResult } from "./io.js";

export const OUTPUT_HELP = "write here, and not to standard output; a .js or .mjs file gets its declarations beside it";

/** Writes generated code in the language that the name of the file asks for. */
export async function writeModule(io: Io, file: string | undefined, module: Printed): Promise<void> {
  if (file?.endsWith(".cjs"))
    throw new PropbindError("invalid-argument", "The code is an ES module. Name it .mjs, .js or .ts.", { file });
  if (file === undefined || !/\.m?js$/.test(file)) return writeResult(io, file, module.code);
  await writeResult(io, file, module.javascript);
  await writeResult(io, file.replace(/\.(m?)js$/, ".d.$1ts"), module.declarations);
}
