import type { Plan, Space } from "./plan.js";

/**
 * Whether a child lies in the scope that its parent opens for keys like the parent's own. Only what is keyed does, with its
 * wrappers: a reference to such a key that the parent itself holds is looked up beside the parent.
 */
export function entersScope(child: Plan): boolean {
  return child.key !== undefined || child.transparent;
}

const localSpaces = new WeakMap<Plan, Set<Space>>();

/** The spaces whose keys are local to a type with `scope`: that of its own key, and those of its children. */
export function localSpacesOf(container: Plan): ReadonlySet<Space> {
  let spaces = localSpaces.get(container);
  if (!spaces) {
    const plans = new Set([container]);
    for (const plan of plans) {
      if (plan !== container && !plan.transparent) continue;
      for (const slot of plan.children.flatMap(({ slots }) => slots)) for (const each of slot.plans) plans.add(each);
    }
    spaces = new Set([...plans].flatMap(({ keyRule }) => keyRule?.space ?? []));
    localSpaces.set(container, spaces);
  }
  return spaces;
}

/**
 * What a path can name, the nearest first, each as the keys from the top down. `from` leads to the scope where it stands.
 * With slashes it reads like the path of a file. With another separator, it may start in any scope around it.
 */
export function resolveKeyPath(from: readonly string[], path: string, separator: string): string[][] {
  const parts = path.split(separator);
  if (separator !== "/")
    return [...from.map((_, up) => from.slice(0, from.length - up)), []].map((start) => [...start, ...parts]);
  const keys = path.startsWith("/") ? [] : [...from];
  for (const part of parts) {
    if (part === ".." && keys.pop() === undefined) return [];
    if (part !== ".." && part !== "") keys.push(part);
  }
  return [keys];
}

/** The ways to write the path from one scope to a key, the shortest first. A nearer object with the same key may hide a short one. */
export function relativeKeyPaths(from: readonly string[], to: readonly string[], separator: string): string[] {
  let shared = 0;
  while (shared < from.length && shared < to.length - 1 && from[shared] === to[shared]) shared++;
  if (separator === "/") return [[...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/")];
  return Array.from({ length: shared + 1 }, (_, more) => to.slice(shared - more).join(separator));
}
