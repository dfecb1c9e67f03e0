// A leaf is the attribute or the text that holds a field's simple values.

import { PropbindError, reasonOf } from "../errors/propbind-error.js";
import type { Codec } from "../factory/index.js";
import { type FieldPlan, unwrapped } from "../factory/internal.js";
import { splitTokens } from "../xmlio/white-space.js";

/** The attribute or text that holds a field's simple values, if they are simple. */
export function leafOf(field: FieldPlan): FieldPlan | undefined {
  if (field.codec || field.reference) return field;
  const [slot] = field.slots;
  if (field.slots.length !== 1 || slot.tag !== undefined || !slot.plan.transparent) return undefined;
  const inner = slot.plan.fields.get("value");
  return inner && leafOf(inner);
}

/** The same for what a property shows: the items of a wrapped list, and the values of a map. */
export function simpleLeafOf(field: FieldPlan): FieldPlan | undefined {
  const inner = unwrapped(field);
  const entryValue = inner.definition.entry?.value;
  const source = entryValue === undefined ? inner : inner.slots[0].plan.fields.get(entryValue);
  return source && source.kind !== "mixed" ? leafOf(source) : undefined;
}

/** Converts text to a value of a leaf. A reference stays its key. */
export function parseLeaf(leaf: FieldPlan, text: string): unknown {
  if (leaf.reference) return leaf.reference.many ? splitTokens(text) : text;
  const codec = leaf.codec as Codec;
  try {
    const value = codec.parse(text);
    const fault = codec.check?.(value, text);
    if (fault !== undefined) throw new Error(fault);
    return value;
  } catch (error) {
    throw new PropbindError("invalid-value", reasonOf(error));
  }
}
