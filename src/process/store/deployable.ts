import { PropbindError } from "../../errors/index.js";
import { toError } from "../../errors/propbind-error.js";
import { quote } from "../../errors/wording.js";
import type { Document } from "../../factory/index.js";
import type { Input } from "../../xmlio/encoding/decode.js";
import { openArchive } from "../archive/archive.js";
import { isZip } from "../archive/zip.js";
import type { Definitions } from "../bpmn/index.js";
import { bpmn } from "../bpmn/mapper.js";
import { jpdl3 } from "../jpdl3/index.js";
import { jpdl4 } from "../jpdl4/index.js";
import { openDocument } from "../open-document.js";
import type { Deployable } from "./store.js";

export function definitionIn(input: Input): Document {
  return isZip(input) ? openArchive(input).definition : openDocument(input);
}

function nameOf({ mapper, root }: Document): string | undefined {
  if (mapper === bpmn) return (root as Definitions).rootElements.find(({ $element }) => $element === "process")?.id;
  if (mapper === jpdl3 || mapper === jpdl4) return (root as { name?: string }).name;
  throw new PropbindError("wrong-root", "Only a jPDL or BPMN process can be deployed.");
}

/** What every store does before it stores a deployment. */
export function prepareDeployment(deployable: Deployable): { name: string; bytes: Uint8Array; definition: Document } {
  const input = typeof deployable === "object" && "definition" in deployable ? deployable.toBytes() : deployable;
  const definition = definitionIn(input);
  const name = nameOf(definition);
  const error = definition.problems.find(({ severity }) => severity === "error");
  if (error) throw toError(error);
  if (!name?.trim())
    throw new PropbindError(
      "missing-value",
      "A process needs a name to be deployed.",
      definition.locate(definition.root as object),
    );
  return { name, bytes: typeof input === "string" ? definition.toBytes() : input, definition };
}

export function notDeployed(name: string, version?: number): PropbindError {
  return new PropbindError(
    "not-found",
    `${version === undefined ? "The process" : `Version ${version} of`} ${quote(name)} is not deployed.`,
  );
}

export function stillInUse(name: string, version: number): PropbindError {
  return new PropbindError(
    "wrong-state",
    `Version ${version} of ${quote(name)} cannot be undeployed while it has instances that have not ended.`,
  );
}

export function noInstance(id: string): PropbindError {
  return new PropbindError("not-found", `There is no process instance ${quote(String(id))}.`);
}

export function laterFormat(what: string, found: unknown, file?: string): PropbindError {
  return new PropbindError(
    "unsupported",
    `${what} has format ${found}, which a later release wrote. Upgrade propbind.`,
    { file },
  );
}
