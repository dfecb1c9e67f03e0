import type { Place, Problem } from "../errors/problem.js";
import { type Charset, charsetNamed, UTF_8 } from "../xmlio/encoding/charset.js";

import { declaredEncoding } from "../xmlio/encoding/detect.js";
import { Encoder } from "../xmlio/encoding/encode.js";
import type { Source as Input } from "../xmlio/read-input.js";
import { Prefixes } from "../xmlio/write/prefixes.js";
import type { Aliases } from "./extras.js";
import type { Mapper } from "./mapper.js";
import { rootItem } from "./plan/walk.js";
import type { Context } from "./read/context.js";
import type { ReadOptions } from "./read/options.js";
import type { Origins } from "./read/origins.js";
import { DraftBuilder } from "./save/draft.js";
import { patch } from "./save/patch.js";
import { type Source, scanSource } from "./save/source.js";
import { Style } from "./save/style.js";
import { Emitter } from "./write/emitter.js";

/** An opened file. Edit `root` like any other object; saving changes only the text of what you changed. */
export interface Document<T = unknown> {
  root: T;
  readonly mapper: Mapper<T>;
  /** What was wrong when it was opened, in the order of the file. */
  readonly problems: Problem[];
  /** The text with all edits so far. A byte-order mark is its first character. */
  toString(): string;
  /** The same in the file's encoding. */
  toBytes(): Uint8Array;
  /** Where the element of an object is in the text as it was opened. For a new object, the place is empty. */
  locate(object: object): Place;
}

export interface Opened extends Input {
  /** The input, if its charset can spell a character in several ways. */
  bytes?: Uint8Array;
  options: ReadOptions;
}

export class OpenDocument<T> implements Document<T> {
  readonly #opened: Opened;
  readonly #origins: Origins;
  readonly #aliases: Aliases;
  #source: Source | undefined;
  #encoder: Encoder | undefined;

  constructor(
    public root: T,
    readonly mapper: Mapper<T>,
    readonly problems: Problem[],
    opened: Opened,
    { origins, aliases }: Context,
  ) {
    this.#opened = opened;
    this.#origins = origins as Origins;
    this.#aliases = aliases;
  }

  toString(): string {
    const text = this.#patched();
    return this.#opened.charset ? this.#encoding().fit(text) : text;
  }

  toBytes(): Uint8Array {
    const encoder = this.#encoding();
    return encoder.encode(encoder.fit(this.#patched()));
  }

  locate(object: object): Place {
    const ordinal = this.#origins.ordinalOf(object);
    if (ordinal === undefined) return {};
    const { lines, options } = this.#opened;
    return {
      ...(options.file !== undefined && { file: options.file }),
      ...lines.locate(this.#origins.starts[ordinal]),
    };
  }

  #patched(): string {
    const { mapping } = this.mapper;
    const { text: original, options } = this.#opened;
    const origins = this.#origins;
    this.#source ??= scanSource(original, origins, options);
    const { text, elements, expansions } = this.#source;
    const drafts = new DraftBuilder(origins, elements);
    new Emitter(mapping, rootItem(mapping, this.root), drafts, options, drafts, this.#aliases).run();
    // Whatever the root is now, it takes the place of the old one, between the prolog and the epilog.
    drafts.root.source = elements[0];
    const session = {
      mapping,
      origins,
      text,
      style: new Style(text, elements),
      prefixes: new Prefixes(),
      claimed: drafts.claimed,
    };
    return patch(drafts.root, session, expansions);
  }

  #encoding(): Encoder {
    const { text, charset, bytes } = this.#opened;
    const declared = (): Charset => charsetNamed(declaredEncoding(text) ?? UTF_8.name);
    this.#encoder ??= new Encoder(charset ?? declared(), bytes);
    return this.#encoder;
  }
}
