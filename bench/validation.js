import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { xmlRegisterFsInputProviders } from "libxml2-wasm/lib/nodejs.mjs";
import { directory } from "propbind/node";
import { loadSchema } from "propbind/schema";
import { CORPUS, corpus } from "./inputs.js";
import { printRace, race } from "./measure.js";

/** Loads UBL's schema, and validates the invoices from their bytes, beside libxml2 as WebAssembly. */
export async function validation() {
  const documents = corpus("real-schemas/ubl/documents")?.map((text) => Buffer.from(text));
  if (!documents) return [];
  const folder = fileURLToPath(new URL("real-schemas/ubl/", CORPUS));
  const { schema } = JSON.parse(readFileSync(`${folder}set.json`, "utf8"));
  xmlRegisterFsInputProviders();
  const loadOurs = () => loadSchema(schema, { resources: directory(folder) });
  const withTheirs = (use) => {
    const file = XmlDocument.fromBuffer(readFileSync(folder + schema), { url: folder + schema });
    const validator = XsdValidator.fromDoc(file);
    return use(validator, () => [validator, file].map((each) => each.dispose()));
  };
  const [ours, theirs] = [loadOurs(), withTheirs((validator) => validator)];
  // It throws at an invalid document.
  const isValidToThem = (bytes) => {
    const document = XmlDocument.fromBuffer(bytes);
    theirs.validate(document);
    document.dispose();
    return true;
  };
  const jobs = {
    "Validate invoices": [
      () => documents.every((bytes) => ours.validate(bytes).length === 0),
      () => documents.every(isValidToThem),
    ],
    "Load the schema of invoices": [loadOurs, () => withTheirs((_, dispose) => dispose())],
  };
  const races = [];
  for (const [title, runs] of Object.entries(jobs)) {
    const results = await race(
      ["propbind", "libxml2-wasm"].map((name, index) => ({ name, run: runs[index], check: Boolean })),
    );
    printRace(title, results, races.length === 0 ? Buffer.concat(documents).length : undefined);
    races.push({ title, results });
  }
  return races;
}
