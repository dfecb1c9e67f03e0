import { IGNORE, type StartTag } from "./events.js";
import type { Limits } from "./limits.js";
import type { Source } from "./read-input.js";
import { Scanner } from "./scan/scanner.js";

export interface RootName {
  local: string;
  uri: string;
  /** The span of its start tag. */
  start: number;
  end: number;
}

/** The name of a document's root element. It reads no further than that start tag. */
export function rootNameOf({ text, lines }: Source, limits: Limits): RootName {
  let root: RootName | undefined;
  const open = ({ name, uri, start, end }: StartTag): never => {
    root = { local: name.local, uri, start, end };
    throw root;
  };
  try {
    new Scanner({ ...IGNORE, open }, limits, lines).end(text);
  } catch (thrown) {
    if (thrown !== root) throw thrown;
  }
  return root as RootName;
}
