// What users hold: a mapper, and the documents that it opens. Each names the other, so the two stand together.

import type { Place, Problem } from "../errors/problem.js";
import type { CascadeIterator } from "../iterators/cascade.js";
import type { Input } from "../xmlio/encoding/decode.js";
import type { EncodingOption } from "../xmlio/write/document.js";
import type { Takes, Typed } from "./codecs/typed.js";
import type { PropertyOf } from "./mapping/edit-rules.js";
import type { Constructor, MapperOptions } from "./mapping/model.js";
import type { Mapping } from "./plan/mapping.js";
import type { ReadOptions } from "./read/context.js";
import type { WriteOptions } from "./write/emitter.js";

/** Reads and writes one XML format. `I` is what `write` takes beside a `T`. */
export interface Mapper<T = unknown, I = never> extends Typed<T>, Takes<I> {
  /** Reads XML into objects. It throws at the first error, unless `options.onProblem` takes them. */
  read(input: Input, options?: ReadOptions): T;
  /** Writes objects as a whole new file: bytes, in an encoding. */
  write(value: T | I, options: WriteOptions & EncodingOption): Uint8Array;
  /** Writes objects as a whole new text, declared as UTF-8. Unknown content that was read is written back. */
  write(value: T | I, options?: WriteOptions): string;
  /** Reads for editing. It throws only on malformed XML, a wrong root or a limit; all else is in `problems`. */
  open(input: Input, options?: ReadOptions): Document<T>;
  /**
   * Opens several files, by their names, that share their keys. A reference leads into its own file if that has the key,
   * and else into the one other file that has it.
   */
  openAll(
    inputs: Readonly<Record<string, Input>> | ReadonlyMap<string, Input>,
    options?: Omit<ReadOptions, "file">,
  ): DocumentSet<T>;
  /**
   * Iterates over a model, or a part of one, as `cascade` does over maps: an object is a map of its mapped properties.
   * It enters class instances too. References and lookups are leaves, so a model with loops comes to an end.
   */
  cascade(value: T | object, mode?: number): CascadeIterator;
  /** A mapper that also knows more namespaces, fields and rules. This one is not changed. */
  extend(options: Pick<MapperOptions, "namespaces" | "extensions" | "rules">): Mapper<T, I>;
  /** @internal */
  readonly mapping: Mapping;
  /** @internal Names one of our own mappers in a message, in place of a hash of its mapping. It never changes. */
  readonly signature?: string;
}

/** An opened file. Edit `root` like any other object; saving changes only the text of what you changed. */
export interface Document<T = unknown> {
  root: T;
  readonly mapper: Mapper<T>;
  /** What was wrong when it was opened, in the order of the file. */
  readonly problems: Problem[];
  /** What is wrong with the objects as they are now. Lines and columns are those of `locate`. */
  check(): Problem[];
  /** The text with all edits so far. A byte-order mark is its first character. */
  toString(): string;
  /** The same in the file's encoding. */
  toBytes(): Uint8Array;
  /** Where the element of an object is in the text as it was opened. For a new object, the place is empty. */
  locate(object: object): Place;
  /** The objects of a type or a class, and of its subtypes, in document order. */
  find<V>(type: Typed<V> | Constructor<V>): V[];
  /** The property path from the root to an object, or undefined if the model does not hold it. */
  pathOf(object: object): string | undefined;
  /** The properties that refer to an object, in document order. For a document of a set, those of all its files. */
  referencesTo(object: object): PropertyOf[];
  /** @internal Rules beside those of its mapper, for the files that it belongs with. */
  rules?: MapperOptions["rules"];
}

/** Files that have been opened together. A save of each follows the keys that have changed in the others. */
export interface DocumentSet<T = unknown> {
  readonly documents: ReadonlyMap<string, Document<T>>;
  /** What is wrong with the objects as they are now. Each problem has its file. */
  check(): Problem[];
  /** The names of the files that a save would change. */
  changed(): string[];
  /** @internal Tells it that a file now has this text, so that `changed` compares with that. */
  markSaved(name: string, text: string): void;
}
