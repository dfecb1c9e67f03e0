// The providers, buses and listeners of jboss-esb.xml.

import { x } from "../../factory/index.js";
import { VariableMapping } from "../../message/variable-mapping.js";

export const named = (name: string): { name: string } => ({ name: `esb.${name}` });
const flags = <const S extends string>(names: S) => x.attributes(names, x.boolean);
const counts = <const S extends string>(names: S) => x.attributes(names, x.integer());

const Property = x.object(
  {
    name: x.attribute().required(),
    value: x.attribute(),
    text: x.text(),
    mappings: x.list("mapping", VariableMapping),
    config: x.list(x.any),
  },
  named("Property"),
);
export const properties = x.list("property", Property);
export const Configurable = x.object({ properties }, named("Configurable"));

const activation = {
  ...x.attributes("adapter endpointClass messagingType jcaBridge"),
  ...flags("transacted"),
  activationConfig: x.element("activation-config", Configurable),
};
const fileFilter = {
  ...x.attributes("directory input-suffix work-suffix post-directory post-suffix error-directory error-suffix"),
  ...flags("post-delete post-rename error-delete"),
};
const Named = x.object(x.attributes("name"), named("Named"));

// What a bus and a listener of one transport can both say.
const jms = {
  filter: x.element(
    "jms-message-filter",
    x.object(
      {
        ...x.attributes("dest-name selector acknowledge-mode jms-security-principal jms-security-credential"),
        destType: x.attribute("dest-type", x.enum(["QUEUE", "TOPIC"])),
        ...flags("persistent transacted"),
      },
      named("JmsFilter"),
    ),
  ),
};
const fs = { filter: x.element("fs-message-filter", x.object(fileFilter, named("FileFilter"))) };
const ftp = {
  filter: x.element(
    "ftp-message-filter",
    x.object(
      {
        ...fileFilter,
        ...x.attributes("username password protocol certificate-name certificate-url certificate-passphrase"),
        ...flags("passive read-only"),
      },
      named("FtpFilter"),
    ),
  ),
};
const sql = {
  filter: x.element(
    "sql-message-filter",
    x.object(
      {
        ...x.attributes(
          "tablename message-id-column message-column status-column retry-count-column insert-timestamp-column where-condition order-by",
        ),
        ...flags("post-delete error-delete"),
      },
      named("SqlFilter"),
    ),
  ),
};
const hibernate = {
  filters: x.list("hibernate-message-filter", x.object(x.attributes("classname event"), named("HibernateFilter"))),
};
const camel = {
  ...x.attributes("from-uri"),
  ...flags("async"),
  ...counts("timeout"),
  from: x.list("from", x.object(x.attributes("uri"), named("From"))),
};
const exceptions = {
  exception: x.element(
    x.object(
      {
        ...x.attributes("mappingsFile"),
        mappings: x.list("mapping", x.object({ ...x.attributes("class"), ...counts("status") })),
      },
      named("HttpExceptions"),
    ),
  ),
};

const Bus = Configurable.extend({ busid: x.attribute().required().key() }, named("Bus"));
const Provider = Configurable.extend({ name: x.attribute().required() }, named("Provider"));
const BusProvider = Provider.extend(
  {
    buses: x.list(
      x.choice({
        bus: Bus,
        "jms-bus": Bus.extend(jms, named("JmsBus")),
        "fs-bus": Bus.extend(fs, named("FsBus")),
        "ftp-bus": Bus.extend(ftp, named("FtpBus")),
        "sql-bus": Bus.extend(sql, named("SqlBus")),
        "hibernate-bus": Bus.extend(hibernate, named("HibernateBus")),
        "jbr-bus": Bus.extend(counts("port"), named("JbrBus")),
        "camel-bus": Bus.extend(camel, named("CamelBus")),
        "http-bus": Bus.extend(
          {
            ...x.attributes("transportGuarantee"),
            protectedMethods: x.list("method", Named, { wrapper: "protected-methods" }),
            allowedRoles: x.list("role", Named, { wrapper: "allowed-roles" }),
          },
          named("HttpBus"),
        ),
      }),
    ),
  },
  named("BusProvider"),
);

const Schedule = Configurable.extend(
  { scheduleid: x.attribute().required().key(), ...x.attributes("startDate endDate") },
  named("Schedule"),
);
const schedules = x.choice({
  "simple-schedule": Schedule.extend(
    { ...counts("frequency execCount"), ...x.attributes("frequencyUnits") },
    named("SimpleSchedule"),
  ),
  "cron-schedule": Schedule.extend(x.attributes("cronExpression"), named("CronSchedule")),
});
const JmsProvider = BusProvider.extend(
  x.attributes("connection-factory jndi-context-factory jndi-pkg-prefix jndi-URL"),
  named("JmsProvider"),
);

export const providers = x.choice({
  "bus-provider": BusProvider,
  "jms-provider": JmsProvider,
  "jms-jca-provider": JmsProvider.extend(
    { ...activation, ...x.attributes("providerAdapterJNDI") },
    named("JmsJcaProvider"),
  ),
  "fs-provider": BusProvider,
  "ftp-provider": BusProvider.extend(x.attributes("hostname"), named("FtpProvider")),
  "sql-provider": BusProvider.extend(
    { ...x.attributes("datasource url driver username password"), ...flags("transacted") },
    named("SqlProvider"),
  ),
  "hibernate-provider": BusProvider.extend(x.attributes("hibernate-cfg-file"), named("HibernateProvider")),
  "jbr-provider": BusProvider.extend(x.attributes("protocol host"), named("JbrProvider")),
  "http-provider": BusProvider.extend(exceptions, named("HttpProvider")),
  "camel-provider": BusProvider,
  "schedule-provider": Provider.extend({ schedules: x.list(schedules) }, named("ScheduleProvider")),
});

const Listener = Configurable.extend(
  {
    name: x.attribute().required(),
    busidref: x.attribute(x.ref(Bus)),
    ...flags("is-gateway"),
    ...counts("maxThreads"),
  },
  named("Listener"),
);
const Scheduled = Listener.extend(
  { ...counts("poll-frequency-seconds schedule-frequency"), scheduleidref: x.attribute(x.ref(Schedule)) },
  named("PollingListener"),
);

export const listeners = x.choice({
  listener: Listener,
  "jms-listener": Listener.extend(
    { ...x.attributes("clientId durableSubscriptionName"), ...jms },
    named("JmsListener"),
  ),
  "fs-listener": Scheduled.extend(fs, named("FsListener")),
  "ftp-listener": Scheduled.extend(ftp, named("FtpListener")),
  "sql-listener": Scheduled.extend(sql, named("SqlListener")),
  "scheduled-listener": Scheduled.extend(
    { ...x.attributes("event-processor"), ...flags("transacted") },
    named("ScheduledListener"),
  ),
  "hibernate-listener": Listener.extend(hibernate, named("HibernateListener")),
  "jbr-listener": Listener,
  "groovy-listener": Listener.extend(x.attributes("script"), named("GroovyListener")),
  "udp-listener": Listener.extend({ ...x.attributes("host handlerClass"), ...counts("port") }, named("UdpListener")),
  "jca-gateway": Listener.extend(activation, named("JcaGateway")),
  "camel-gateway": Listener.extend(camel, named("CamelGateway")),
  "http-gateway": Listener.extend(
    { ...x.attributes("urlPattern payloadAs"), ...exceptions, asyncResponse: x.element("asyncResponse", x.any) },
    named("HttpGateway"),
  ),
});
