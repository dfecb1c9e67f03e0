import { type ObjectType, x } from "../factory/index.js";

/** Moves one value between a message and a process. Where the target's name is left out, it is the source's. */
export interface VariableMapping {
  /** A name in the body, with or without "body." before it, and perhaps a path after it. `BODY_CONTENT` is the default location. */
  esb?: string;
  /** A variable, and perhaps a path after it. */
  bpm?: string;
  /** Stands in for a missing value. */
  default?: string;
  /** Whether the variable is the process's, and not the token's. */
  processScope?: boolean;
}

export const VariableMapping: ObjectType<VariableMapping> = x.type<VariableMapping>(
  { name: "esb.VariableMapping" },
  () => ({
    esb: x.attribute(),
    bpm: x.attribute(),
    default: x.attribute(),
    processScope: x.attribute("process-scope", x.boolean),
  }),
);
