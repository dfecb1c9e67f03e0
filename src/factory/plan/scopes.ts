import type { Plan } from "./plan.js";

/**
 * Whether a child lies in the scope that its parent opens. Only what is keyed does, with its wrappers: a reference that
 * the parent itself holds is looked up beside the parent.
 */
export function entersScope(child: Plan): boolean {
  return child.key !== undefined || child.transparent;
}

/** The keys from the top down to what `path` names, starting in the scope that `from` leads to. */
export function resolveKeyPath(from: readonly string[], path: string): string[] | undefined {
  const keys = path.startsWith("/") ? [] : [...from];
  for (const part of path.split("/")) {
    if (part === ".." && keys.pop() === undefined) return undefined;
    if (part !== ".." && part !== "") keys.push(part);
  }
  return keys;
}

export function relativeKeyPath(from: readonly string[], to: readonly string[]): string {
  let shared = 0;
  while (shared < from.length && shared < to.length - 1 && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/");
}
