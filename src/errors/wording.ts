import { distance } from "fastest-levenshtein";

/** A user's text inside a message: quoted, and cut short if it is long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** Any value inside a message. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value)
    ? "an array"
    : `an instance of ${Object.getPrototypeOf(value)?.constructor?.name ?? "Object"}`;
}

/** `"a", "b", "c"`, cut short if there are many. */
export function listOf(names: Iterable<string>): string {
  const all = [...names];
  const shown = all.slice(0, 20).map(quote).join(", ");
  return all.length > 20 ? `${shown} and ${all.length - 20} more` : shown || "none";
}

/** A sentence to append that names the candidates close to `wanted`, or "" if none is. */
export function nearMisses(wanted: string, candidates: Iterable<string>): string {
  const lower = wanted.slice(0, 200).toLowerCase();
  const close = [...new Set(candidates)]
    .map((name) => ({ name, edits: distance(lower, name.slice(0, 200).toLowerCase()) }))
    .filter(({ edits }) => edits <= Math.max(Math.min(2, lower.length - 1), lower.length / 3))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, 3);
  return close.length > 0 ? ` Did you mean ${close.map(({ name }) => quote(name)).join(" or ")}?` : "";
}

/** Names the near misses, or failing that, what there is. */
export function alternatives(wanted: string, candidates: Iterable<string>): string {
  const all = new Set(candidates);
  return nearMisses(wanted, all) || ` Known: ${listOf(all)}.`;
}

export function pascalCase(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
