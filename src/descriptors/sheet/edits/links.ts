// An object that moves, or changes its type, may no longer be a legal target, and its own targets may be out of its reach.

import { quote } from "../../../errors/wording.js";
import type { Item } from "../../../factory/internal.js";
import { labelOf } from "../../derive.js";
import { simpleLeafOf } from "../../leaves.js";
import { type FieldOfItem, linksOf, membersOf, objectsIn } from "../../model-index.js";
import { allowedBy } from "../choices.js";
import { titleOf } from "../labels.js";
import type { SheetModel } from "../model.js";
import { release } from "../rule-editor.js";
import type { Transaction } from "../transaction.js";
import { refuse } from "./guards.js";

/** One reference: a property of an object, and an object that it points to. */
interface Link {
  object: object;
  property: string;
  target: unknown;
}

/** Where a link is now. Undefined if it is no longer in the model. */
function placeOf({ index }: SheetModel, { object, property, target }: Link): FieldOfItem | undefined {
  const place = index?.itemOf(target) && index.fieldAt(object, property);
  return place && membersOf(place.field.get(place.item.object)).includes(target) ? place : undefined;
}

function isLegal(model: SheetModel, link: Link, { field }: FieldOfItem): boolean {
  const target = model.index?.itemOf(link.target);
  return (
    target !== undefined &&
    simpleLeafOf(field)?.reference?.accepts(target.plan) === true &&
    allowedBy(model, link)(target.object)
  );
}

/** The legal references into and out of an object and all that it holds. */
export function legalLinksOf(model: SheetModel, top: Item | undefined): Link[] {
  const linkOf = ({ item, field }: FieldOfItem, target: unknown): Link => ({
    object: item.object,
    property: field.property,
    target,
  });
  const links = (top ? objectsIn(top) : []).flatMap((item) => [
    ...(model.index?.referrersOf(item) ?? []).map((place) => linkOf(place, item.value)),
    ...linksOf(item.plan).references.flatMap((field) =>
      membersOf(field.get(item.object)).map((target) => linkOf({ item, field }, target)),
    ),
  ]);
  return links.filter((link) => {
    const place = placeOf(model, link);
    return place !== undefined && isLegal(model, link, place);
  });
}

/** Unsets each of those references that is not legal any more. If one is required, it refuses the edit. */
export function releaseIllegal(transaction: Transaction, links: Link[]): void {
  const { model } = transaction;
  for (const link of links) {
    const place = placeOf(model, link);
    if (!place || isLegal(model, link, place)) continue;
    const [holder, target] = [link.object, link.target as object].map((object) =>
      quote(titleOf(model, model.nodeOf(object))),
    );
    const what = `${labelOf(link.property)} of ${holder}`;
    if (!release(transaction, place, link.target))
      refuse("dangling-reference", `${what} must point to ${target}, and then could not.`);
    transaction.problems.push({
      code: "entailed",
      severity: "warning",
      message: `${what} no longer points to ${target}.`,
    });
  }
}
