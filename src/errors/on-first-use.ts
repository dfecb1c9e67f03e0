import { PropbindError, reasonOf } from "./propbind-error.js";

/** Gives a module that `load` gets when it is first asked for. The build for Node.js loads its larger parts like this. */
export function onFirstUse<T>(name: string, load: () => T): () => T {
  let loaded: T | undefined;
  return () => {
    try {
      loaded ??= load();
      return loaded;
    } catch (cause) {
      throw new PropbindError("unsupported", `Cannot load ${name}, which this needs: ${reasonOf(cause)}`, { cause });
    }
  };
}
