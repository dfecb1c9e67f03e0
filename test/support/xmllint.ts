import { spawnSync } from "node:child_process";
import { describeWith, findProgram } from "./needs.js";

export const describeXmllint = describeWith("xmllint", findProgram("xmllint") !== undefined);

/** What xmllint has against a document, or "" if it is valid. */
export function schemaFaults(schema, input) {
  const { status, stderr } = spawnSync("xmllint", ["--noout", "--nonet", "--schema", schema, "-"], {
    input,
    encoding: "utf8",
  });
  return status === 0 ? "" : stderr;
}
