import { PropbindError } from "../errors/propbind-error.js";
import type { Document, Mapper, ReadOptions } from "../factory/index.js";
import { describeName } from "../factory/internal.js";
import type { Input } from "../xmlio/encoding/decode.js";
import { readInput } from "../xmlio/read-input.js";
import { rootNameOf } from "../xmlio/root-name.js";

/** A format that can be told by its root element without loading its mapping. */
export interface Format<T = unknown> {
  title: string;
  root: string;
  /** Tests the root's namespace. Default: any. */
  namespace?: RegExp;
  mapper: Mapper<T>;
}

/** Opens a document with the first format that its root element fits. */
export function openAny(input: Input, formats: readonly Format[], options: ReadOptions): Document {
  const { mapper } = readInput(input, { ...options, onProblem: undefined }, (source) => {
    const { local, uri, start } = rootNameOf(source, options);
    const format = formats.find(({ root, namespace }) => root === local && (namespace?.test(uri) ?? true));
    if (format) return format;
    const known = formats.map(({ title, root }) => `<${root}> (${title})`).join(", ");
    const reason = `The root element ${describeName(local, uri)} is of no known format, so it needs a mapping. Known: ${known}.`;
    throw new PropbindError("wrong-root", reason, source.lines.locate(start));
  });
  return mapper.open(input, options);
}
