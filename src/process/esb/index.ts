import { type Infer, type Mapper, x } from "../../factory/index.js";
import type { VariableMapping } from "../../message/variable-mapping.js";
import { Configurable, listeners, named, properties, providers } from "./transports.js";

const alerts = x.attributes("alertTimeThreshold alertLengthThreshold");

const Action = Configurable.extend(
  { name: x.attribute().required(), class: x.attribute().required(), process: x.attribute(), ...alerts },
  named("Action"),
);

const Actions = x.object(
  {
    mep: x.attribute(x.enum(["OneWay", "RequestResponse"])),
    ...x.attributes("inXsd outXsd faultXsd requestLocation responseLocation"),
    ...x.attributes("webservice validate addressing", x.boolean),
    actions: x.list("action", Action),
  },
  named("Pipeline"),
);

const Security = Configurable.extend(
  x.attributes("moduleName runAs rolesAllowed callbackHandler useCallerIdentity"),
  named("Security"),
);

const Service = x.object(
  {
    category: x.attribute().required(),
    name: x.attribute().required(),
    ...x.attributes("description invmScope"),
    ...x.attributes("invmTransacted recordRoute", x.boolean),
    ...alerts,
    security: x.element(Security),
    properties,
    listeners: x.list(listeners, { wrapper: "listeners" }),
    pipeline: x.element("actions", Actions),
  },
  named("Service"),
);

const Config = x.object(
  {
    parameterReloadSecs: x.attribute(),
    globals: x.element(
      x.object({ warSecurity: x.element("war-security", x.object(x.attributes("method domain"))) }, named("Globals")),
    ),
    providers: x.list(providers, { wrapper: "providers" }),
    services: x.list("service", Service, { wrapper: "services" }),
  },
  named("Config"),
);

export type EsbConfig = Infer<typeof Config>;
export type EsbAction = Infer<typeof Action>;

const SCHEMAS = "http://anonsvn.labs.jboss.com/labs/jbossesb/trunk/product/etc/schemas/xml/";

/** `jboss-esb.xml`, in any version. New documents are written as 1.3.1. */
export const esbConfig: Mapper<EsbConfig> = x.mapper("jbossesb", Config, {
  namespace: [`${SCHEMAS}jbossesb-1.3.1.xsd`, /\/jbossesb-[\d.]+\.xsd$/, ""],
});

/** How a `BpmProcessor` action calls a process. */
export interface BpmProcessorSettings {
  /** Such as "StartProcessInstanceCommand". */
  command?: string;
  processDefinitionName?: string;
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
    key: text("key"),
    actor: text("actor"),
    transitionName: text("transition-name"),
    esbToBpmVars: property("esbToBpmVars")?.mappings ?? [],
  };
}
