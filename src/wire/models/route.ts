// A part of a model travels as its own element, such as `<transition to="end"/>`. The receiver needs to know which field of
// the mapping reads that element. A route says so by the elements that lead to it: `process-definition/state`.

import type { FieldPlan, Mapping, Plan } from "../../factory/internal.js";

/** The elements that lead from the root to the type that has a field, and the field's property. The root has neither. */
export interface FieldAddress {
  route?: string;
  property?: string;
}

/** The types of a field's elements, each with its step of a route. A variant's step is `shape[circle]`. */
function* stepsOf(field: FieldPlan): Iterable<[step: string, plan: Plan]> {
  for (const { label, plan } of field.slots) {
    yield [label, plan.variants?.fallback?.plan ?? plan];
    for (const variant of plan.variants?.members ?? []) yield [`${label}[${variant.label}]`, variant.plan];
  }
}

const addresses = new WeakMap<FieldPlan, FieldAddress>();

/** The shortest route to a field. */
export function addressOf(wanted: FieldPlan): FieldAddress {
  const { root } = wanted.mapping as Mapping;
  const found = new Map<FieldPlan, FieldAddress>([[root, {}]]);
  for (const [field, address] of addresses.has(wanted) ? [] : found) {
    addresses.set(field, address);
    if (field === wanted) break;
    for (const [step, plan] of stepsOf(field)) {
      const route = address.route === undefined ? step : `${address.route}/${step}`;
      for (const child of plan.children) if (!found.has(child)) found.set(child, { route, property: child.property });
    }
  }
  return addresses.get(wanted) as FieldAddress;
}

/** The field at an address, if a mapping has one. */
export function fieldAt({ root }: Mapping, { route, property = "" }: FieldAddress): FieldPlan | undefined {
  const search = (fields: readonly FieldPlan[], rest: string): FieldPlan | undefined => {
    for (const [step, plan] of fields.flatMap((field) => [...stepsOf(field)])) {
      if (rest === step) return plan.fields.get(property);
      const field = rest.startsWith(`${step}/`) && search(plan.children, rest.slice(step.length + 1));
      if (field) return field;
    }
    return undefined;
  };
  return route === undefined ? root : search([root], route);
}
