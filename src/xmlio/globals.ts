// Globals of every browser and server that some test environments hide, as Jest's jsdom does. Node.js still has them.

function builtIn<T>(name: string): T {
  return globalThis.process.getBuiltinModule(name) as T;
}

export function textEncoder(): TextEncoder {
  return new (globalThis.TextEncoder ?? builtIn<typeof globalThis>("node:util").TextEncoder)();
}

export function textDecoder(encoding?: string, options?: TextDecoderOptions): TextDecoder {
  return new (globalThis.TextDecoder ?? builtIn<typeof globalThis>("node:util").TextDecoder)(encoding, options);
}

/** `structuredClone`. */
export function deepCopy<T>(value: T): T {
  if (typeof structuredClone === "function") return structuredClone(value);
  const { serialize, deserialize } = builtIn<{ serialize(value: T): unknown; deserialize(bytes: unknown): T }>(
    "node:v8",
  );
  return deserialize(serialize(value));
}
