import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { runCommand } from "propbind/cli";
import { CORPUS, corpus } from "./inputs.js";

const QUIET = { write() {} };

/** UBL invoices with the mapper that is generated from their schema, or undefined without the corpus. */
export async function invoices() {
  const texts = corpus("real-schemas/ubl/documents");
  if (!texts) return undefined;
  const folder = new URL("real-schemas/ubl/", CORPUS);
  const { schema } = JSON.parse(readFileSync(new URL("set.json", folder), "utf8"));
  const [source, module] = ["ts", "js"].map((extension) =>
    fileURLToPath(new URL(`../.tmp/invoices.${extension}`, import.meta.url)),
  );
  mkdirSync(dirname(source), { recursive: true });
  await runCommand(["generate", fileURLToPath(new URL(schema, folder)), "-o", source], {
    stdout: QUIET,
    stderr: QUIET,
  });
  writeFileSync(module, transformSync(readFileSync(source), { loader: "ts" }).code);
  return { texts, mapper: (await import(pathToFileURL(module))).default };
}
