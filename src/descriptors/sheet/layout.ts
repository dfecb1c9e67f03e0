// Joins the properties of a descriptor with the fields of a mapping, once for each type.

import { any, type FieldDefinition, type FieldPlan, type Plan, unwrapped, valueField } from "../../factory/internal.js";
import { keysOf } from "../../iterators/members.js";
import { deriveProperty } from "../derive.js";
import { type ObjectDescriptor, type PropertyDescriptor, propertyKey } from "../descriptor.js";
import { simpleLeafOf } from "../leaves.js";

/** What the cells of one property have in common, whatever the object. */
export interface CellLayout {
  key: string;
  property: PropertyDescriptor;
  field?: FieldPlan;
  definition?: FieldDefinition;
  counted?: FieldPlan;
  leaf?: FieldPlan;
}

const TREE_FIELDS: [key: string, label: string, FieldDefinition][] = [
  ["name", "Tag", { kind: "attribute", required: true }],
  ["attributes", "Attributes", { kind: "anyAttributes" }],
  ["children", "Content", { kind: "mixed", type: any }],
];

/** What a free-form element has, described as if it were mapped. */
export const TREE_LAYOUT: readonly CellLayout[] = /* @__PURE__ */ TREE_FIELDS.map(([key, displayName, definition]) => ({
  key,
  property: { ...deriveProperty(key, definition), displayName, expanded: true },
  definition,
}));

const layouts = new WeakMap<Plan, WeakMap<object, CellLayout[]>>();

/** The box around a simple member of a choice has no type of its own, and so no descriptor. */
function mappedLayout(descriptor: ObjectDescriptor | null, { fields }: Plan): CellLayout[] {
  const properties =
    descriptor?.properties ??
    [...fields.values()].flatMap((field) =>
      field.kind === "lookup" ? [] : deriveProperty(field.property, field.definition),
    );
  return properties.map((property) => {
    const key = propertyKey(property.name, fields.keys());
    const field = fields.get(key);
    if (!field) return { key, property };
    const definition = valueField(field.definition);
    return { key, property, field, definition, counted: unwrapped(field), leaf: simpleLeafOf(field) };
  });
}

export function layoutOf(descriptor: ObjectDescriptor | null, plan: Plan | undefined, object: object): CellLayout[] {
  if (!plan) {
    const known = keysOf(object).map(String);
    return descriptor?.properties.map((property) => ({ key: propertyKey(property.name, known), property })) ?? [];
  }
  if (!layouts.has(plan)) layouts.set(plan, new WeakMap());
  const byDescriptor = layouts.get(plan) as WeakMap<object, CellLayout[]>;
  if (!byDescriptor.has(descriptor ?? plan)) byDescriptor.set(descriptor ?? plan, mappedLayout(descriptor, plan));
  return byDescriptor.get(descriptor ?? plan) as CellLayout[];
}
