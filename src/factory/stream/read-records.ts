import { LineIndex } from "../../errors/line-index.js";
import { locateError, PropbindError } from "../../errors/propbind-error.js";
import { ChunkParser } from "../../xmlio/chunk-parser.js";
import { type ChunkSource, piecesOf } from "../../xmlio/chunks.js";
import type { Name } from "../../xmlio/events.js";
import { checkSize } from "../../xmlio/limits.js";
import type { Mapper } from "../api.js";
import { FastReader } from "../fast/fast-reader.js";
import type { Plan, Slot } from "../plan/plan.js";
import { Context, type ReadOptions } from "../read/context.js";
import type { Frame } from "../read/frame.js";
import { Links } from "../read/links.js";
import { type RecordAt, RecordPath } from "./record-path.js";

/** The options of `readRecords`. */
export interface RecordOptions<T> extends Omit<ReadOptions, "recover"> {
  /** Gets the root at the end, with all that was not a record. */
  onRoot?: (root: T) => void;
}

/** Hands each record on, where a general reader would add it to its list. */
class RecordReader extends FastReader {
  readonly records: unknown[] = [];
  /** Where the last record started. Nothing before it is needed any more. */
  recordStart = 0;
  private record: Frame | undefined;
  private readonly outerLinks: Links;

  constructor(
    context: Context,
    private readonly path: RecordPath,
  ) {
    super(context);
    context.streams = true;
    this.outerLinks = context.links;
  }

  override close(start: number, end: number): void {
    super.close(start, end);
    if (!this.record || this.top !== this.record.parent) return;
    // A record's keys end with it, or memory would grow. So a reference that finds nothing is no problem here.
    this.context.links.resolve();
    this.context.links = this.outerLinks;
    this.record = undefined;
  }

  /** Records are picked out as they are entered, so the fast path runs only inside them. */
  override wantsToPull(): boolean {
    return this.record !== undefined && super.wantsToPull();
  }

  override enter(name: Name, uri: string, start: number, slot: Slot, plan: Plan): Frame {
    const frame = super.enter(name, uri, start, slot, plan);
    if (!this.record && this.path.leadsTo(frame)) {
      this.record = frame;
      this.recordStart = start;
      this.context.links = new Links(this.outerLinks);
      // What is unknown between the records belongs to none of them, and would pile up.
      (frame.parent as Frame).forgetChildren();
    }
    return frame;
  }

  override deliver(frame: Frame, value: unknown): void {
    if (frame !== this.record) super.deliver(frame, value);
    else {
      this.records.push(value);
      (frame.parent as Frame).diverted++;
    }
  }
}

/**
 * The items of one list of a document, one at a time, in constant memory. `path` names the list by its properties, as in
 * "orders" or "batch.lines". Leaving the loop early closes the source.
 */
export async function* readRecords<T, const P extends string>(
  mapper: Mapper<T>,
  source: ChunkSource,
  path: P,
  options: RecordOptions<T> = {},
): AsyncGenerator<RecordAt<T, P>, void> {
  if ((options as ReadOptions).recover)
    throw new PropbindError("invalid-argument", "A stream cannot be read with the option recover.");
  if (mapper.mapping.options.migrate)
    throw new PropbindError("unsupported", "A stream cannot be migrated. Give the mapper that has no migrations.");
  const lines = new LineIndex();
  const reader = new RecordReader(new Context(mapper.mapping, options, lines), new RecordPath(mapper.mapping, path));
  const parser = new ChunkParser(reader, options, lines);
  const ready = () => reader.records.splice(0) as RecordAt<T, P>[];
  try {
    for await (const piece of piecesOf(source)) {
      parser.write(piece);
      checkSize(parser.length - reader.recordStart, options, "The size of one record");
      if (reader.records.length > 0) lines.forget(reader.recordStart);
      for (const record of ready()) yield record;
    }
    parser.end();
    for (const record of ready()) yield record;
    const root = reader.finish() as T;
    options.onRoot?.(root);
  } catch (error) {
    // The records before a fault are good.
    for (const record of ready()) yield record;
    throw locateError(error, { file: options.file });
  }
}
