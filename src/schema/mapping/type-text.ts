// The TypeScript types of a mapping's values, as text.

export { literal } from "../../factory/internal.js";

export function arrayOf(type: string): string {
  return /^[\w[\]]+$/.test(type) ? `${type}[]` : `(${type})[]`;
}

/** A nil element that keeps its attributes. */
export function nilOf(type: string): string {
  return `({ $nil: true } & { [K in keyof ${type}]?: ${type}[K] })`;
}

/** A union with a member on each line. */
export function unionLines(types: Iterable<string>): string {
  return [...new Set(types)].map((type) => `\n  | ${type}`).join("");
}
