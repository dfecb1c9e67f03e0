// The entries of the fast path. They are functions, so that Node.js can load all behind them once a mapper is hot.

import type { Puller } from "../../xmlio/scan/puller.js";
import type { Context } from "../read/context.js";
import { perMapping } from "./generation.js";
import { ReadLoop } from "./read-loop.js";
import { ReadTables } from "./read-tables.js";
import { WriteLoop } from "./write-loop.js";

const tablesOf = perMapping(() => new ReadTables());

export function startReading(puller: Puller, context: Context): ReadLoop {
  return new ReadLoop(puller, context, tablesOf(context.mapping));
}

export function startWriting(...args: ConstructorParameters<typeof WriteLoop>): WriteLoop {
  return new WriteLoop(...args);
}
