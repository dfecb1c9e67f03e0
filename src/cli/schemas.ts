import type { Command } from "commander";
import { localFiles } from "../node/directory.js";
import type { Schema } from "../schema/index.js";
import { addPair } from "./inputs.js";

export interface LocationFlags {
  location?: Record<string, string>;
}

export function withLocationOption(command: Command): Command {
  return command.option(
    "--location <namespace=file>",
    "the local file for a schema's imported namespace or address (may repeat)",
    addPair("last"),
  );
}

export function isSchemaFile(file: string): boolean {
  return /\.(xsd|wsdl)$/i.test(file);
}

/** Only this loads the validator. */
export async function schemaAt(files: string[], { location }: LocationFlags): Promise<Schema> {
  const { loadSchema } = await import("../schema/index.js");
  return loadSchema(files, { resources: localFiles, locations: location });
}
