import type { Store } from "../../process/index.js";
import { directoryStore } from "./directory-store.js";
import { postgresStore } from "./postgres-store.js";

/** `location` is a `postgres://` URL, or else a folder. */
export function openStore(location: string): Store {
  const scheme = /^\s*postgres(ql)?:\/\//i;
  return scheme.test(location) ? postgresStore(location.replace(scheme, "postgres://")) : directoryStore(location);
}
