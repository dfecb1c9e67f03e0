import type { Store } from "../../process/index.js";
import { directoryStore } from "./directory-store.js";
import { postgresStore } from "./postgres-store.js";

/** `location` is a `postgres://` URL, or else a folder. */
export function openStore(location: string): Store {
  return /^postgres(ql)?:\/\//.test(location) ? postgresStore(location) : directoryStore(location);
}
