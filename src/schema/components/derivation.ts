import { ANY_TYPE } from "./built-in.js";
import type { Element, Type } from "./model.js";

/** A type and its bases, the nearest first. */
export function lineageOf(type: Type): Type[] {
  const lineage = [type];
  for (let { base } = type; base; { base } = base) lineage.push(base);
  return lineage.at(-1) === ANY_TYPE ? lineage : [...lineage, ANY_TYPE];
}

/** Whether a type is another, or derives from it by none of the `blocked` methods. */
export function derivesFrom(type: Type, ancestor: Type, blocked: ReadonlySet<string>): boolean {
  const lineage = lineageOf(type);
  const distance = lineage.indexOf(ancestor);
  if (distance >= 0)
    return !lineage
      .slice(0, distance)
      .some((step) => blocked.has(step.kind === "simple" ? "restriction" : step.derivation));
  const members = ancestor.kind === "simple" && !blocked.has("restriction") ? ancestor.members : undefined;
  return members?.some((member) => derivesFrom(type, member, blocked)) ?? false;
}

/** What an element does not allow of the types that derive from its own. */
export function blockedBy({ block, type }: Element): Set<string> {
  return new Set([...block, ...(type.kind === "complex" ? type.block : [])]);
}

/** An element and all that name it as their substitution group, directly or not. */
export function substitutionGroupOf(head: Element): Element[] {
  const all = new Set([head]);
  for (const each of all) for (const member of each.substitutes) all.add(member);
  return [...all];
}

/** Whether a member of an element's substitution group may stand for it. */
export function maySubstitute(member: Element, head: Element): boolean {
  if (member === head || head.block.has("substitution")) return member === head;
  const lineage = lineageOf(member.type);
  const between = lineage.slice(1, Math.max(lineage.indexOf(head.type), 0));
  const blocked = new Set([
    ...blockedBy(head),
    ...between.flatMap((type) => (type.kind === "complex" ? [...type.block] : [])),
  ]);
  return derivesFrom(member.type, head.type, blocked);
}
