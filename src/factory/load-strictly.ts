import { toError } from "../errors/propbind-error.js";
import type { Input } from "../xmlio/encoding/decode.js";
import type { Document, Mapper } from "./api.js";
import type { ReadOptions } from "./read/options.js";

/** Opens a file that configures the program, and so must be right. The document still tells the place of each object. */
export function loadStrictly<T>(mapper: Mapper<T>, input: Input, options: ReadOptions): Document<T> {
  const document = mapper.open(input, options);
  const error = document.problems.find(({ severity }) => severity === "error");
  if (error) throw toError(error);
  return document;
}
