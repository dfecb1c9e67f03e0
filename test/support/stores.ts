import { spawn } from "node:child_process";
import { directoryStore } from "propbind/node";
import { describe, onTestFinished } from "vitest";
import { scratch } from "./cli.js";
import { ROOT } from "./corpus.js";

function opened(location, store) {
  onTestFinished(() => store.close());
  return { location, store };
}

/** Runs `body` for each kind of store. It gets a function that makes an empty one. */
export function describeStores(body) {
  describe("directoryStore", () =>
    body(async () => {
      const location = scratch()("store");
      return opened(location, directoryStore(location));
    }));
}

/** Starts a module in a process of its own, with `store` open on a location. */
export function spawnWithStore(location, code) {
  const prelude = `import * as node from "propbind/node"; const location = ${JSON.stringify(location)};
    const store = (location.startsWith("postgres") ? node.postgresStore : node.directoryStore)(location);`;
  const child = spawn("node", ["--input-type=module", "-e", prelude + code], {
    cwd: ROOT,
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  const spoke = new Promise((resolve) => child.stdout.once("data", resolve));
  return { child, spoke, ended: new Promise((resolve) => child.on("close", () => resolve(output))) };
}
