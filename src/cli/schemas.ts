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

export function withSchemaOption(command: Command): Command {
  const add = (file: string, files: string[] = []): string[] => [...files, file];
  return command.option("--schema <file>", "validate against this XML Schema (may repeat)", add);
}

/** The schemas to validate against: those of `--schema`, or else one that is given as the mapping. */
export function schemaFilesOf({ schema, mapping }: { schema?: string[]; mapping?: string }): string[] | undefined {
  return schema ?? (mapping !== undefined && isSchemaFile(mapping) ? [mapping] : undefined);
}

/** Only this loads the validator. */
export async function schemaAt(files: string[], { location }: LocationFlags): Promise<Schema> {
  const { loadSchema } = await import("../schema/index.js");
  return loadSchema(files, { resources: localFiles, locations: location });
}
