import { startDocument } from "../../xmlio/write/document.js";
import type { Mapper } from "../api.js";
import { FastEmitter } from "../fast/fast-emitter.js";
import { Item } from "../plan/item.js";
import type { Bag } from "../plan/plan.js";
import { rootItem } from "../plan/walk.js";
import { checkOccurrence, type WriteOptions } from "../write/emitter.js";
import { type RecordAt, RecordPath } from "./record-path.js";

const CHUNK = 1 << 16;

/** A shallow copy of `holder` with `list` at the end of a path. Through a list on the way, the path takes the last item. */
function withList(holder: unknown, [field, ...rest]: RecordPath["fields"], list: unknown[]): unknown {
  if (!field) return list;
  if (Array.isArray(holder) || (holder === undefined && field.property === "value"))
    return withList(undefined, rest, list);
  const old = (holder as Bag | undefined)?.[field.property];
  const items = (old ?? []) as unknown[];
  const value =
    field.repeated && rest.length > 0
      ? [...items.slice(0, -1), withList(items.at(-1), rest, list)]
      : withList(old, rest, list);
  return Object.assign(Object.create(Object.getPrototypeOf(holder ?? {})), holder, { [field.property]: value });
}

/**
 * A document as chunks of text: `root`, with `records` as the list at `path`. A record is asked for only when the chunks
 * before it have been taken, so `pipeline` or `ReadableStream.from` gives back-pressure.
 */
export async function* writeRecords<T, const P extends string>(
  mapper: Mapper<T>,
  root: Partial<T>,
  path: P,
  records: AsyncIterable<RecordAt<T, P>> | Iterable<RecordAt<T, P>>,
  options: Omit<WriteOptions, "version"> = {},
): AsyncGenerator<string, void> {
  const { mapping } = mapper;
  const recordPath = new RecordPath(mapping, path);
  const writer = startDocument({ ...options, version: undefined, encoding: undefined });
  const start = (list: unknown[]): FastEmitter =>
    new FastEmitter(mapping, rootItem(mapping, withList(root, recordPath.fields, list)), writer, options);
  let running: { emitter: FastEmitter; first: Item } | undefined;
  let index = 0;
  for await (const record of records) {
    if (!running) {
      // The first record holds the place of them all.
      const emitter = start([record]);
      emitter.streamed = recordPath.fields.at(-1);
      const first = emitter.run((item) => Object.is(item.value, record) && recordPath.leadsTo(item)) as Item;
      running = { emitter, first };
    }
    running.emitter.insert(new Item(running.first.parent, running.first.field, index++, record));
    if (writer.length >= CHUNK) yield writer.take();
  }
  if (running) checkOccurrence(running.first.parent as Item, running.first.field, index);
  (running?.emitter ?? start([])).run();
  yield writer.finish();
}
