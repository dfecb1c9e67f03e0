/** A string that is the same for equal data, to tell later whether a value has changed. */
export function fingerprintOf(value: unknown): string {
  const seen = new Set<unknown>();
  return String(
    JSON.stringify(value, (_key, part) => {
      if (typeof part === "bigint" || typeof part === "number") return `${typeof part} ${part}`;
      if (typeof part !== "object" || part === null) return part;
      if (seen.size === seen.add(part).size) return "seen";
      return part instanceof Map || part instanceof Set ? [...part] : part;
    }),
  );
}
