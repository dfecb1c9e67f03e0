import { invalidArgument } from "../errors/invalid-argument.js";
import type { Place, Problem } from "../errors/problem.js";
import { withinStack } from "../errors/within-stack.js";
import { OutlinedText } from "../xmlio/edit/outlined-text.js";
import { UTF_8 } from "../xmlio/encoding/charset.js";
import { declaredCharset } from "../xmlio/encoding/detect.js";
import { Encoder } from "../xmlio/encoding/encode.js";
import { NONE } from "../xmlio/outline.js";
import type { Source } from "../xmlio/read-input.js";
import { isVersion11 } from "../xmlio/scan/declaration.js";
import { encodeUtf8Pieces } from "../xmlio/utf8.js";
import { inVersion } from "../xmlio/write/escape.js";
import type { Document, Mapper } from "./api.js";
import type { Typed } from "./codecs/typed.js";
import { checkModel } from "./inspect/check.js";
import { findByType, PathIndex, referrersOf } from "./inspect/queries.js";
import type { PropertyOf } from "./mapping/edit-rules.js";
import type { Constructor, ElementType } from "./mapping/model.js";
import { rootItem } from "./plan/walk.js";
import type { Context, ReadOptions } from "./read/context.js";
import { Origins } from "./read/origins.js";
import type { Baseline, Neighbours } from "./save/baseline.js";
import { compare } from "./save/compare/compare.js";
import { matchModel } from "./save/match/match-model.js";
import { Snapshot } from "./save/snapshot.js";
import { splice } from "./save/splice/splice.js";
import { References } from "./write/references.js";

export interface Opened extends Source {
  /** The input, if its charset can encode a character in several ways. */
  bytes?: Uint8Array;
  options: ReadOptions;
}

/** Unlike `join`, it copies nothing until the text is used. */
function joined(pieces: readonly string[]): string {
  return pieces.reduce((text, piece) => text + piece, "");
}

/** What a document knows of the set that it was opened in. */
export interface Membership {
  documents: readonly OpenDocument<unknown>[];
  neighbours(): Neighbours;
}

export class OpenDocument<T> implements Document<T> {
  readonly #opened: Opened;
  readonly #baseline: Baseline;
  #membership: Membership | undefined;
  #source: OutlinedText | undefined;
  #encoder: Encoder | undefined;
  #paths: PathIndex | undefined;

  constructor(
    public root: T,
    readonly mapper: Mapper<T>,
    readonly problems: Problem[],
    opened: Opened,
    { mapping, aliases, ...context }: Context,
  ) {
    const origins = context.origins as Origins;
    const snapshot = withinStack("A list", () => new Snapshot(origins));
    this.#opened = opened;
    this.#baseline = { mapping, origins, snapshot, aliases, limits: opened.options };
  }

  /** The text and the objects as they were opened, for the other folders. */
  get state(): { opened: Opened; baseline: Baseline } {
    return { opened: this.#opened, baseline: this.#baseline };
  }

  join(membership: Membership): void {
    this.#membership = membership;
  }

  check(): Problem[] {
    return this.#inVersion(() => checkModel(this.#withNeighbours(), this.root, (element) => this.#placeOf(element)));
  }

  toString(): string {
    return this.fit(joined(this.#saved()));
  }

  /** Markup with a reference for each character that the file's encoding lacks. It throws where none can stand. */
  fit(text: string): string {
    return this.#opened.charset ? this.#encoding().fit(text) : text;
  }

  toBytes(): Uint8Array {
    const encoder = this.#encoding();
    const pieces = this.#saved();
    return encoder.charset === UTF_8 ? encodeUtf8Pieces(pieces) : encoder.encode(encoder.fit(joined(pieces)));
  }

  locate(object: object): Place {
    const element = this.#baseline.origins.elementOf(object);
    return element === NONE ? {} : this.#placeOf(element);
  }

  find<V>(type: Typed<V> | Constructor<V>): V[] {
    if (typeof type !== "function" && !(type as Partial<ElementType> | undefined)?.kind)
      invalidArgument(type, "a type or a class");
    return findByType(rootItem(this.#baseline.mapping, this.root), type) as V[];
  }

  pathOf(object: object): string | undefined {
    this.#paths ??= new PathIndex(this.#baseline.mapping);
    return this.#paths.pathOf(this.root, object);
  }

  referencesTo(object: object): PropertyOf[] {
    return (this.#membership?.documents ?? [this]).flatMap((document) => document.#referrersOf(object));
  }

  #referrersOf(object: object): PropertyOf[] {
    const baseline = this.#withNeighbours();
    const root = rootItem(baseline.mapping, this.root);
    const references = new References(root, matchModel(baseline, this.root).current, baseline.neighbours?.qualify);
    const target = references.current(object);
    return referrersOf(root, references, (each) => each === target, baseline.neighbours);
  }

  #withNeighbours(): Baseline {
    return this.#membership ? { ...this.#baseline, neighbours: this.#membership.neighbours() } : this.#baseline;
  }

  #placeOf(element: number): Place {
    const { lines, options } = this.#opened;
    return {
      ...(options.file !== undefined && { file: options.file }),
      ...(element !== NONE && lines.locate(this.#baseline.origins.outline.start(element))),
    };
  }

  #inVersion<R>(work: () => R): R {
    return inVersion(isVersion11(this.#opened.text) ? "1.1" : "1.0", work);
  }

  #saved(): string[] {
    return this.#inVersion(() => this.#spliced());
  }

  #spliced(): string[] {
    const baseline = this.#withNeighbours();
    const { text, options } = this.#opened;
    const root = withinStack("A list", () => compare(baseline, matchModel(baseline, this.root)));
    if (root.kind === "diff" && root.element === 0 && root.changes.length === 0) return [text];
    this.#source ??= new OutlinedText(text, baseline.origins.outline, baseline.origins.entityUses, options);
    return splice(this.#source, baseline, root);
  }

  #encoding(): Encoder {
    const { text, charset, bytes } = this.#opened;
    this.#encoder ??= new Encoder(charset ?? declaredCharset(text), bytes);
    return this.#encoder;
  }
}

/** Where a reader notes what a document needs to know of its elements. */
export function originsFor(text: string): Origins {
  return new Origins(text.length);
}

/** The document of a root that has just been read. */
export function documentOf<T>(...args: ConstructorParameters<typeof OpenDocument<T>>): Document<T> {
  return new OpenDocument(...args);
}
