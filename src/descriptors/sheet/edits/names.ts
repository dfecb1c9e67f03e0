// The names that a user gives to free-form elements and attributes.

import { quote } from "../../../errors/wording.js";
import { parseName } from "../../../xmlio/scan/names.js";
import { scopeAt } from "../free-form.js";
import { type Cell, type SheetModel, titleOfProperty } from "../model.js";
import { refuse } from "./guards.js";

/** Whether a place takes only names in other namespaces, as BPMN's `<extensionElements>` does. */
function isForOthers({ definition }: Cell): boolean {
  return definition?.name === "##other";
}

function refuseUnprefixed(cell: Cell, name: string): never {
  return refuse(
    "invalid-value",
    `${titleOfProperty(cell)} takes only names with a vendor's prefix, as in ${quote(`vendor:${name}`)}.`,
  );
}

/** `place` is the cell that holds the element, or will. */
export function checkTag(place: Cell | undefined, tag: string): void {
  const name =
    parseName(tag) ??
    refuse("invalid-value", tag.trim() === "" ? "The element needs a tag." : `${quote(tag)} is no XML name.`);
  if (place && isForOthers(place) && !name.prefix) refuseUnprefixed(place, tag);
}

/** A name without a prefix must not be that of a mapped attribute, whose row it would stand beside. */
export function checkAttributeName(cell: Cell, attribute: string): void {
  const name = parseName(attribute) ?? refuse("missing-value", "The new entry needs a valid key.");
  if (name.prefix) return;
  if (cell.node.item?.plan.attributes.some((field) => field.name?.qualified === attribute))
    refuse("duplicate-key", `The attribute ${quote(attribute)} has a row of its own.`);
  if (isForOthers(cell)) refuseUnprefixed(cell, attribute);
}

/** The prefix of a name, if nothing around a cell declares it. */
export function undeclaredPrefix(model: SheetModel, cell: Cell, name: string | undefined): string | undefined {
  const prefix = parseName(name ?? "")?.prefix;
  return prefix && !Object.hasOwn(scopeAt(model, cell), prefix) ? prefix : undefined;
}
