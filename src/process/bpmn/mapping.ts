import type { Mapping } from "../../factory/internal.js";
import generated from "./model.generated.js";
import { allows, allowsType, follow } from "./rules/index.js";

/** The model of BPMN, behind a function so that Node.js can load it on first use. */
export function bpmnMapping(): Mapping {
  return generated.extend({ rules: [{ allows, allowsType, follow }] }).mapping;
}
