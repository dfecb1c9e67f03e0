import type { Bag, Item } from "../../factory/internal.js";
import { getMember } from "../../iterators/members.js";
import { labelOf } from "../derive.js";
import type { Node } from "./model.js";

/** A short name for an object: its name or its key, if it has one. */
export function nameOf(object: object, item: Item | undefined): string | undefined {
  const key = item?.plan.key?.textOf(object as Bag);
  return [getMember(object, "name"), key, getMember(object, "id")].find(
    (text): text is string => typeof text === "string" && text.trim() !== "",
  );
}

/** What an object's type is called. */
export function kindOf({ descriptor, item }: Node): string {
  return descriptor?.displayName ?? descriptor?.name ?? labelOf(item?.slot.label ?? "object");
}
