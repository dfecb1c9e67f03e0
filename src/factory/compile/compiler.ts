// The ways into the short paths. They are functions, so that Node.js can load all behind them once a mapper is hot.

import type { Puller } from "../../xmlio/scan/puller.js";
import type { Context } from "../read/context.js";
import { perMapping } from "./generation.js";
import { ReadRuntime } from "./read-runtime.js";
import { ReadTables } from "./read-tables.js";
import { WriteRuntime } from "./write-runtime.js";

const tablesOf = perMapping(() => new ReadTables());

export function startReading(puller: Puller, context: Context, streams: boolean): ReadRuntime {
  return new ReadRuntime(puller, context, tablesOf(context.mapping), streams);
}

export function startWriting(...args: ConstructorParameters<typeof WriteRuntime>): WriteRuntime {
  return new WriteRuntime(...args);
}
