import type { Command } from "commander";
import { openStore } from "../node/stores/open-store.js";
import type { Store } from "../process/index.js";

export const STORE_FLAG = "--store <store>";
export const STORE_HELP = "a folder, or a postgres:// URL";

export function withStoreOption(command: Command): Command {
  return command.requiredOption(STORE_FLAG, STORE_HELP);
}

export async function usingStore<T>(location: string, use: (store: Store) => Promise<T>): Promise<T> {
  const store = openStore(location);
  try {
    return await use(store);
  } finally {
    await store.close();
  }
}
