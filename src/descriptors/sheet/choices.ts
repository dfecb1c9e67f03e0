// What a row offers to choose from: the targets of a reference, a descriptor's selections, or what a function computes.

import { PropbindError, reasonOf } from "../../errors/propbind-error.js";
import type { Item, PropertyOf } from "../../factory/internal.js";
import { FROM_MAPPING, parseEditorParam } from "../descriptor.js";
import { contextOf, findFunction, wrongResult } from "./functions.js";
import { type Cell, conditionOf, type SheetModel } from "./model.js";
import { nameOf } from "./names.js";
import type { Choice } from "./protocol.js";
import { ruleView } from "./rule-view.js";

export type Target = Choice & { target: object };

function isChoice(value: unknown): value is Choice | string {
  const { label, value: text } = (value ?? {}) as Partial<Choice>;
  return (
    typeof value === "string" || (typeof label === "string" && ["string", "number", "boolean"].includes(typeof text))
  );
}

/** Undefined if the row names no function that the sheet has. It throws if the function fails. */
export function computedChoices(model: SheetModel, cell: Cell): Choice[] | undefined {
  const name = cell.property.choices;
  const compute = name ? findFunction(model.settings.choices, name) : undefined;
  if (!compute) return undefined;
  // What the function needs may be what the row waits for.
  if (conditionOf(cell, "enabledIf") === false) return [];
  const subject = `The function "${name}"`;
  let result: unknown;
  try {
    result = compute(contextOf(model, cell));
    if (typeof result === "object" && result !== null && Symbol.iterator in result) result = [...(result as unknown[])];
  } catch (cause) {
    throw new PropbindError("user-code-failed", `${subject} failed: ${reasonOf(cause)}`, { cause });
  }
  if (!Array.isArray(result) || !result.every(isChoice))
    throw wrongResult(subject, result, "a list of strings, or of { label, value }");
  return result.map((each) =>
    typeof each === "string" ? { label: each, value: each } : { label: each.label, value: String(each.value) },
  );
}

/** The objects of the types that a reference can point to. */
export function candidatesOf({ index }: SheetModel, { leaf }: Cell): ReadonlySet<Item> {
  const reference = leaf?.reference;
  return (reference && index?.select(reference, ({ plan }) => reference.accepts(plan))) ?? new Set();
}

/** Tests whether the rules let a reference point to an object. */
export function allowedBy(model: SheetModel, reference: PropertyOf): (target: object) => boolean {
  const view = ruleView(model);
  return (target) => model.settings.rules.every((rule) => rule.allows?.(reference, target, view) ?? true);
}

/** Those of some objects that a reference may point to, each with the text that would stand for it. */
export function targetsOf(model: SheetModel, cell: Cell, among: Iterable<Item> = candidatesOf(model, cell)): Target[] {
  const { index } = model;
  const { leaf, node, field } = cell;
  const reference = leaf?.reference;
  if (!index || !leaf || !field || !reference) return [];
  const isAllowed = allowedBy(model, { object: node.object, property: field.property });
  // What the file has stays a choice, so that a control can show it.
  const targets = [...among]
    .filter(({ plan, object }) => reference.accepts(plan) && plan.key?.get(object) !== undefined)
    .filter(({ object }) => object === cell.value || isAllowed(object))
    .map((item) => {
      const value = index.serializeLeaf(node.item as Item, leaf, reference.many ? [item.value] : item.value);
      const name = nameOf(item.object, item);
      return {
        label: name === undefined || value.endsWith(name) ? value : `${name} (${value})`,
        value,
        target: item.object,
      };
    });
  const computed = computedChoices(model, cell);
  if (!computed) return targets;
  const byValue = new Map(targets.map(({ value, target }) => [value, target]));
  return computed
    .filter(({ value }) => byValue.has(value))
    .map((each) => ({ ...each, target: byValue.get(each.value) as object }));
}

/** The choices that a descriptor gives to a simple value, beyond those of its mapping. */
export function describedChoices(model: SheetModel, cell: Cell): Choice[] | undefined {
  const { editorParam, sources } = cell.property;
  const { selections } = parseEditorParam(editorParam);
  return (
    computedChoices(model, cell) ??
    (selections.length > 0 && sources.editorParam !== FROM_MAPPING ? selections : undefined)
  );
}

export function choicesOf(model: SheetModel, cell: Cell): Choice[] | undefined {
  const { codec, reference } = cell.leaf ?? {};
  if (reference) return targetsOf(model, cell).map(({ label, value }) => ({ label, value }));
  const ofCodec = codec?.choices?.map((choice) => ({ label: codec.format(choice), value: codec.format(choice) }));
  return describedChoices(model, cell) ?? ofCodec;
}
