import { LineIndex } from "../../errors/line-index.js";
import { locateError } from "../../errors/propbind-error.js";
import { followSax, type SaxStream } from "../../xmlio/sax-events.js";
import type { Mapper } from "../api.js";
import { Context, type ReadOptions } from "../read/context.js";
import { Reader } from "../read/reader.js";

/** Reads objects from a sax stream that your program already has. Call it before the stream gets its first chunk. */
export async function attachSax<T>(
  mapper: Mapper<T>,
  stream: SaxStream,
  options: Omit<ReadOptions, "recover"> = {},
): Promise<T> {
  const lines = new LineIndex();
  const reader = new Reader(new Context(mapper.mapping, options, lines));
  try {
    await followSax(stream, reader, options, lines);
    return reader.finish() as T;
  } catch (error) {
    throw locateError(error, { file: options.file });
  }
}
