import type { Input } from "./encoding/decode.js";

/** A Node.js stream, a web stream, or any iterable of chunks. */
export type ChunkSource = AsyncIterable<Input> | Iterable<Input> | ReadableStream<Input>;

const PIECE = 1 << 15;

async function* chunksOf(source: ChunkSource): AsyncIterable<Input> {
  if (typeof source === "string" || ArrayBuffer.isView(source)) yield source as unknown as Input;
  else if (Symbol.asyncIterator in source || Symbol.iterator in source) yield* source as AsyncIterable<Input>;
  else {
    // Not every browser can iterate over a web stream.
    const reader = source.getReader();
    try {
      for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
    } finally {
      await reader.cancel();
    }
  }
}

/** The chunks of a source, with large ones cut up, since what a piece holds waits in memory until it is all scanned. */
export async function* piecesOf(source: ChunkSource): AsyncIterable<Input> {
  for await (const chunk of chunksOf(source)) {
    if (!(chunk?.length > PIECE)) yield chunk;
    else
      for (let at = 0; at < chunk.length; at += PIECE)
        yield typeof chunk === "string" ? chunk.slice(at, at + PIECE) : chunk.subarray(at, at + PIECE);
  }
}
