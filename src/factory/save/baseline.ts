import type { Limits } from "../../xmlio/limits.js";
import type { Aliases } from "../plan/formatting.js";
import type { Mapping } from "../plan/mapping.js";
import type { Origins } from "../read/origins.js";
import type { Snapshot } from "./snapshot.js";

/** What a document was when it was opened, but for its text. Every save starts from this. */
export interface Baseline {
  readonly mapping: Mapping;
  readonly origins: Origins;
  readonly snapshot: Snapshot;
  readonly aliases: Aliases;
  readonly limits: Limits;
}
