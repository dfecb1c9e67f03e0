import type { Mapper } from "../../factory/index.js";
import { createMapper } from "../../factory/internal.js";
import type { VariableMapping } from "../../message/variable-mapping.js";
import { type EsbAction, type EsbConfig, esbMapping } from "./mapping.js";

/** `jboss-esb.xml`, in any version. New documents are written as 1.3.1. */
export const esbConfig: Mapper<EsbConfig> = /* @__PURE__ */ createMapper(esbMapping, "esb");

export type { EsbAction, EsbConfig };

/** How a `BpmProcessor` action calls a process. */
export interface BpmProcessorSettings {
  /** Such as "StartProcessInstanceCommand". */
  command?: string;
  processDefinitionName?: string;
  /** Names one version of a process, in place of the latest of `processDefinitionName`. */
  processDefinitionId?: string;
  /** Where in the message the business key is. */
  key?: string;
  actor?: string;
  transitionName?: string;
  esbToBpmVars: VariableMapping[];
}

/** The settings of an action, or undefined if it is no `BpmProcessor`. To change one, edit the action's `properties`. */
export function bpmProcessorOf(action: EsbAction): BpmProcessorSettings | undefined {
  if (!/(^|\.)BpmProcessor\s*$/.test(action.class)) return undefined;
  const property = (name: string) => action.properties.find((each) => each.name === name);
  const text = (name: string): string | undefined => property(name)?.value?.trim();
  return {
    command: text("command"),
    processDefinitionName: text("process-definition-name") ?? text("processdefinition"),
    processDefinitionId: text("process-definition-id"),
    key: text("key"),
    actor: text("actor"),
    transitionName: text("transition-name"),
    esbToBpmVars: property("esbToBpmVars")?.mappings ?? [],
  };
}
