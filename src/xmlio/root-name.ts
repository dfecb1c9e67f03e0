import type { XmlHandler } from "./events.js";
import type { Limits } from "./limits.js";
import { Scanner } from "./scan/scanner.js";

export interface RootName {
  local: string;
  uri: string;
  start: number;
}

/** The name of a document's root element. It reads no further than that start tag. */
export function rootNameOf(text: string, limits: Limits): RootName {
  let root: RootName | undefined;
  const ignore = (): void => undefined;
  const handler: XmlHandler = {
    wantsSpace: false,
    open({ name, uri, start }) {
      root = { local: name.local, uri, start };
      throw root;
    },
    close: ignore,
    text: ignore,
    unresolved: ignore,
  };
  try {
    new Scanner(handler, limits).end(text);
  } catch (thrown) {
    if (thrown !== root) throw thrown;
  }
  return root as RootName;
}
