import { PropbindError } from "../errors/index.js";
import { x } from "../factory/index.js";
import type { Deployment, Store } from "../process/index.js";
import { type Binding, type Builder, WireParser } from "../wire/index.js";
import { openStore } from "./stores/open-store.js";

/** A unit of work on a store. If the work fails, what it has deployed is undeployed. */
export type PersistenceSession = Pick<Store, "deploy" | "get" | "list">;

const STORE = "propbind.Store";

function storeOf(name: string | undefined, { context }: Builder): Store {
  return name === undefined ? context.getByType(STORE) : context.get(name);
}

const persistence: Binding<{ location: string }> = {
  fields: () => ({ location: x.attribute().required() }),
  construct({ location }, { onClose }) {
    if (location === undefined)
      throw new PropbindError(
        "missing-value",
        "<hibernate-persistence> needs a location: a folder or a postgres:// URL.",
      );
    const store = openStore(location);
    onClose(() => store.close());
    return store;
  },
  typeOf: () => STORE,
};

const session: Binding<{ factory?: string }> = {
  fields: () => ({ factory: x.attribute() }),
  construct({ factory }, builder): PersistenceSession {
    const store = storeOf(factory, builder);
    const deployed: Promise<Deployment>[] = [];
    builder.onClose(async (failure) => {
      for (const outcome of await Promise.allSettled(deployed))
        if (failure && outcome.status === "fulfilled") await store.undeploy(outcome.value.name, outcome.value.version);
    });
    return {
      deploy: (input) => deployed[deployed.push(store.deploy(input)) - 1],
      get: (name, version) => store.get(name, version),
      list: (name) => store.list(name),
    };
  },
};

const wiredProcess: Binding<{ resource: string; store?: string; undeploy: boolean }> = {
  fields: () => ({
    resource: x.attribute().required(),
    store: x.attribute(),
    undeploy: x.attribute(x.boolean).default(false),
  }),
  construct({ resource, store: name, undeploy }, builder): Promise<Deployment> {
    const input = builder.resources?.read(resource);
    if (input === undefined)
      throw new PropbindError("file-error", `The process "${resource}" is not in the resources.`);
    const store = storeOf(name, builder);
    const deployment = store.deploy(input);
    builder.waitFor(deployment);
    builder.onClose(async () => {
      const done = await deployment.catch(() => undefined);
      if (done && undeploy) await store.undeploy(done.name, done.version);
    });
    return deployment;
  },
  init: "eager",
};

/** A wire parser that also binds `hibernate-persistence`, `persistence-session` and `process`. */
export function storeWireParser(): WireParser {
  return new WireParser()
    .bind("hibernate-persistence", persistence)
    .bind("persistence-session", session)
    .bind("process", wiredProcess);
}
