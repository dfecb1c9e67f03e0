import { type Infer, x } from "../../factory/index.js";
import type { Mapping } from "../../factory/internal.js";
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

/** The root of `jboss-esb.xml`. */
export type EsbConfig = Infer<typeof Config>;

/** An `<action>` of a service in `jboss-esb.xml`. */
export type EsbAction = Infer<typeof Action>;

const SCHEMAS = "http://anonsvn.labs.jboss.com/labs/jbossesb/trunk/product/etc/schemas/xml/";

export function esbMapping(): Mapping {
  return x.mapper("jbossesb", Config, {
    namespace: [`${SCHEMAS}jbossesb-1.3.1.xsd`, /\/jbossesb-[\d.]+\.xsd$/, ""],
  }).mapping;
}
