// Gives an object another type, and keeps what both types have.

import { PropbindError } from "../../../errors/index.js";
import { quote } from "../../../errors/wording.js";
import type { PropertyOf } from "../../../factory/internal.js";
import {
  type Bag,
  childItems,
  copyFormatting,
  defaultOf,
  type FieldPlan,
  type Item,
  isImplied,
  type Plan,
} from "../../../factory/internal.js";
import {
  getMember,
  isCollection as holdsItems,
  isPlainObject,
  keysOf,
  setMember,
  sizeOf,
} from "../../../iterators/members.js";
import { sameItems } from "../../../iterators/same-items.js";
import { parseLeaf, simpleLeafOf } from "../../leaves.js";
import { membersOf, objectsIn } from "../../model-index.js";
import { mayChangeType, rulesAllowType } from "../abilities.js";
import { isSequence } from "../changes.js";
import { complete } from "../complete.js";
import { type Addable, instantiate, kindAmong, kindsOf } from "../create.js";
import { type Cell, currentPath, type Node, titleOfProperty } from "../model.js";
import { kindOf } from "../names.js";
import type { Edit } from "../protocol.js";
import { Editing } from "../rule-editor.js";
import type { Transaction } from "../transaction.js";
import { kindNamed } from "./collections.js";
import { checkAllowed, followRules, type Made, refuse } from "./guards.js";
import { legalLinksOf, releaseIllegal } from "./links.js";
import { retag } from "./move.js";

/** Whether the value of a property can stay as the value of the new type's field of the same name. */
function fits(transaction: Transaction, { field: old, value, node }: Cell, field: FieldPlan | undefined): boolean {
  if (!old || !field || old.definition === field.definition) return field !== undefined;
  const [from, to] = [simpleLeafOf(old), simpleLeafOf(field)];
  const empty = defaultOf(field.definition);
  const isSameShape =
    old.repeated === field.repeated && (!holdsItems(empty) || empty.constructor === (value as object).constructor);
  if (!isSameShape || !from !== !to || from?.reference?.many !== to?.reference?.many) return false;
  const members = old.repeated || from?.reference?.many || holdsItems(empty) ? membersOf(value) : [value];
  try {
    const isTarget = (each: unknown): boolean => {
      const item = transaction.model.index?.itemOf(each);
      return !item || to?.reference?.accepts(item.plan) === true;
    };
    if (to?.reference) return members.every(isTarget);
    if (to?.codec) return members.every((each) => parseLeaf(to, to.codec?.format(each) as string) !== undefined);
    const typesIn = (holder: FieldPlan): Plan[] =>
      childItems(node.item as Item, [holder])
        .flatMap(objectsIn)
        .map(({ plan }) => plan);
    return sameItems(typesIn(old), typesIn(field)) && old.kind === field.kind;
  } catch (error) {
    if (error instanceof PropbindError || error instanceof TypeError) return false;
    throw error;
  }
}

/** Whether a property has a value that the file would state. */
function isStated({ field, value, node }: Cell): boolean {
  if (value === undefined || (holdsItems(value) && sizeOf(value) === 0)) return false;
  if (field?.kind === "anyAttributes") return Object.keys(value as object).length > 0;
  return !field || !isImplied(field, value, node.item?.formatting);
}

/** Empties the properties that the new type lacks. The rules hear of each object that goes, as if it were removed by hand. */
function dropAll(transaction: Transaction, dropped: Cell[]): void {
  for (const cell of dropped.filter(({ leaf, definition }) => !leaf && definition?.kind !== "anyAttributes")) {
    const { value } = cell;
    for (const [from, previous] of [...membersOf(value).entries()].reverse()) {
      if (isSequence(value)) transaction.splice(value, from, 1, []);
      else transaction.set(cell.holder, cell.key, undefined);
      followRules(transaction, { op: "remove", cell, previous, ...(isSequence(value) && { from }) });
    }
  }
  if (dropped.length === 0) return;
  const message = `The new type has no place for: ${dropped.map(titleOfProperty).join(", ")}.`;
  transaction.problems.push({ code: "entailed", severity: "warning", message });
}

/** The properties of a mapped object under its new type: those that fit, and the new type's defaults. */
function valuesFor(transaction: Transaction, node: Node, kind: Addable, plan: Plan): Bag {
  const stated = transaction.model.mappedCells(node).filter(isStated);
  const kept = stated.filter((cell) => fits(transaction, cell, plan.fields.get(String(cell.key))));
  dropAll(
    transaction,
    stated.filter((cell) => !kept.includes(cell)),
  );
  const fresh = kind.make?.(false) as object;
  const initial = [...plan.fields.keys()].map((key) => [key, getMember(fresh, key)]);
  return Object.fromEntries([...initial, ...kept.map(({ key }) => [key, getMember(node.object, key)])]);
}

/** A plain object stays the same object, so that all that refers to it still does. */
function changeInPlace(transaction: Transaction, { object, item }: Node, kind: Addable, values: Bag): object {
  retag(transaction, object, kind);
  for (const key of new Set([...(item as Item).plan.fields.keys(), ...Object.keys(values)]))
    if (getMember(object, key) !== getMember(values, key)) transaction.set(object, key, getMember(values, key));
  return object;
}

/** An object with no mapping keeps the properties that the descriptors of both types have. */
function unmappedLike(transaction: Transaction, cell: Cell, node: Node, kind: Addable): object {
  const { model } = transaction;
  const fresh = kind.make?.() as object;
  const next = model.nodeIn({ ...cell, value: fresh });
  const keys = new Set([...keysOf(fresh), ...(next ? model.allCells(next) : []).map(({ key }) => key)]);
  const stated = model.allCells(node).filter(isStated);
  dropAll(
    transaction,
    stated.filter(({ key }) => !keys.has(key)),
  );
  for (const key of keys)
    if (getMember(node.object, key) !== undefined) setMember(fresh, key, getMember(node.object, key));
  return fresh;
}

/** Makes what pointed to an instance point to the one that has taken its place: references, and the lookups of its children. */
function redirect(transaction: Transaction, referrers: PropertyOf[], old: object, next: object): void {
  transaction.replaced.set(old, next);
  const top = transaction.model.index?.itemOf(next);
  const lookups = (top ? objectsIn(top) : []).flatMap(({ object, plan }) =>
    plan.lookups.map(({ property }) => ({ object, property })),
  );
  for (const { object, property } of [...referrers, ...lookups]) {
    const holder = object === old ? next : object;
    const held = getMember(holder, property);
    if (held === old) transaction.set(holder, property, next);
    else if (holdsItems(held))
      for (const key of keysOf(held)) if (getMember(held, key) === old) transaction.set(held, key, next);
  }
}

export function changeType(transaction: Transaction, cell: Cell, { type }: Edit & { op: "changeType" }): Made[] {
  const { model } = transaction;
  const node = model.nodeIn(cell);
  checkAllowed(cell, node && !node.isTree && mayChangeType(cell), "another type");
  const kind = kindNamed(model, cell, type);
  if (!node || !(node.item ? kind.mapped : kind.make))
    return refuse("unknown-type", `${quote(type)} is no type of object.`);
  if (kind.value === kindAmong(model, kindsOf(model, cell), node)?.value) return [];
  if (!rulesAllowType(model, node, kind)) refuse("unknown-type", `${kindOf(node)} cannot become ${kind.label}.`);
  const { object: old } = node;
  const links = legalLinksOf(model, node.item);
  const plan = kind.mapped && node.item?.field.mapping.planOf(kind.mapped.type);
  const values = plan && valuesFor(transaction, node, kind, plan);
  const referrers = new Editing(transaction).referencesTo(old);

  // It leaves its place and enters it again, so that the index sees it with its new type.
  const path = currentPath(cell);
  const at = isSequence(cell.holder) ? membersOf(cell.holder).indexOf(old) : cell.key;
  transaction.set(cell.holder, at, undefined, path);
  let next: object;
  if (!plan || !values) next = unmappedLike(transaction, cell, node, kind);
  else if (!plan.class && isPlainObject(old)) next = changeInPlace(transaction, node, kind, values);
  else next = plan.class ? instantiate(plan, values, true) : { ...kind.mapped?.tags, ...values };
  if (next !== old) copyFormatting(old, next);
  if (isSequence(cell.holder)) transaction.splice(cell.holder, at as number, 0, [next], path);
  else transaction.set(cell.holder, at, next, path);
  if (next !== old) redirect(transaction, referrers, old, next);

  const made: Made = { op: "set", cell, value: next, previous: old, cause: "changeType" };
  followRules(transaction, made);
  if (plan) complete(transaction, next);
  const renamed = (each: unknown): object => (each === old ? next : (each as object));
  releaseIllegal(
    transaction,
    links.map(({ object, property, target }) => ({ object: renamed(object), property, target: renamed(target) })),
  );
  transaction.path = path;
  return [made];
}
