import { describeValue } from "../../errors/wording.js";
import { parseName } from "../scan/names.js";
import { unwritable } from "./escape.js";

/** A checked name to write. The prefix is a wish: a writer takes another if that one means something else. */
export class XmlName {
  readonly prefix: string;
  readonly local: string;
  /** How this name was last written as an element, which holds while the bindings are at this version. */
  version = -1;
  lexicalForm = "";
  startTag = "";
  endTag = "";

  /** With no `uri`, the prefix means whatever it means where the name is written. */
  constructor(
    readonly qualified: string,
    readonly uri?: string,
  ) {
    const name = typeof qualified === "string" ? parseName(qualified) : undefined;
    if (!name || name.prefix === "xmlns") unwritable(`${describeValue(qualified)} is not a valid XML name.`);
    this.prefix = name.prefix;
    this.local = name.local;
  }

  /** The same local name with another prefix and namespace. */
  in(prefix: string, uri: string | undefined): XmlName {
    return xmlName(prefix === "" ? this.local : `${prefix}:${this.local}`, uri);
  }
}

const MOST_CACHED = 2000;
const cache = new Map<string, XmlName[]>();

/** A name for text that may come again soon, as the names in a tree do. */
export function xmlName(qualified: string, uri?: string): XmlName {
  const sameNamed = cache.get(qualified) ?? [];
  for (const name of sameNamed) if (name.uri === uri) return name;
  if (cache.size === MOST_CACHED) cache.clear();
  const name = new XmlName(qualified, uri);
  cache.set(name.qualified, [name, ...sameNamed.slice(0, 7)]);
  return name;
}
