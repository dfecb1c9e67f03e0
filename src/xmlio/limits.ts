import { PropbindError } from "../errors/propbind-error.js";

/** Bounds on what a document may cost. Input past one is refused with the code `limit-exceeded`. */
export interface Limits {
  /** How deeply elements may nest. Default: 1,000. */
  maxDepth?: number;
  /** The most bytes (for a string: characters) of a document, or of one record of a stream. Default: 256 MiB. */
  maxSize?: number;
  /** How many characters entities and default attributes may add, beyond doubling the document. Default: 1,000,000. */
  maxExpansion?: number;
}

export const DEFAULT_LIMITS: Required<Limits> = { maxDepth: 1000, maxSize: 256 * 2 ** 20, maxExpansion: 1_000_000 };

export function limitOf(limits: Limits, name: keyof Limits): number {
  return limits[name] ?? DEFAULT_LIMITS[name];
}

export function pastLimit(what: string, limits: Limits, name: keyof Limits): string {
  return `${what} is past the limit of ${limitOf(limits, name)}. The option ${name} raises it.`;
}

export function checkSize(size: number, limits: Limits, what = "The size of the input"): void {
  if (size > limitOf(limits, "maxSize")) throw new PropbindError("limit-exceeded", pastLimit(what, limits, "maxSize"));
}
